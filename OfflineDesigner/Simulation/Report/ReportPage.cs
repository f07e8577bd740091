using System.Xml.Linq;
using MathNet.Numerics.LinearAlgebra;
using OxyPlot;
using RiskLqr.Compiler;
using RiskLqr.Design;
using RiskLqr.Formats;
using RiskLqr.Messages;

namespace RiskLqr.Simulation;

/// <summary>What --report writes: one HTML page with no script, which needs no other file and no network.</summary>
internal sealed class ReportPage
{
    // With these, and plots of a fixed number of points, the page's size has a bound.
    private const int MaxStates = 48;
    private const int MaxInputs = 12;
    private const int MaxBudgets = 64;

    private readonly Html _html = new();
    private readonly Comparison _comparison;
    private readonly Verdict _verdict;

    private ReportPage(Comparison comparison) => (_comparison, _verdict) = (comparison, new Verdict(comparison));

    private DesignFile File => _comparison.File;

    public static string Render(Comparison comparison, Figures figures)
    {
        var page = new ReportPage(comparison);
        page.WriteHead();
        page.WriteSummary();
        page.WriteFigures("The flight", figures.OfFlight());
        page.WriteScores();
        page.WriteFigures("The design", figures.OfDesign());
        page.WriteGains();
        page.WriteBudgets();
        page.WriteProof();
        return page._html.Markup("</body>\n</html>\n").ToString();
    }

