using RiskLqr.Shared;

namespace RiskLqr.BoardLink;

/// <summary>
/// The faults of a robot with an autopilot. After each, the board must ask for zero acceleration and then fall silent,
/// because only silence makes an autopilot take over.
/// </summary>
internal static class AutopilotScenarios
{
    private const int HeartbeatTimeoutMicros = 3500000;
    private const int LevellingTicks = 5;

    public static IEnumerable<(string Name, Func<Lockstep, string> Run)> For(Gains gains) =>
        gains.Wiring.Autopilot is null ? [] :
        [
            ("stale position", bench => HandBack(
                bench, TestEvents.KeepAlive, gains.SensorTimeoutTicks + 1, Reasons.NoPosition)),
            ("jump of the position", bench => HandBack(
                bench, Lockstep.Alive | TestEvents.PositionJump, 1, Reasons.PositionJump)),
            ("silent autopilot", bench => HandBack(
                bench,
                Lockstep.Alive | TestEvents.NoAutopilotHeartbeat,
                HeartbeatTimeoutMicros / gains.PeriodMicros,
                Reasons.AutopilotSilent)),
        ];

    public static string NeedsNoPc(Lockstep bench)
    {
        int steps = bench.Gains.LinkTimeoutTicks + 2;
        FaultScenarios.SkipIfTooLong(steps);
        FaultScenarios.Start(bench);
        return FaultScenarios.Provoke(steps, Reasons.LinkLoss, _ => bench.Step(TestEvents.Measured)) is null
            ? $"Ran on for {FaultScenarios.Ticks(steps)} without a keep-alive, as it needs no PC."
            : throw CaseEnd.Failure("The board stopped for want of a PC, though the autopilot had armed it.");
    }

    private static string HandBack(Lockstep bench, TestEvents trouble, int maxSteps, Reasons expected)
    {
        FaultScenarios.SkipIfTooLong(maxSteps);
        FaultScenarios.Start(bench);
        int steps = FaultScenarios.Provoke(maxSteps, expected, _ => bench.Step(trouble))
            ?? throw FaultScenarios.NoStop(FaultScenarios.Ticks(maxSteps));

        // Every step checks that a board which is not armed has left no acceleration standing.
        for (int step = 0; step < 4 * LevellingTicks; step++)
        {
            bench.Step();
            if (step >= LevellingTicks && bench.HasSentSetpoint)
            {
                throw CaseEnd.Failure("The board goes on sending setpoints, so the autopilot would never take over.");
            }
        }

        return FaultScenarios.Latched(bench, $"Levelled and fell silent after {FaultScenarios.Ticks(steps)}");
    }
}
