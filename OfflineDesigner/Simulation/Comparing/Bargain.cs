using RiskLqr.Design;
using RiskLqr.Design.Numerics;
using RiskLqr.Formats;
using RiskLqr.Messages;

namespace RiskLqr.Simulation;

/// <summary>What a design gained and paid, against plain LQR and against LQR at equal cost.</summary>
/// <param name="isUnrounded">Whether to speak of the design with nothing rounded, as the baselines are.</param>
internal sealed class Bargain(Comparison comparison, bool isUnrounded)
{
    /// <summary>A larger gap between figures that should agree needs explaining.</summary>
    public const double Gap = 0.05;

    /// <summary>A disturbance with less skewness than this counts as symmetric.</summary>
    private const double SkewnessThreshold = 0.5;

    private DesignFile File => comparison.File;

    private SimulatedRun Own => (isUnrounded ? comparison.Unrounded : comparison.Subject).Run;

    public static string Change(double value, double reference, string what)
    {
        double change = (value / reference) - 1;
        return !(Math.Abs(change) >= 0.0005) ? $"the same {what}"
            : double.IsInfinity(change) ? $"more {what}"
            : change > 2 ? $"{MeasuredFormat.Number(value / reference)} times the {what}"
            : $"{MeasuredFormat.Percent(Math.Abs(change))} {(change < 0 ? "less" : "more")} {what}";
    }

    public IEnumerable<string> Sentences() =>
        (comparison.IsPlainLqr ? [Reach(), NoBudget()] : new[] { Reach(), AgainstLqr(), AgainstScaling(), Symmetry() })
        .OfType<string>();

    private ComparedController? Rival(Role role) =>
        comparison.Rivals.FirstOrDefault(rival => rival.Role == role && !comparison.HasRunAway(rival));

    /// <summary>How far the leading state strays. Null if nothing pushes it.</summary>
    private string? Reach()
    {
        int lead = comparison.LeadingState;
        string Within(SimulatedRun run) => DesignWords.Amount(run.Distance.Quantile(0.99), File.StateUnits[lead]);
        string[] others =
        [
            .. new[] { Rival(Role.Lqr), Rival(Role.ScaledLqr) }.OfType<ComparedController>()
                .Select(rival => $"{Within(rival.Run)} under {rival.Label}"),
        ];
        SimulatedRun own = others.Length == 0 ? comparison.Subject.Run : Own;
        return !comparison.IsDisturbed ? null
            : $"{(own != comparison.Subject.Run ? "With nothing rounded, for" : "For")} 99 % of the time "
                + $"{File.Plant.StateNames[lead]} stays within {Within(own)}"
                + (others.Length == 0 ? "." : $", against {Wording.List(others, "and")}.");
    }

    private string NoBudget() => "With no price on risk, this design is plain LQR. "
        + (!(comparison.Subject.Prediction.Risk > 0) ? "It has no risk to lower."
            : Symmetry() ?? (comparison.Budgets.Count > 0
                ? "It keeps its budget anyway, so tighten that to buy less risk."
                : "To buy less risk, set budget_ratio below 1 in [risk]."));

    private string AgainstLqr()
    {
        if (Rival(Role.Lqr)?.Run is not { } lqr || comparison.HasRunAway(comparison.Unrounded))
        {
            return "There are no figures to set this design against plain LQR.";
        }

        // The cost has no unit, so the signal that grows most says what is paid.
        (string name, double rms, double plain) = File.Plant.StateNames.Concat(File.Plant.InputNames)
            .Zip<string, double, double>([.. Own.States.Rms, .. Own.Inputs.Rms], [.. lqr.States.Rms, .. lqr.Inputs.Rms])
            .MaxBy(signal => signal.Third > 0 ? signal.Second / signal.Third : 0);
        return $"Against plain LQR, this design has {Change(Own.Risk, lqr.Risk, "risk")}, for "
            + Change(Own.Cost, lqr.Cost, "cost")
            + (rms > 1.01 * plain ? $" and {Change(rms, plain, $"{name} rms")}." : ".");
    }

    private string? AgainstScaling()
    {
        if (Rival(Role.ScaledLqr) is not { Run: var scaled, SteadyState: ScaledLqrBaseline tuning })
        {
            return comparison[Role.ScaledLqr] is { } same && comparison.RepeatsLqr(same)
                ? "A larger Q would not change plain LQR."
                : null;
        }

        // The tuning is done on the model, so another plant or a limit can undo it.
        return $"Against {(tuning.ReachesCost ? "LQR scaled to the same cost" : "the stiffest LQR")}, it has "
            + Change(Own.Risk, scaled.Risk, "risk")
            + (tuning.ReachesCost && ScoreTable.Mismatch(Own.Cost, scaled.Cost) < Gap
                ? "."
                : $", for {Change(Own.Cost, scaled.Cost, "cost")} in this run.");
    }

    private string? Symmetry()
    {
        // Under the weight 1/σ², M3/σ is each channel's skewness, plus what it shares with channels that move with it.
        IDisturbanceSource source = File.Problem.Disturbance.Source;
        double[] inverse = [.. source.Covariance.ToMatrix().Diagonal().Select(each => each > 0 ? 1 / each : 0)];
        double[] third = source.HigherMoments(Dense.Diagonal(inverse)).Third.ToVector().ToArray();
        if (!(File.Problem.Moments.MeanPenalty > 0)
            || !third.Zip(inverse).All(each => Math.Abs(each.First) * Math.Sqrt(each.Second) < SkewnessThreshold))
        {
            return null;
        }

        bool beatsScaling = comparison[Role.ScaledLqr] is { } scaled
            && comparison.Subject.Prediction.Risk < 0.75 * scaled.Prediction.Risk;
        return "The disturbance is nearly symmetric, so a risk budget buys little more than a larger Q"
            + (beatsScaling ? " on the states that the disturbance reaches." : ".");
    }
}
