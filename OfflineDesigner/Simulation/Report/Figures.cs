using OxyPlot;
using OxyPlot.Axes;
using RiskLqr.Design;
using RiskLqr.Formats;
using RiskLqr.Messages;
using Complex = System.Numerics.Complex;

namespace RiskLqr.Simulation;

/// <summary>The plots of a finished comparison that do not run against time.</summary>
internal sealed class Figures(Comparison comparison)
{
    private const int TailPoints = 160;

    /// <summary>A shorter run has no tail to speak of.</summary>
    private const int MinTailSteps = 30;

    /// <summary>The unrounded law is left out where the firmware ran: their lines would lie on each other.</summary>
    private readonly ComparedController[] _shown = [comparison.Subject, .. comparison.Rivals];

    private DesignFile File => comparison.File;

    /// <summary>Those that have something to show. A horizon has neither a steady cost nor poles.</summary>
    public IEnumerable<Figure> All()
    {
        if (comparison.Steps >= MinTailSteps && comparison.TrueProblem.Moments.MeanPenalty > 0
            && !comparison.HasRunAway(comparison.Subject))
        {
            const string Caption = "The whole run. The sooner a line falls, the rarer a large penalty.";
            yield return new Figure("tail", "How often the penalty is large", Caption, Tail(440, 290));
        }

        if (comparison.Design is not { } design)
        {
            yield break;
        }

        if (design.Risk > 0 && FrontierThrough(design) is { Length: > 1 } line)
        {
            string caption = File.Problem.Measurement is null
                ? "Predicted values. No controller lies below the line: at each risk it is the least cost."
                : "Predicted values for the loop with its filter. The line is what a tighter budget gives.";
            yield return new Figure("frontier", "Cost against risk", caption, CostAgainstRisk(line));
        }

        string poles = "All lie inside the circle, so the model's loop is stable while no input saturates. "
            + $"The slowest has size {Format.Pole(design.SpectralRadius)}.";
        yield return new Figure("poles", "Closed-loop poles", poles, Poles());
    }

    /// <summary>The plot of the tail as an SVG file of its own.</summary>
    public string TailAlone()
    {
        Chart chart = Tail(680, 340);
        chart.StandAlone();
        return chart.ToSvg("tail", $"{DesignWords.Title(File)}: how often the state penalty is large").ToString();
    }

    private static DataPoint Point(Complex pole) => new(pole.Real, pole.Imaginary);

    private static DataPoint Point(Performance exact) => new(exact.Risk, exact.Cost);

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
        foreach (ComparedController compared in _shown.Where(compared => !comparison.HasRunAway(compared)))
        {
            // Any controller can shorten its tail by spending more, so the legend says what each one spent.
            Pen pen = Pens.Of(compared);
            pen = pen with { Label = $"{pen.Label}, cost {MeasuredFormat.Number(compared.Run.Cost)}" };
            chart.AddLine(pen, Enumerable.Range(0, TailPoints + 1)
                .Select(i => Math.Pow(rarest, (double)i / TailPoints))
                .Select(share => new DataPoint(compared.Run.Penalty.Quantile(1 - share), share)));
        }

        return chart;
    }

    private Chart CostAgainstRisk(DataPoint[] line)
    {
        DataPoint[] marks = [.. _shown.Select(compared => Point(compared.SteadyState!))];

        // The cost climbs without end towards the risk's floor, which would flatten all that is of interest.
        double least = marks.Concat(line).Min(point => point.Y), most = marks.Max(point => point.Y);
        double room = Math.Max(most - least, 0.25 * most);
        var cost = room > 0 ? new LinearAxis { Minimum = least - (0.08 * room), Maximum = least + (1.5 * room) } : null;
        var risk = new LinearAxis { Minimum = 0, MaximumPadding = 0.06 };
        var chart = new Chart("risk per step", "cost per step", risk, cost);
        chart.AddLine(new Pen("frontier", Chart.Grey, MarkerType.None, Width: 1.8), line);
        for (int i = 0; i < _shown.Length; i++)
        {
            chart.AddMarks(Pens.Of(_shown[i]), [marks[i]]);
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
        foreach (ComparedController compared in _shown.Where(compared => compared.Role <= Role.Lqr))
        {
            chart.AddMarks(Pens.Of(compared), compared.SteadyState!.Poles.Select(Point));
        }

        if (File.Problem.Loop.Filter is { } filter)
        {
            chart.AddMarks(new Pen("Kalman filter", Chart.Grey, MarkerType.Cross), filter.Poles.Select(Point));
        }

        return chart;
    }
}
