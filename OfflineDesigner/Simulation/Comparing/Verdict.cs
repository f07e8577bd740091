using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Design;
using RiskLqr.Messages;

namespace RiskLqr.Simulation;

/// <summary>What a finished comparison shows, in sentences that rest on its measured figures.</summary>
/// <param name="startOption">How the user asks for a start away from zero.</param>
internal sealed class Verdict(Comparison comparison, string startOption = "a starting state")
{
    /// <summary>A smaller difference between two controllers is a draw.</summary>
    private const double Draw = 0.01;

    /// <summary>A larger gap between figures that should agree needs explaining.</summary>
    private const double Gap = 0.05;

    /// <summary>A disturbance with less skewness than this counts as symmetric.</summary>
    private const double SkewnessThreshold = 0.5;

    private readonly LimitFindings _limits = new(comparison);
    private readonly bool _hasRunAway = comparison.HasRunAway(comparison.Subject);

    public ScoreTable Scores { get; } = new(comparison);

    /// <summary>How long the run was, and through what.</summary>
    public string Setting
    {
        get
        {
            string length = comparison.File.Horizon is { } horizon
                ? $"{Format.Count(comparison.Steps / horizon.Steps, "run")} of {Format.Count(horizon.Steps, "step")}"
                : Format.Count(comparison.Steps, "step");
            string where = comparison.TruthFile is { } truth ? $" on the plant of {Path.GetFileName(truth.Path)}" : "";
            string through = comparison.RecordLength is null
                ? "the same noise for all"
                : "the disturbance in its recorded order";
            return $"{length}{where}, {through} (seed {comparison.Seed})";
        }
    }

    /// <summary>What was gained and what was paid, unless there is something worse to say.</summary>
    public string Headline
    {
        get
        {
            if (IsStill)
            {
                return "Nothing moves this robot. Add a [disturbance] to the design file, or start it away from zero "
                    + $"with {(comparison.File.Horizon is null ? startOption : "x0 in [horizon]")}.";
            }

            SimulatedRun run = comparison.Subject.Run;
            string outcome = run.HasDiverged && _limits.Disarming is null
                    ? $"This design diverged after {Format.Count(run.Steps, "step")}."
                : _hasRunAway ? "Even with its motors left on, this design lost the robot."
                : !comparison.IsPlainLqr ? Gains()
                : "With mu = 0 this design is plain LQR. " + (comparison.Subject.Prediction.Risk > 0
                    ? "To buy less risk, set budget_ratio below 1 in [risk]."
                    : "It has no risk to lower.");
            return _limits.Disarming is { } disarming ? $"{disarming} {outcome}" : outcome;
        }
    }

    /// <summary>Whether the robot starts at zero and nothing pushes it.</summary>
    public bool IsStill => comparison.StartsAtZero && !comparison.IsDisturbed;

    /// <summary>How to read the table, where the baselines win, and what did not go as the theory assumes.</summary>
    public List<string> Notes() => !Scores.HasFigures
        ? [.. Losses()]
        :
        [
            ScoreTable.Legend,
            .. new[] { Offset(), Symmetry(), Wins(), Tuning(), _limits.Counts() }.OfType<string>(),
            .. Losses(),
            .. comparison.Absences,
            .. Caveats(),
        ];

    /// <summary>What must not be overlooked before this design goes onto a robot.</summary>
    public List<string> Warnings() =>
        [.. comparison.Gains?.Warnings ?? [], .. new[] { _limits.Warning() }.OfType<string>()];

    private static string Change(double value, double reference, string what)
    {
        double change = (value / reference) - 1;
        return !(Math.Abs(change) >= 0.0005) ? $"the same {what}"
            : double.IsInfinity(change) ? $"more {what}"
            : change > 2 ? $"{MeasuredFormat.Number(value / reference)} times the {what}"
            : $"{MeasuredFormat.Percent(Math.Abs(change))} {(change < 0 ? "less" : "more")} {what}";
    }

    private static double Mismatch(SimulatedRun run, double cost, double risk) =>
        Math.Max(ScoreTable.Mismatch(run.Cost, cost), ScoreTable.Mismatch(run.Risk, risk));

    private Score? ScoreOf(Role role) =>
        comparison[role] is { } compared && !comparison.HasRunAway(compared) ? compared.Score : null;

    private string Gains()
    {
        if (ScoreOf(Role.Risk) is not { } own || ScoreOf(Role.Lqr) is not { } lqr)
        {
            return "There are no figures to set this design against plain LQR.";
        }

        string gains = $"Against plain LQR, this design has {Change(own.Risk, lqr.Risk, "risk")} and "
            + $"{Change(own.P99, lqr.P99, "x'Qx at the 99th percentile")}, for {Change(own.Cost, lqr.Cost, "cost")}.";
        if (ScoreOf(Role.ScaledLqr) is not { } scaled)
        {
            return gains;
        }

        // The tuning is done on the model, so another plant or a limit can undo it.
        bool isTuned = comparison[Role.ScaledLqr]!.SteadyState is ScaledLqrBaseline { ReachesCost: true };
        bool costsTheSame = ScoreTable.Mismatch(own.Cost, scaled.Cost) < Gap;
        return $"{gains} Against {(isTuned ? "LQR scaled to the same cost" : "the stiffest LQR")}, it has "
            + $"{Change(own.Risk, scaled.Risk, "risk")} and {Change(own.P99, scaled.P99, "x'Qx at that percentile")}"
            + (isTuned && costsTheSame ? "." : $", for {Change(own.Cost, scaled.Cost, "cost")} in this run.");
    }

