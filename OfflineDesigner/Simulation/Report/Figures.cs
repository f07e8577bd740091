using System.Globalization;
using MathNet.Numerics.LinearAlgebra;
using OxyPlot;
using OxyPlot.Axes;
using RiskLqr.Design;
using RiskLqr.Formats;
using RiskLqr.Messages;
using Complex = System.Numerics.Complex;

namespace RiskLqr.Simulation;

internal sealed record Figure(string Id, string Title, string Caption, Chart Chart);

/// <summary>The plots of a finished comparison.</summary>
internal sealed class Figures(Comparison comparison, Excerpt excerpt)
{
    private const int TailPoints = 160;
    private const int LongestTitle = 34;

    /// <summary>The law in doubles is left out where the firmware ran: their lines would lie on each other.</summary>
    private readonly ComparedController[] _shown =
        [comparison.Subject, .. comparison.Controllers.Where(compared => compared.IsBaseline)];

    private DesignFile File => comparison.File;

    private IEnumerable<ComparedController> DesignAndLqr => _shown.Where(compared => compared.Role <= Role.Lqr);

    public List<Figure> OfFlight()
    {
        int state = CostliestState(), input = StrongestInputOn(state);
        (string stateName, string inputName) = (File.Plant.StateNames[state], File.Plant.InputNames[input]);
        (string stateUnit, string inputUnit) = (File.StateUnits[state], File.InputUnits[input]);
        string steps = Format.Count(excerpt.Window().Count, "step");
        List<Figure> figures =
        [
            new(
                "penalty",
                "The state penalty over time",
                $"{steps} around the largest penalty in the first {MeasuredFormat.Whole(excerpt.Length)}.",
                OverTime("state penalty x'Qx", _shown, sample => sample.Penalty)),
            new(
                "tail",
                "How often it is large",
                "The whole run. The sooner a line falls, the rarer a large penalty.",
                Tail(440, 290)),
            new(
                "state",
                $"The state {stateName}",
                "The same steps, for the state that adds most to the penalty.",
                OverTime(Titled(stateName, stateUnit), DesignAndLqr, sample => sample.State[state])),
            new(
                "input",
                $"The input {inputName}",
                $"The same steps, for the input that answers {stateName} most strongly.",
                OverTime(Titled(inputName, inputUnit), DesignAndLqr, each => each.Control.Inputs[input], held: true)),
        ];
        return comparison.HasScores ? figures : figures.FindAll(figure => figure.Id != "tail");
    }

    /// <summary>None over a horizon, which has neither a steady cost nor poles.</summary>
    public List<Figure> OfDesign()
    {
        if (comparison.Design is not { } design)
        {
            return [];
        }

        string frontier = File.Problem.Measurement is null
            ? "Exact values. No controller lies below the line: at each risk it is the least cost."
            : "Exact values for the loop with its filter. The line is what this method gives as mu grows.";
        string poles = "All lie inside the circle, so the loop is stable while no input saturates. "
            + $"The slowest has size {Format.Pole(design.SpectralRadius)}.";
        return
        [
            new("frontier", "Cost against risk", frontier, CostAgainstRisk(design)),
            new("poles", "Closed-loop poles", poles, Poles()),
        ];
    }

    /// <summary>The plot of the tail as an SVG file of its own.</summary>
    public string TailAlone()
    {
        Chart chart = Tail(680, 340);
        chart.StandAlone();
        return chart.ToSvg("tail", $"{File.Name}: how often the state penalty is large").ToString();
    }

    private static Pen PenOf(ComparedController compared) => compared.Role switch
    {
        Role.Lqr => new Pen(compared.Label, "#e0701a", MarkerType.Square),
        Role.Leqg => new Pen(compared.Label, "#11997a", MarkerType.Triangle, Dashes: [7, 3]),
        Role.ScaledLqr => new Pen(compared.Label, "#b565b8", MarkerType.Diamond, Width: 1.9, Dashes: [2, 3]),
        _ => new Pen("this design", "#1f7ae0", MarkerType.Circle, Width: 2.2),
    };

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

    private static int IndexOfLargest(int count, Func<int, double> size) => Enumerable.Range(0, count).MaxBy(size);

    private static DataPoint Point(Complex pole) => new(pole.Real, pole.Imaginary);

    private static DataPoint Point(Performance exact) => new(exact.Risk, exact.Cost);

    private int CostliestState()
    {
        Vector<double> weights = File.Problem.Q.Diagonal();
        IReadOnlyList<RunSample> samples = excerpt.Of(comparison[Role.Lqr] ?? comparison.Subject);
        return IndexOfLargest(weights.Count, i => weights[i] * samples.Sum(each => each.State[i] * each.State[i]));
    }

