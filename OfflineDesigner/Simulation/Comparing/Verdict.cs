using RiskLqr.Design;
using RiskLqr.Formats;
using RiskLqr.Messages;

namespace RiskLqr.Simulation;

/// <summary>What a finished comparison shows, in sentences that rest on its measured figures.</summary>
/// <param name="startOption">How the user asks for a start away from zero.</param>
internal sealed class Verdict(Comparison comparison, string startOption = "a starting state")
{
    /// <summary>A smaller difference between two controllers is a draw.</summary>
    private const double Draw = 0.01;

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
            SimulatedRun run = comparison.Subject.Run;
            string outcome = comparison.Subject.IsUnstable ? Instability()
                : IsStill ? Stillness()
                : run.HasDiverged && _limits.Disarming is null
                    ? $"This design diverged after {Format.Count(run.Steps, "step")}."
                : _hasRunAway ? "Even with its motors left on, this design lost the robot."
                : string.Join(' ', new Bargain(comparison, Scores.ShowsUnrounded).Sentences());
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
            .. new[] { Tuning(), Wins(), Offset(), _limits.Counts() }.OfType<string>(),
            .. Losses(),
            .. comparison.Absences,
            .. Caveats(),
        ];

    /// <summary>What must not be overlooked before this design goes onto a robot.</summary>
    public List<string> Warnings() =>
    [
        .. comparison.Gains?.Warnings ?? [],
        .. new[] { comparison.TruthFile is { } truth ? Truth.Warning(truth, comparison.File) : null, _limits.Warning() }
            .OfType<string>(),
    ];

    private static double Mismatch(SimulatedRun run, double cost, double risk) =>
        Math.Max(ScoreTable.Mismatch(run.Cost, cost), ScoreTable.Mismatch(run.Risk, risk));

    private string Stillness() => "Nothing moves this robot. Add a [disturbance] to "
        + (comparison.TruthFile is { } truth ? Path.GetFileName(truth.Path) : "the design file")
        + $", or start it away from zero with {(comparison.File.Horizon is null ? startOption : "x0 in [horizon]")}.";

    /// <summary>Limits can hold an unstable loop in a swing whose figures look merely poor.</summary>
    private string Instability()
    {
        double doubling = comparison.File.Plant.SampleTime / Math.Log2(comparison.Subject.SpectralRadius!.Value);
        ComparedController? lqr = comparison.Rivals.FirstOrDefault(rival => rival.Role == Role.Lqr);
        return $"On this plant the loop is unstable: an error doubles every {DesignWords.Amount(doubling, "s")}"
            + (_hasRunAway ? ", and the robot is lost." : comparison.Subject.Run.SaturatedSteps > 0
                ? ", until the inputs saturate."
                : ".")
            + (lqr is null ? "" : lqr.IsUnstable ? " Plain LQR is unstable on it too." : " Plain LQR is stable on it.");
    }

    /// <summary>A steady error that the design's model does not have.</summary>
    private string? Offset()
    {
        int lead = comparison.LeadingState;
        Excursions states = comparison.Subject.Run.States;
        double mean = states.Mean[lead], predicted = comparison.Subject.Prediction.StateRms?[lead] ?? double.NaN;
        bool isOff = Math.Abs(mean) > Math.Max(0.9 * states.Rms[lead], 0.5 * predicted);
        return isOff && !_hasRunAway && comparison is { TruthFile: not null, File.Problem.Integral: null }
            ? $"{comparison.File.Plant.StateNames[lead]} rests at "
                + $"{DesignWords.Amount(mean, comparison.File.StateUnits[lead])}, and not at zero. To take a steady "
                + "offset out, add [integral] to the design file."
            : null;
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
                string figures = won.Count == Scores.Contested.Count ? "every figure" : Wording.List(won, "and");
                wins.Add($"{label} on {figures}"
                    + (run.Cost > (1 + Draw) * own.Cost ? $", for {Bargain.Change(run.Cost, own.Cost, "cost")}" : ""));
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
                LeqgBaseline leqg => "LEQG is an older risk-averse method, set to "
                    + $"{MeasuredFormat.Percent(leqg.Theta / leqg.BreakdownTheta)} of its greatest caution.",
                _ => null,
            }).OfType<string>(),
            .. comparison.Controllers.Where(each => !comparison.IsPlainLqr && comparison.RepeatsLqr(each))
                .Select(each => each.Label).ToList() is [_, ..] repeats
                ? [$"There is no column for {Wording.List(repeats, "or")}, which would repeat plain LQR's."]
                : Array.Empty<string>(),
        ];
        return sentences.Length == 0 ? null : string.Join(' ', sentences);
    }

    private IEnumerable<string> Losses()
    {
        List<string> lost = [.. comparison.Rivals.Where(comparison.HasRunAway).Select(rival => rival.Label)];
        return lost.Count == 0
            ? []
            : [$"The robot ran away under {Wording.List(lost, "and")}{(_hasRunAway ? " too" : "")}."];
    }

    private IEnumerable<string> Caveats()
    {
        if (comparison.Budgets.Count > 1)
        {
            yield return "The risk here is the whole risk. 'risklqr design' shows how each budget fares.";
        }

        if (!comparison.File.Problem.Qc.Equals(comparison.File.Problem.Q))
        {
            yield return "The risk weighs the states by the file's Qc, and not by Q.";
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
        else if (!_hasRunAway && Mismatch(ideal, predicted.Cost, predicted.Risk) > Bargain.Gap)
        {
            yield return ideal.SaturatedSteps > 0.001 * ideal.Steps
                ? "The predicted figures leave saturation out, so the measured ones differ."
                : comparison is { Design: not null, StartsAtZero: false }
                ? "The predicted figures leave the start away from zero out, so the measured ones differ."
                : comparison.RecordLength is not null
                ? "The predicted figures are for a model of the record, so the measured ones differ."
                : "Rare disturbances need more steps for the figures to reach the predicted ones.";
        }
    }
}
