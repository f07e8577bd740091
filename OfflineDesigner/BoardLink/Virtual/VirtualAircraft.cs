using RiskLqr.Firmware;
using RiskLqr.Shared;
using RiskLqr.Simulation;

namespace RiskLqr.BoardLink;

/// <summary>
/// Puts a virtual autopilot between a board and its simulated robot, with a pilot who engages once for each run, when
/// the board is ready, and leaves the mode when the run ends.
/// </summary>
internal sealed class VirtualAircraft(Gains gains, AutopilotKind kind)
{
    private const int PilotsPauseMicros = 600000;

    /// <summary>Where it hovers, in mm from the autopilot's origin.</summary>
    private static readonly int[] Place = [340000, -1250000, -12000, 0, 0, 0];

    private readonly int[] _sensors = gains.Wiring.Autopilot!.Sensors;
    private long _readyMicros;
    private bool _hasEngaged;

    public VirtualAutopilot Autopilot { get; } =
        new(kind, gains.PeriodMicros / 1e6, Math.Max(1, gains.Wiring.Autopilot!.SystemId));

    public void BeforeTick(SimulatedRobot robot, Supervisor supervisor, bool isRunWanted)
    {
        _readyMicros = supervisor.Blockers == Reasons.NotEngaged ? _readyMicros + gains.PeriodMicros : 0;
        if (!isRunWanted)
        {
            Autopilot.Disengage();
            _hasEngaged = false;
        }
        else if (!_hasEngaged && _readyMicros > PilotsPauseMicros)
        {
            _hasEngaged = Autopilot.TryEngage();
        }

        Autopilot.Talk([.. _sensors.Select((sensor, i) => Place[i] + (sensor < 0 ? 0 : robot.Readings[sensor]))]);
    }
}