    /// <summary>A steady error that the design's model does not have.</summary>
    private string? Offset()
    {
        int lead = comparison.LeadingState;
        Excursions states = comparison.Subject.Run.States;
        double mean = states.Mean[lead], predicted = comparison.Subject.Prediction.StateRms?[lead] ?? double.NaN;
        bool isOff = Math.Abs(mean) > Math.Max(0.9 * states.Rms[lead], 2 * predicted);
        string size = $"{MeasuredFormat.Number(mean)} {comparison.File.StateUnits[lead]}".TrimEnd();
        return isOff && !_hasRunAway && comparison is { TruthFile: not null, File.Problem.Integral: null }
            ? $"{comparison.File.Plant.StateNames[lead]} rests at {size}, and not at zero. To take a steady offset out, "
                + "add [integral] to the design file."
            : null;
    }

    private string? Symmetry()
    {
        // |M3| over (tr Qc W)^1.5, both in the metric of Qc. For one channel that is its skewness.
        DesignProblem problem = comparison.File.Problem;
        Vector<double> third = problem.Moments.M3;
        double spread = problem.Moments.MeanPenalty;
        if (!(spread > 0) || Math.Sqrt(third * problem.Qc * third) >= SkewnessThreshold * Math.Pow(spread, 1.5))
        {
            return null;
        }

        bool beatsScaling = comparison[Role.ScaledLqr] is { } scaled
            && comparison.Subject.Prediction.Risk < 0.75 * scaled.Prediction.Risk;
        return "The disturbance is nearly symmetric, so a risk budget buys little more than a larger Q"
            + (beatsScaling ? " on the states that the disturbance reaches." : ".");
    }

    private string? Wins()
    {
        List<ComparedController> rivals = [.. comparison.Rivals.Where(rival => !comparison.HasRunAway(rival))];
        if (_hasRunAway || rivals.Count == 0)
        {
            return null;
        }

        SimulatedRun own = comparison.Unrounded.Run;
        var wins = new List<string>();
        foreach ((SimulatedRun run, string label) in rivals.Select(rival => (rival.Run, rival.Label)))
        {
            List<string> won =
                [.. Scores.Contested.Where(each => each.Of(run) < (1 - Draw) * each.Of(own)).Select(each => each.Name)];
            if (won.Count > 0)
            {
                string price = run.Cost > (1 + Gap) * own.Cost ? $", for {Change(run.Cost, own.Cost, "cost")}" : "";
                wins.Add($"{label} on {Wording.List(won, "and")}{price}");
            }
        }

        return wins.Count == 0
            ? "No baseline wins by 1 % or more."
            : $"Where a baseline wins: {string.Join("; ", wins)}.";
    }

    private string? Tuning()
    {
        string[] sentences =
        [
            .. comparison.Rivals.Select(rival => rival.SteadyState switch
            {
                ScaledLqrBaseline { ReachesCost: true } scaled =>
                    $"Scaled LQR is plain LQR with Q × {MeasuredFormat.Number(scaled.Scale)}.",
                ScaledLqrBaseline => "Scaled LQR is as stiff as LQR gets: no scale of Q costs as much as this design.",
                LeqgBaseline leqg => "LEQG is the classic risk-sensitive controller, at "
                    + $"{MeasuredFormat.Percent(leqg.Theta / leqg.BreakdownTheta)} of its greatest caution.",
                _ => null,
            }).OfType<string>(),
        ];
        return sentences.Length == 0 ? null : string.Join(' ', sentences);
    }

    private IEnumerable<string> Losses()
    {
        List<string> lost = [.. comparison.Rivals.Where(comparison.HasRunAway).Select(rival => rival.Label)];
        return lost.Count == 0 ? [] : [$"The robot ran away under {Wording.List(lost, "and")}{(_hasRunAway ? " too" : "")}."];
    }

    private IEnumerable<string> Caveats()
    {
        if (comparison.Budgets.Count > 1)
        {
            yield return "The risk here is the whole risk. 'risklqr design' shows how each budget fares.";
        }

        if (comparison.Steps > comparison.RecordLength)
        {
            yield return $"The record holds {Format.Count(comparison.RecordLength.Value, "step")}, and starts again "
                + "after its last.";
        }

        if (Scores.ShowsUnrounded)
        {
            yield return "The firmware's sensors and outputs move in whole counts, which changes its figures. The "
                + "baselines have no counts, so they are set against the unrounded law.";
        }

        SimulatedRun ideal = comparison.Unrounded.Run;
        Prediction predicted = comparison.Unrounded.Prediction;
        if (comparison.TruthFile is not null)
        {
            yield return "The predicted figures are for the design's own model, and not for the plant of this run.";
        }
        else if (!_hasRunAway && Mismatch(ideal, predicted.Cost, predicted.Risk) > Gap)
        {
            yield return ideal.SaturatedSteps > 0
                ? "The predicted figures leave saturation out, so the measured ones differ."
                : comparison is { Design: not null, StartsAtZero: false }
                ? "The predicted figures leave the start away from zero out, so the measured ones differ."
                : comparison.RecordLength is not null
                ? "The predicted figures are for a model of the record, so the measured ones differ."
                : "The run is too short for its figures to reach the predicted ones. Try more steps.";
        }
    }
}
