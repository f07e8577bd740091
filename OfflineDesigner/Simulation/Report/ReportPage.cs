using System.Text.RegularExpressions;
using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Compiler;
using RiskLqr.Design;
using RiskLqr.Formats;
using RiskLqr.Messages;

namespace RiskLqr.Simulation;

/// <summary>The report on a finished comparison, as one HTML page.</summary>
internal sealed partial class ReportPage
{
    // With these, and plots of a fixed number of points, the page's size has a bound.
    private const int MaxStates = 48;
    private const int MaxInputs = TimePlots.MaxInputs;
    private const int MaxBudgets = 64;

    private readonly Html _html;
    private readonly Comparison _comparison;
    private readonly Verdict _verdict;
    private readonly MarginTable? _margins;

    private ReportPage(Comparison comparison)
    {
        (_comparison, _verdict) = (comparison, new Verdict(comparison));
        _margins = comparison.Design is { } design
            ? new MarginTable(design, comparison[Role.Lqr]?.SteadyState!.Law)
            : null;
        _html = Html.Page($"{DesignWords.Title(File)}: a risklqr simulation");
    }

    private DesignFile File => _comparison.File;

    public static string Render(Comparison comparison)
    {
        var page = new ReportPage(comparison);
        Recovery? recovery = Recovery.Of(comparison);
        page.WriteSummary(recovery);
        page.WriteRun(recovery);
        page.WriteRecovery(recovery);
        page.WriteMargins();
        page.WriteFigures();
        page.WriteGains();
        page.WriteBudgets();
        page.WriteProof();
        return page._html.EndPage();
    }

    /// <summary>A line does not end between a number and its unit.</summary>
    private static string Unbroken(string sentence) => SpaceAfterNumber().Replace(sentence, "\u00A0");

    [GeneratedRegex(@"(?<= [\d.e-]*\d) ")]
    private static partial Regex SpaceAfterNumber();

    private string Seconds(long steps) => DesignWords.Amount(steps * File.Plant.SampleTime, "s");

    private void WriteSummary(Recovery? recovery)
    {
        Plant plant = File.Plant;
        string size = DesignWords.Heading(
            "Simulated on a PC", plant.States, plant.Inputs, plant.SampleTime, File.Problem.InputDelay);
        _html.Element("h1", DesignWords.Title(File)).Note($"{size}. {_verdict.Setting}.");
        _html.Markup("<div class=\"beside verdict\">\n<div>\n")
            .Element("p", Unbroken(_verdict.Headline), " class=\"headline\"");
        foreach (string warning in _verdict.Warnings().Concat(_margins?.Warnings ?? []))
        {
            _html.Element("p", warning, " class=\"warning\"");
        }

        _html.Markup("</div>\n");
        if (Excerpt.Typical(_comparison, recovery)?.Trajectories is { } typical)
        {
            string caption = $"Half of such stretches of {Seconds(typical.Steps)} are calmer, and half are rougher."
                + (typical.Lines.Count > 1 ? " Both controllers meet the same disturbance." : "");
            Chart chart = new TimePlots(File, typical).OfState(_comparison.LeadingState, 440, 230);
            _html.Figures([new Figure("typical", "A typical stretch of the run", caption, chart)]);
        }

        ScoreTable scores = _verdict.Scores;
        _html.Markup("</div>\n<div class=\"beside\">\n");
        if (scores.HasFigures)
        {
            _html.Table(scores.Headings, scores.Rows);
        }

        _html.Markup("<ul>\n");
        _verdict.Notes().ForEach(note => _html.Element("li", Unbroken(note)));
        _html.Markup("</ul>\n</div>\n");
    }

    private void WriteRun(Recovery? recovery)
    {
        // With nothing to disturb it, a run from a start is the recovery from that start.
        if (_verdict.IsStill || (!_comparison.IsDisturbed && recovery?.Start == _comparison.Plan.InitialState))
        {
            return;
        }

        Excerpt excerpt = Excerpt.Worst(_comparison, recovery);
        if (excerpt.Trajectories.Steps < 2)
        {
            return;
        }

        string length = Seconds(excerpt.Trajectories.Steps);
        (string heading, string note) =
            excerpt.Disarmed is not null ? ("Where the board disarms",
                "A board would cut its outputs at the dotted line. Here the controller goes on, to show whether it "
                + "could have recovered.")
            : excerpt.ShowsFailure ? ("How the robot runs away", $"The first {length} of the run.")
            : File.Horizon is not null ? ("One run over the horizon", $"The first {length}.")
            : ("The worst moment of the run",
                $"The {length} around the step in which this design's penalty x'Qx was largest"
                + (_comparison.Steps > SimulatedRun.EarlySteps ? ", in the first million steps." : "."));
        _html.Element("h2", heading).Note(note);
        WritePlots(new TimePlots(File, excerpt.Trajectories, excerpt.Disarmed), "run");
    }