    private static string StyleSheet()
    {
        using var reader = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream("report.css")!);
        return reader.ReadToEnd();
    }

    private static string Unbroken(string sentence) => sentence.Replace(" %", "\u00A0%", StringComparison.Ordinal);

    private static string LineSample(Pen pen)
    {
        string dashes = string.Join(',', (pen.Dashes ?? [0]).Select(length => Format.Number(length)));
        return $"<svg width=\"24\" height=\"12\"><path d=\"M0 6h24\" stroke=\"{pen.Color}\" "
            + $"stroke-width=\"{Format.Number(pen.Width + 0.4)}\" stroke-dasharray=\"{dashes}\"/></svg>";
    }

    private static string MarkSample(Pen pen)
    {
        string path = pen.Marker switch
        {
            MarkerType.Circle => "M1.5 6a4.5 4.5 0 0 0 9 0a4.5 4.5 0 0 0-9 0",
            MarkerType.Square => "M1.5 1.5h9v9h-9z",
            MarkerType.Triangle => "M6 2l4.5 8.5h-9z",
            MarkerType.Diamond => "M6 1l5 5l-5 5l-5-5z",
            _ => "M1.5 1.5l9 9m0-9l-9 9",
        };
        string fill = pen.Marker == MarkerType.Circle ? pen.Color : "none";
        return $"<svg width=\"12\" height=\"12\"><path d=\"{path}\" fill=\"{fill}\" stroke=\"{pen.Color}\" "
            + "stroke-width=\"1.8\"/></svg>";
    }

    private void WriteHead() => _html
        .Markup("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n")
        .Markup("<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n")
        .Markup("<meta http-equiv=\"Content-Security-Policy\" ")
        .Markup("content=\"default-src 'none'; style-src 'unsafe-inline'\">\n")
        .Element("title", $"{File.Name}: a risklqr simulation")
        .Markup($"<style>\n{StyleSheet()}</style>\n</head>\n<body>\n");

    private void WriteSummary()
    {
        Plant plant = File.Plant;
        string size = DesignWords.Heading(
            "Simulated on a PC", plant.States, plant.Inputs, plant.SampleTime, File.Problem.InputDelay);
        _html.Element("h1", File.Name).Element("p", $"{size}. {_verdict.Setting}.", " class=\"faint\"");
        _html.Element("p", Unbroken(_verdict.Headline), " class=\"headline\"");
        foreach (string warning in _verdict.Warnings())
        {
            _html.Element("p", warning, " class=\"warning\"");
        }

        if (_comparison.Mu != 0 && _comparison.Subject.Score is { } own
            && _comparison[Role.Lqr]?.Score is { Risk: > 0 } lqr)
        {
            _html.Markup("<div class=\"cards\">\n");
            WriteCard("risk", own.Risk, lqr.Risk);
            WriteCard("p99 of x'Qx", own.P99, lqr.P99);
            WriteCard("cost", own.Cost, lqr.Cost);
            _html.Markup("</div>\n");
        }

        _html.Element(
            "p",
            "x'Qx is the penalty on the state, and the cost adds u'Ru to it. Risk is the variance of the next step's "
            + "penalty, given the present.",
            " class=\"faint\"");
    }

    private void WriteCard(string name, double value, double lqr) => _html
        .Markup("<div>")
        .Element("span", name)
        .Element("b", lqr > 0 ? MeasuredFormat.Change((value / lqr) - 1) : MeasuredFormat.Number(value))
        .Element("small", $"{MeasuredFormat.Number(value)} here")
        .Element("small", $"{MeasuredFormat.Number(lqr)} LQR")
        .Markup("</div>\n");

    private void WriteFigures(string heading, List<Figure> figures)
    {
        if (figures.Count == 0)
        {
            return;
        }

        _html.Element("h2", heading).Markup("<div class=\"columns\">\n");
        foreach ((string id, string title, string caption, Chart chart) in figures)
        {
            _html.Markup("<figure>\n<figcaption>").Element("h3", title).Element("p", caption).Markup("</figcaption>\n")
                .Markup(chart.ToSvg(id, title).ToString(SaveOptions.DisableFormatting))
                .Markup("\n<div class=\"legend\">");
            chart.Marks.ForEach(pen => _html.Markup("<span>" + MarkSample(pen)).Text(pen.Label).Markup("</span>"));
            chart.Lines.ForEach(pen => _html.Markup("<span>" + LineSample(pen)).Text(pen.Label).Markup("</span>"));
            _html.Markup("</div>\n</figure>\n");
        }

        _html.Markup("</div>\n");
    }

    private void WriteScores()
    {
        _html.Element("h2", "Beside the baselines").Markup("<div class=\"columns\">\n");
        WritePart("Cost and risk per step, each beside its exact value.", 1..5);
        if (_comparison.HasScores)
        {
            WritePart("The spread of x'Qx.", 5..);
        }

        _html.Markup("</div>\n<ul>\n");
        _verdict.Notes().ForEach(note => _html.Element("li", Unbroken(note)));
        _html.Markup("</ul>\n");

        void WritePart(string caption, Range columns)
        {
            string[] Part(IEnumerable<string> row) => [row.First(), .. row.Take(columns)];
            _html.Markup("<div>")
                .Element("p", caption, " class=\"faint\"")
                .Table(Part(ScoreTable.Headings), _comparison.Controllers.Select(ScoreTable.Cells).Select(Part))
                .Markup("</div>\n");
        }
    }

    private void WriteGains()
    {
        AffineLaw law = _comparison.Law;
        Matrix<double> k = law.K;
        IReadOnlyList<string> states = File.Problem.Loop.StateNames;
        string[] Row(string name, IEnumerable<double> values) => [name, .. values.Take(MaxInputs).Select(value => Format.Number(value))];

        string which = _comparison.Design is null ? "The first step's law" : "The law";
        _html.Element("h2", "Gains")
            .Element("p", $"{which} u = Kx + l + h{DesignWords.WithMu(_comparison.Mu)}.", " class=\"faint\"")
            .Table(
                ["", .. File.Plant.InputNames.Take(MaxInputs)],
                [
                    .. states.Take(MaxStates).Select((name, j) => Row($"K: {name}", k.Column(j))),
                    Row("l: against the tail", law.L),
                    Row("h: against the mean", law.H),
                ]);
        if (k.RowCount > MaxInputs || k.ColumnCount > MaxStates)
        {
            _html.Element("p", "These are the first states and inputs. 'risklqr design' shows all.");
        }
    }

    private void WriteBudgets()
    {
        if (_comparison.Budgets.Count == 0)
        {
            return;
        }

        _html.Element("h2", "Budgets").Table(
            ["", "budget", "exact risk", "plain LQR", "multiplier", "binds"],
            _comparison.Budgets.Take(MaxBudgets).Select(budget => (string[])
            [
                budget.Name,
                .. new[] { budget.Budget, budget.Risk, budget.LqrRisk, budget.Multiplier }.Select(MeasuredFormat.Number),
                budget.Binds ? "yes" : "no",
            ]));
        if (_comparison.Budgets.Count > MaxBudgets)
        {
            _html.Element("p", $"These are the first {MaxBudgets}. 'risklqr design --json' gives all.");
        }
    }

    private void WriteProof()
    {
        if (_comparison.Gains is not { Proof: var proof } gains)
        {
            return;
        }

        _html.Element("h2", "The fixed-point proof")
            .Element("p", "For all states within their limits: how far rounding can move each input, and how much the "
                + "law can ask of it before it saturates.", " class=\"faint\"")
            .Table(
                ["", "error at most", "of its range", "asked at most"],
                gains.File.Description.Inputs.Select((ScaledSignal input, int i) => (string[])
                [
                    input.Name,
                    $"{Format.AtMost(proof.ErrorBounds[i])} {input.Unit}",
                    Format.AtMost(proof.RelativeErrorBounds[i]),
                    $"{Format.AtMost(proof.Reaches[i])} × limit",
                ]))
            .Markup("<ul>\n")
            .Element("li", $"No sum can overflow: the largest needs {Format.AtMost(proof.SumBits)} of 63 bits.")
            .Element("li", "With its rounded gains the loop is stable: the slowest pole has size "
                + $"{Format.Pole(proof.SpectralRadius)}.")
            .Element("li", $"The firmware flew a gains file of {DesignWords.SizeAndCrc(gains.File)}.")
            .Markup("</ul>\n");
    }
}
