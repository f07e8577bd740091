using RiskLqr.Firmware;
using RiskLqr.Shared;
using RiskLqr.Simulation;

namespace RiskLqr.BoardLink;

/// <summary>
/// Puts a virtual autopilot between a board and its simulated robot, with a pilot who engages once for each run, when
/// the board is ready, and leaves the mode when the run ends. Until it is given a robot, its line is silent.
/// </summary>
internal sealed class VirtualAircraft(AutopilotKind kind) : ILinkPort
{
    private const int PilotsPauseMicros = 600000;

    /// <summary>Where it hovers, in mm from the autopilot's origin.</summary>
    private static readonly int[] Place = [340000, -1250000, -12000, 0, 0, 0];

    private VirtualAutopilot? _autopilot;
    private Gains? _gains;
    private long _readyMicros;
    private bool _hasEngaged;

    /// <summary>Whether a host is following the board, as it does during a run.</summary>
    public bool IsRunWanted { get; set; }

    /// <summary>Whether the board has only to wait, and will then be engaged.</summary>
    public bool IsPilotReady => _autopilot is not null && IsRunWanted && !_hasEngaged;

    /// <param name="gains">Null if no simulated robot fits the board's gains.</param>
    public void Attach(Gains? gains)
    {
        (_gains, _hasEngaged) = (gains, false);
        _autopilot = gains?.Wiring.Autopilot is { } binding
            ? new VirtualAutopilot(kind, gains.PeriodMicros / 1e6, Math.Max(1, binding.SystemId))
            : null;
    }

    public void BeforeTick(SimulatedRobot robot, Supervisor supervisor)
    {
        if (_autopilot is null)
        {
            return;
        }

        _readyMicros = supervisor.Blockers == Reasons.NotEngaged ? _readyMicros + _gains!.PeriodMicros : 0;
        if (!IsRunWanted)
        {
            _autopilot.Disengage();
            _hasEngaged = false;
        }
        else if (!_hasEngaged && _readyMicros > PilotsPauseMicros)
        {
            _autopilot.TryEngage();
        }

        _hasEngaged |= IsRunWanted && _autopilot.IsEngaged && supervisor.Blockers != Reasons.NotEngaged;
        int[] sensors = _gains!.Wiring.Autopilot!.Sensors;
        _autopilot.Talk([.. sensors.Select((sensor, i) => Place[i] + (sensor < 0 ? 0 : robot.Readings[sensor]))]);
    }

    public void AfterTick(SimulatedRobot robot)
    {
        _autopilot?.Listen();
        _autopilot?.Acceleration.AsSpan(0, robot.Accelerations.Length).CopyTo(robot.Accelerations);
    }

    public int Read(byte[] buffer, int offset, int count) => _autopilot?.Read(buffer, offset, count) ?? 0;

    public int Write(byte[] buffer, int offset, int count) => _autopilot?.Write(buffer, offset, count) ?? count;
}