    private int StrongestInputOn(int state)
    {
        Vector<double> gains = comparison.Law.K.Column(state), weights = File.Problem.R.Diagonal();
        return IndexOfLargest(gains.Count, i => weights[i] * gains[i] * gains[i]);
    }

    /// <param name="held">Whether a value lasts until the next step, as an input does.</param>
    private Chart OverTime(
        string title, IEnumerable<ComparedController> controllers, Func<RunSample, double> value, bool held = false)
    {
        var chart = new Chart("time (s)", title);
        double period = File.Plant.SampleTime;
        (int first, int count) = excerpt.Window();
        foreach (ComparedController compared in controllers)
        {
            chart.AddLine(PenOf(compared), excerpt.Of(compared).Skip(first).Take(count).SelectMany((sample, i) =>
                Enumerable.Range(first + i, held ? 2 : 1).Select(at => new DataPoint(at * period, value(sample)))));
        }

        return chart;
    }

    /// <summary>The share of steps in which x'Qx exceeds each value.</summary>
    private Chart Tail(double width, double height)
    {
        // Further out than three steps, a line would show the luck of one run.
        double rarest = Math.Min(0.1, 3.0 / comparison.Steps);
        var shares = new LogarithmicAxis { Minimum = rarest, Maximum = 1, LabelFormatter = MeasuredFormat.Number };
        var values = new LinearAxis { Minimum = 0, MaximumPadding = 0.02 };
        var chart = new Chart("state penalty x'Qx", "share of steps above it", values, shares)
        {
            Width = width,
            Height = height,
        };
        foreach (ComparedController compared in _shown.Where(compared => !compared.Run.HasDiverged))
        {
            // Any controller can shorten its tail by spending more, so the legend says what each one spent.
            Pen pen = PenOf(compared);
            pen = pen with { Label = $"{pen.Label}, cost {MeasuredFormat.Number(compared.Run.Cost)}" };
            chart.AddLine(pen, Enumerable.Range(0, TailPoints + 1)
                .Select(i => Math.Pow(rarest, (double)i / TailPoints))
                .Select(share => new DataPoint(compared.Run.Penalty.Quantile(1 - share), share)));
        }

        return chart;
    }

    private Chart CostAgainstRisk(SteadyStateDesign design)
    {
        DataPoint[] marks = [.. _shown.Select(compared => Point(compared.SteadyState!))];
        DataPoint[] line = FrontierThrough(design);

        // The cost climbs without end towards the risk's floor, which would flatten all that is of interest.
        double least = marks.Concat(line).Min(point => point.Y), most = marks.Max(point => point.Y);
        double room = Math.Max(most - least, 0.25 * most);
        var cost = room > 0 ? new LinearAxis { Minimum = least - (0.08 * room), Maximum = least + (1.5 * room) } : null;
        var risk = new LinearAxis { Minimum = 0, MaximumPadding = 0.06 };
        var chart = new Chart("risk per step", "cost per step", risk, cost);
        if (line.Length > 1)
        {
            chart.AddLine(new Pen("frontier", Chart.Grey, MarkerType.None, Width: 1.8), line);
        }

        for (int i = 0; i < _shown.Length; i++)
        {
            chart.AddMarks(PenOf(_shown[i]), [marks[i]]);
        }

        return chart;
    }

    /// <summary>Empty if it cannot be found, as when there is no plain LQR for it to start from.</summary>
    private DataPoint[] FrontierThrough(SteadyStateDesign design)
    {
        try
        {
            int points = File.Problem.Loop.States <= 24 ? 40 : 10;
            SteadyStateDesign[] designs = [.. Designer.Frontier(File.Problem, points).Designs, design];
            return [.. designs.Where(each => each.Mu is not null).OrderBy(each => each.Mu).Select(Point)];
        }
        catch (ImpossibleDesignException)
        {
            return [];
        }
    }

    private Chart Poles()
    {
        // The plotting area is 344 by 230, and the circle must be round.
        const double Top = 1.1, Side = Top * 344 / 230;
        var chart = new Chart(
            "real part",
            "imaginary part",
            new LinearAxis { Minimum = -Side, Maximum = Side, MajorStep = 0.5 },
            new LinearAxis { Minimum = -Top, Maximum = Top, MajorStep = 0.5 });
        chart.AddLine(
            new Pen("", Chart.Grey, MarkerType.None),
            Enumerable.Range(0, 121).Select(i => Point(Complex.FromPolarCoordinates(1, i * Math.PI / 60))));
        foreach (ComparedController compared in DesignAndLqr)
        {
            chart.AddMarks(PenOf(compared), compared.SteadyState!.Poles.Select(Point));
        }

        if (File.Problem.Loop.Filter is { } filter)
        {
            chart.AddMarks(new Pen("Kalman filter", Chart.Grey, MarkerType.Cross), filter.Poles.Select(Point));
        }

        return chart;
    }
}
