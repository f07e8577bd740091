using RiskLqr.Compiler;
using RiskLqr.Formats;
using RiskLqr.Messages;
using RiskLqr.Shared;

namespace RiskLqr.Simulation;

/// <summary>What a finished comparison did at the robot's limits, in sentences.</summary>
internal sealed class LimitFindings(Comparison comparison)
{
    private const string OtherModel = "Do not run this design on that plant: design for a model that is closer to it.";

    /// <summary>When and why a board would have stopped the design's run. Null if it would not.</summary>
    public string? Disarming
    {
        get
        {
            if (comparison.Gains is null || comparison.Subject.Run.Disarming is not { After: var after } fault)
            {
                return null;
            }

            string seconds = Format.Number(after * comparison.File.Plant.SampleTime);
            return after == 0
                ? $"The board would not have armed: {Why(fault)}."
                : $"The board would have disarmed after {Format.Count(after, "step")} ({seconds} s): {Why(fault)}.";
        }
    }

    /// <summary>How often each controller met a limit. Null if the design file has none.</summary>
    public string? Counts()
    {
        if (comparison.File.Robot is null)
        {
            return null;
        }

        string? saturated = Counts("Saturated steps", run => run.SaturatedSteps);
        string? beyond = Counts("Steps with a state beyond its limit", run => run.StateLimitSteps);
        return saturated is null && beyond is null
            ? "No input saturated, and no state passed its limit."
            : $"{saturated ?? "No input saturated."} {beyond ?? "No state passed its limit."}";
    }

    /// <summary>What to do about a robot that ran away or would have been stopped.</summary>
    public string? Warning()
    {
        SimulatedRun run = comparison.Subject.Run;
        if (comparison.HasRunAway(comparison.Subject))
        {
            return "The robot ran away. " + (comparison.TruthFile is not null
                ? OtherModel
                : comparison.StartsAtZero
                ? "Do not run this design: widen the input limits, or ask less of the inputs."
                : "It cannot recover from this start: start it closer to zero, or widen the input limits.");
        }

        if (comparison.Subject.IsUnstable)
        {
            return "The loop is unstable. " + OtherModel;
        }

        if (Disarming is null)
        {
            return null;
        }

        // A higher Q asks for more input, which is no help if the inputs have none left to give.
        Disarming fault = run.Disarming!;
        return "The simulation went on where a board would disarm. " + fault.Reason switch
        {
            Reasons.StuckSensor => $"Lengthen the stuck_after of {fault.Signal}.",
            Reasons.ImplausibleSensor => $"Widen the range or the max_step of {fault.Signal}.",
            _ when run.SaturatedSteps >= run.StateLimitSteps =>
                "The inputs saturated at least as often as a state was beyond its limit, so widen their limits first.",
            _ => $"Widen the limit of {fault.Signal}, or raise its weight in Q.",
        };
    }

    private string Why(Disarming fault) => fault.Reason switch
    {
        Reasons.StuckSensor => $"the sensor {fault.Signal} stopped changing",
        Reasons.ImplausibleSensor => $"the sensor {fault.Signal} left its range or jumped",
        _ => $"the estimate of {fault.Signal} passed its limit"
            + (comparison.File.Robot!.States.FirstOrDefault(state => state.Name == fault.Signal) is Signal limited
                ? $" ({$"{DesignWords.Range(limited.Limits)} {limited.Unit}".TrimEnd()})"
                : ""),
    };

    private string? Counts(string title, Func<SimulatedRun, long> count)
    {
        string counts = string.Join("; ", comparison.Rivals.Prepend(comparison.Subject)
            .Where(compared => count(compared.Run) > 0)
            .Select(compared => $"{compared.Label} {MeasuredFormat.Whole(count(compared.Run))}"));
        return counts.Length == 0 ? null : $"{title}: {counts}.";
    }
}