    private void WriteRecovery(Recovery? recovery)
    {
        if (recovery is null)
        {
            return;
        }

        IEnumerable<string> start = recovery.Start.Index().Where(state => state.Item != 0).Take(MaxStates).Select(
            state => $"{File.Plant.StateNames[state.Index]} = "
                + DesignWords.Amount(state.Item, File.StateUnits[state.Index]));
        var lines = recovery.Trajectories.Lines;
        string[] PeakRow(int input) =>
        [
            $"peak of {File.Plant.InputNames[input]}",
            .. lines.Select(line => DesignWords.Amount(
                line.Samples.Max(sample => Math.Abs(sample.Control.Inputs[input])), File.InputUnits[input])),
        ];

        string[] RestRow(int state) =>
        [
            $"{File.Plant.StateNames[state]} comes to rest at",
            .. recovery.Rests.Select(rest =>
                rest is null ? "" : DesignWords.Amount(rest[state], File.StateUnits[state])),
        ];

        // A budget leans away from the gusts and a load leaves an offset, so the way back may not end at zero.
        int[] offZero = [.. Enumerable.Range(0, File.Plant.States).Where(recovery.RestsOffZero).Take(MaxStates)];
        var plots = new TimePlots(File, recovery.Trajectories);
        _html.Element("h2", $"Recovery from {string.Join(", ", start)}")
            .Note("There is no noise and no rounding here, and the disturbance stays at its mean. The loop has settled "
                + $"once every state stays within {Format.Percent(Recovery.Band)} of its largest distance "
                + "from where it comes to rest.")
            .Table(
                ["", .. lines.Select(line => Pens.Of(line.By).Label)],
                [
                    ["settling time", .. recovery.SettlingSteps.Select(each => each is { } n ? Seconds(n) : "none")],
                    .. plots.MovingInputs.Select(PeakRow),
                    .. offZero.Select(RestRow),
                ]);
        WritePlots(plots, "recovery");
    }

    private void WritePlots(TimePlots plots, string id)
    {
        _html.Figures(plots.Figures(id));
        if (plots.Still.Any())
        {
            _html.Note($"These stay at zero: {string.Join(", ", plots.Still)}.");
        }

        if (File.Plant.States > TimePlots.MaxStates || File.Plant.Inputs > TimePlots.MaxInputs)
        {
            _html.Note($"The plots end after {TimePlots.MaxStates} states and {TimePlots.MaxInputs} inputs.");
        }
    }

    private void WriteMargins()
    {
        if (_margins?.Design is not null)
        {
            _html.Element("h2", "Stability margins")
                .Note($"{MarginTable.Note} One input changes at a time."
                    + (_comparison.TruthFile is null ? "" : " They are for the design's own model."))
                .Table(MarginTable.Headings, _margins.Rows.Take(2 * MaxInputs));
        }
    }

    private void WriteFigures()
    {
        if (new Figures(_comparison).All().ToList() is [_, ..] figures)
        {
            _html.Element("h2", "The design as a whole").Figures(figures);
        }
    }

    private void WriteGains()
    {
        AffineLaw law = _comparison.Law;
        Matrix<double> k = law.K;
        IReadOnlyList<string> states = [.. File.Problem.Loop.StateNames.Take(MaxStates)];
        string which = _comparison.Design is null ? "The first step's law" : "The law";
        _html.Element("h2", "Gains")
            .Note($"{which} is u = Kx + l + h{DesignWords.WithMu(_comparison.Mu)}. {DesignWords.LawTerms} "
                + DesignWords.OtherStates(File.Problem.InputDelay, File.Problem.Loop.AddedStates.Select(x => x.Kind)))
            .Table(
                ["", .. File.Plant.InputNames.Take(MaxInputs)],
                DesignWords.LawRows(states, k, law.L, law.H).Select(row => row.Take(1 + MaxInputs).ToArray()));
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

        _html.Element("h2", "Budgets").Note($"The risks are predicted. {DesignWords.Budgets}").Table(
            ["", "budget", "this design", "plain LQR", "mu", "binds"],
            _comparison.Budgets.Take(MaxBudgets).Select(budget => (string[])
            [
                budget.Name,
                .. new[] { budget.Budget, budget.Risk, budget.LqrRisk, budget.Multiplier }
                    .Select(MeasuredFormat.Number),
                budget.Binds ? "yes" : "no",
            ]));
        if (_comparison.Budgets.Count > MaxBudgets)
        {
            _html.Element("p", $"These are the first {MaxBudgets}. The JSON of 'risklqr design' has all.");
        }
    }

    private void WriteProof()
    {
        if (_comparison.Gains is not { Proof: var proof } gains)
        {
            return;
        }

        _html.Element("h2", "The fixed-point proof")
            .Note("How far the board's whole numbers can move each input, for all states within their limits. "
                + DesignWords.PeakDemand)
            .Table(
                ["", "rounding error", "share of range", "peak demand"],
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
            .Element("li", $"The firmware ran a gains file of {DesignWords.SizeAndCrc(gains.File)}.")
            .Markup("</ul>\n");
    }
}
