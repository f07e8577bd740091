using RiskLqr.Design;
using RiskLqr.Messages;

namespace RiskLqr.Simulation;

/// <summary>What a finished comparison shows, in sentences that rest on its measured figures.</summary>
internal sealed class Verdict(Comparison comparison)
{
    /// <summary>A smaller difference between two controllers is a draw.</summary>
    private const double Draw = 0.01;

    /// <summary>A larger gap between figures that should agree needs explaining.</summary>
    private const double Gap = 0.05;

    private static readonly (string Name, Func<Score, double> Of)[] Measures =
    [
        ("cost", score => score.Cost),
        ("risk", score => score.Risk),
        ("mean", score => score.Mean),
        ("std", score => score.Std),
        ("p99", score => score.P99),
        ("max", score => score.Max),
    ];

    private readonly Score? _own = comparison.Subject.Score;

    /// <summary>How much was flown, and through what.</summary>
    public string Setting
    {
        get
        {
            string flown = comparison.File.Horizon is { } horizon
                ? $"{Format.Count(comparison.Steps / horizon.Steps, "run")} of {Format.Count(horizon.Steps, "step")}"
                : Format.Count(comparison.Steps, "step");
            return $"{flown}, the same noise for all (seed {comparison.Seed})";
        }
    }

    /// <summary>What was gained, and what was paid.</summary>
    public string Headline
    {
        get
        {
            if (_own is null)
            {
                return $"This design diverged after {Format.Count(comparison.Subject.Run.Steps, "step")}.";
            }

            if (IsStill)
            {
                return "Nothing moves this robot. Add a [disturbance] to the design file, or start it away from zero "
                    + (comparison.File.Horizon is null ? "with --x0." : "with x0 in [horizon].");
            }

            if (comparison.Mu == 0)
            {
                return "With mu = 0 this design is plain LQR. " + (comparison.Subject.ExactRisk > 0
                    ? "To buy less risk, set budget_ratio below 1 in [risk]."
                    : "It has no risk to lower.");
            }

            return comparison[Role.Lqr]?.Score is { } lqr
                ? $"Against plain LQR, this design has {Change(_own.Risk, lqr.Risk, "risk")} and "
                    + $"{Change(_own.P99, lqr.P99, "x'Qx at the 99th percentile")}, "
                    + $"for {Change(_own.Cost, lqr.Cost, "cost")}."
                : "Plain LQR gave no figures to set this design against.";
        }
    }

    /// <summary>Where the baselines win, how they were tuned, and what did not go as the theory assumes.</summary>
    public List<string> Notes() =>
        [.. new[] { Wins(), Tuning(), Limits() }.OfType<string>(), .. comparison.Absences, .. Caveats()];

    /// <summary>What must not be overlooked before this design goes onto a robot.</summary>
    public List<string> Warnings()
    {
        List<string> warnings = [.. comparison.Gains?.Warnings ?? []];
        SimulatedRun flight = comparison.Subject.Run;

        // A plant with no growing mode drifts off too slowly to count as diverged.
        bool hasDriftedOff = comparison.StartsAtZero
            && Math.Min(flight.SaturatedSteps, flight.StateLimitSteps) > 0.9 * flight.Steps;
        if (flight.HasDiverged || hasDriftedOff)
        {
            warnings.Add(
                "The robot ran away. Do not run this design: widen the input limits, or ask less of the inputs.");
        }
        else if (flight.StateLimitSteps > 0 && comparison.Gains is not null)
        {
            // A higher Q asks for more input, which is no help if the inputs have none left to give.
            string advice = flight.SaturatedSteps >= flight.StateLimitSteps
                ? "The inputs saturated at least as often, so widen their limits first."
                : "Widen [limits], or raise that state's weight in Q.";
            warnings.Add(
                $"A state or a reading was beyond its limit in {Format.Count(flight.StateLimitSteps, "step")}. The "
                + $"simulation flew on, where a board would disarm. {advice}");
        }

        return warnings;
    }

    private bool IsStill => comparison.StartsAtZero
        && comparison.File.Problem.Measurement is null
        && comparison.File.Problem.Moments is var moments
        && moments.W.Trace() == 0
        && moments.Mean.All(mean => mean == 0);

    private static string Change(double value, double reference, string what)
    {
        double change = (value / reference) - 1;
        return !(Math.Abs(change) >= 0.0005) ? $"the same {what}"
            : double.IsInfinity(change) ? $"more {what}"
            : change > 2 ? $"{MeasuredFormat.Number(value / reference)} times the {what}"
            : $"{MeasuredFormat.Percent(Math.Abs(change))} {(change < 0 ? "less" : "more")} {what}";
    }

