using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using RiskLqr.Compiler;
using RiskLqr.Formats;
using RiskLqr.Messages;

namespace RiskLqr.Simulation;

/// <summary>A plot against time for each state and each input, in its units and with its limits.</summary>
/// <param name="disarmed">A step to mark as the one at which the board disarms.</param>
internal sealed class TimePlots(DesignFile file, Trajectories trajectories, long? disarmed = null)
{
    public const int MaxStates = 24;
    public const int MaxInputs = 12;

    private const int LongestTitle = 26;

    /// <summary>A limit is on the scale if the signal covers this share of the way to it.</summary>
    private const double NearLimit = 0.2;

    /// <summary>Beside the largest signal, less motion than this is the rounding of a signal at rest.</summary>
    private const double Stillness = 1e-9;

    private static readonly Pen LimitPen = new("limit", "#d1242f", MarkerType.None, Width: 1.2, Dashes: [5, 4]);
    private static readonly Pen DisarmPen = new("the board disarms", Chart.Grey, MarkerType.None, 2, [1, 2]);

    /// <summary>The names of the signals that have no plot, because they stay at zero.</summary>
    public IEnumerable<string> Still => Traces.Where(trace => !Moves(trace)).Select(trace => trace.Name);

    public IEnumerable<int> MovingInputs =>
        Enumerable.Range(0, Math.Min(file.Plant.Inputs, MaxInputs)).Where(i => Moves(Input(i)));

    private IEnumerable<Trace> Traces =>
    [
        .. Enumerable.Range(0, Math.Min(file.Plant.States, MaxStates)).Select(State),
        .. Enumerable.Range(0, Math.Min(file.Plant.Inputs, MaxInputs)).Select(Input),
    ];

    /// <param name="id">Tells these plots from others on the page.</param>
    public List<Figure> Figures(string id) => [.. Traces.Where(Moves).Select((trace, i) =>
    {
        Chart chart = Draw(trace, 440, 200);
        string limits = trace.Limits is { } range ? $"{DesignWords.Range(range)} {trace.Unit}".TrimEnd() : "";
        string caption = trace.Limits is null ? ""
            : chart.Lines.Contains(LimitPen) ? $"Its limits are {limits}."
            : $"Its limits, {limits}, are far off this scale.";
        return new Figure($"{id}{i}", $"{(trace.IsHeld ? "Input" : "State")} {trace.Name}", caption, chart);
    })];

    public Chart OfState(int state, double width, double height) => Draw(State(state), width, height);

    /// <summary>The leading state over a typical stretch, or else where the run failed, as an SVG file.</summary>
    public static string OfLeadingState(Comparison comparison)
    {
        Recovery? recovery = Recovery.Of(comparison);
        Excerpt excerpt = Excerpt.Typical(comparison, recovery) ?? Excerpt.Worst(comparison, recovery);
        (DesignFile file, int lead) = (comparison.File, comparison.LeadingState);
        Chart chart = new TimePlots(file, excerpt.Trajectories, excerpt.Disarmed).OfState(lead, 760, 320);
        chart.StandAlone(LegendPlacement.Outside);
        return chart.ToSvg("state", $"{DesignWords.Title(file)}: {file.Plant.StateNames[lead]} against time")
            .ToString();
    }

    /// <summary>An axis has little room, and a long name must not push its unit off it.</summary>
    private static string Titled(string name, string unit)
    {
        string suffix = unit.Length == 0 ? "" : $" ({Shortened(unit, LongestTitle - 8)})";
        return Shortened(name, LongestTitle - new StringInfo(suffix).LengthInTextElements) + suffix;
    }

    private static string Shortened(string text, int longest) =>
        new StringInfo(text) is var whole && whole.LengthInTextElements > longest
            ? whole.SubstringByTextElements(0, longest - 1) + "…"
            : text;

    private Trace State(int i) => new(
        file.Plant.StateNames[i], file.StateUnits[i], file.Robot?.States[i].Limits, sample => sample.State[i], false);

    private Trace Input(int i) => new(
        file.Plant.InputNames[i],
        file.InputUnits[i],
        file.Robot?.Inputs[i].Limits,
        sample => sample.Control.Inputs[i],
        true);

    private IEnumerable<double> Values(Trace trace) =>
        trajectories.Lines.SelectMany(line => line.Samples).Select(trace.Value).DefaultIfEmpty();

    private bool Moves(Trace trace)
    {
        double largest = trajectories.Lines.SelectMany(line => line.Samples.Take(1).Concat(line.Samples.TakeLast(1)))
            .SelectMany(sample => sample.State).Select(Math.Abs).DefaultIfEmpty().Max();
        return Values(trace).Max(Math.Abs) > Stillness * largest;
    }

    private Chart Draw(Trace trace, double width, double height)
    {
        // The scale takes in the place where the signal should be, so that an offset shows as one.
        double middle = trace.Limits is { } range ? Math.Clamp(0, range.Min, range.Max) : 0;
        (double low, double high) = (Math.Min(middle, Values(trace).Min()), Math.Max(middle, Values(trace).Max()));
        var values = new LinearAxis();
        var chart = new Chart("time (s)", Titled(trace.Name, trace.Unit), y: values) { Width = width, Height = height };
        double period = file.Plant.SampleTime;
        double from = trajectories.First * period, to = from + (Math.Max(1, trajectories.Steps - 1) * period);
        foreach ((ComparedController by, List<RunSample> samples) in trajectories.Lines)
        {
            IEnumerable<DataPoint> points = samples.SelectMany((sample, i) => Enumerable
                .Range(i, trace.IsHeld && i + 1 < samples.Count ? 2 : 1)
                .Select(at => new DataPoint(from + (at * period), trace.Value(sample))));
            chart.AddTrace(Pens.Of(by), [.. points]);
        }

        if (trace.Limits is { } limits)
        {
            foreach ((double limit, double reach) in new[] { (limits.Min, low), (limits.Max, high) })
            {
                if (!((reach - middle) / (limit - middle) < NearLimit))
                {
                    chart.AddLine(LimitPen, [new DataPoint(from, limit), new DataPoint(to, limit)], isOnTop: true);
                    (low, high) = (Math.Min(low, limit), Math.Max(high, limit));
                }
            }
        }

        if (high > low)
        {
            (values.Minimum, values.Maximum) = (low - (0.05 * (high - low)), high + (0.05 * (high - low)));
        }

        if (disarmed * period is double moment)
        {
            chart.AddLine(DisarmPen, [new DataPoint(moment, low), new DataPoint(moment, high)]);
        }

        return chart;
    }

    /// <param name="IsHeld">Whether a value lasts until the next step, as an input does.</param>
    private sealed record Trace(string Name, string Unit, Interval? Limits, Func<RunSample, double> Value, bool IsHeld);
}
