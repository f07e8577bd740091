using RiskLqr.Shared;

namespace RiskLqr.Compiler;

internal static class ArmingWindowBuilder
{
    /// <summary>Null if the robot may be armed anywhere within its limits.</summary>
    public static ArmingWindow? Build(Safety safety, IReadOnlyList<FixedSignal> states, double sampleTime) =>
        safety.ArmWithin is not { } distances ? null : new ArmingWindow(
            [.. distances.Select((distance, i) => Scale.Saturate(Math.Floor(distance / states[i].Scale.Step)))],
            safety.ArmSwitchWait is { } seconds ? WiringBuilder.Ticks(seconds, sampleTime) : 0);
}