    private static string List(List<string> items) =>
        items.Count == 1 ? items[0] : $"{string.Join(", ", items[..^1])} and {items[^1]}";

    private static double Mismatch(double value, double reference) =>
        reference > 0 ? Math.Abs((value / reference) - 1) : 0;

    private string? Wins()
    {
        var wins = new List<string>();
        List<ComparedController> baselines = [.. comparison.Controllers.Where(compared => compared.IsBaseline)];
        if (_own is null || IsStill || baselines.Count == 0)
        {
            return null;
        }

        foreach (ComparedController baseline in baselines)
        {
            List<string> won = baseline.Score is { } score
                ? [.. Measures.Where(each => each.Of(score) < (1 - Draw) * each.Of(_own)).Select(each => each.Name)]
                : [];
            if (won.Count > 0)
            {
                double cost = baseline.Run.Cost;
                string price = cost > (1 + Gap) * _own.Cost ? $", for {Change(cost, _own.Cost, "cost")}" : "";
                wins.Add($"{baseline.Label} on {List(won)}{price}");
            }
        }

        return wins.Count == 0
            ? "No baseline wins by 1 % or more on any of these figures."
            : $"Where a baseline wins: {string.Join("; ", wins)}.";
    }

    private string? Tuning()
    {
        var sentences = new List<string>();
        if (comparison[Role.Leqg]?.SteadyState is LeqgBaseline leqg)
        {
            (string theta, string breakdown) = (MeasuredFormat.Number(leqg.Theta), MeasuredFormat.Number(leqg.BreakdownTheta));
            sentences.Add($"LEQG has theta = {theta}, and breaks down at {breakdown}.");
        }

        if (comparison[Role.ScaledLqr]?.SteadyState is ScaledLqrBaseline scaled)
        {
            sentences.Add(scaled.ReachesCost
                ? $"Scaled LQR has Q × {MeasuredFormat.Number(scaled.Scale)}, to cost as much as this design."
                : "Scaled LQR is as stiff as LQR gets: no scale of Q costs as much as this design.");
        }

        return sentences.Count == 0 || IsStill ? null : string.Join(' ', sentences);
    }

    private string? Limits()
    {
        if (comparison.File.Robot is null || IsStill)
        {
            return null;
        }

        string? saturated = Counts("Saturated steps", flight => flight.SaturatedSteps);
        string? beyond = Counts("Steps with a state beyond its limit", flight => flight.StateLimitSteps);
        return saturated is null && beyond is null
            ? "No input saturated, and no state passed its limit."
            : $"{saturated ?? "No input saturated."} {beyond ?? "No state passed its limit."}";
    }

    private string? Counts(string title, Func<SimulatedRun, long> count)
    {
        string counts = string.Join("; ", comparison.Controllers
            .Where(compared => count(compared.Run) > 0)
            .Select(compared => $"{compared.Label} {MeasuredFormat.Whole(count(compared.Run))}"));
        return counts.Length == 0 ? null : $"{title}: {counts}.";
    }

    private IEnumerable<string> Caveats()
    {
        foreach (ComparedController lost in comparison.Controllers.Skip(1).Where(compared => compared.Run.HasDiverged))
        {
            string who = lost.IsBaseline ? $"The baseline {lost.Label}" : "The law in doubles";
            yield return $"{who} diverged after {Format.Count(lost.Run.Steps, "step")}.";
        }

        if (comparison.Budgets.Count > 1)
        {
            yield return "The risk here is the whole risk. 'risklqr design' shows how each budget fares.";
        }

        ComparedController ideal = comparison[Role.Risk]!;
        if (_own is null || ideal.Score is not { } unrounded)
        {
            yield break;
        }

        double fromTheory =
            Math.Max(Mismatch(unrounded.Cost, ideal.ExactCost), Mismatch(unrounded.Risk, ideal.ExactRisk));
        if (fromTheory > Gap)
        {
            yield return ideal.Run.SaturatedSteps > 0
                ? "The exact figures leave saturation out, so the measured ones differ."
                : comparison is { Design: not null, StartsAtZero: false }
                ? "The exact figures leave the start from --x0 out, so the measured ones differ."
                : "The run is too short for its figures to reach the exact ones. Try more --steps.";
        }

        double fromRounding = Math.Max(Mismatch(_own.Cost, unrounded.Cost), Mismatch(_own.Risk, unrounded.Risk));
        if (fromRounding > Gap && comparison.Subject.Run.StateLimitSteps == 0)
        {
            yield return "The firmware differs from the law in doubles, because its sensors and outputs move in whole "
                + "counts. Finer ones would close the gap.";
        }
    }
}
