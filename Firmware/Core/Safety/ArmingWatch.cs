using RiskLqr.Shared;

namespace RiskLqr.Firmware;

/// <summary>
/// Blocks arming until the robot has been within its <see cref="ArmingWindow"/> for a moment, so that one which only
/// swings through it is not armed. It also keeps a switch that was turned on waiting for that, if the design asks.
/// </summary>
internal sealed class ArmingWatch(ArmingWindow window, int periodMicros)
{
    private const int StayMicros = 250000;

    /// <summary>What passes by itself while a fallen robot is picked up. Any other blocker ends a wait.</summary>
    private const Reasons WhileLifted =
        Reasons.FarFromSetpoint | Reasons.StateLimit | Reasons.ImplausibleSensor | Reasons.Settling;

    private readonly int _stayTicks = StayTicks(periodMicros);
    private int _ticksWithin;
    private int _waitTicksLeft;
    private int _epoch;

    public static int StayTicks(int periodMicros) => (StayMicros + periodMicros - 1) / periodMicros;

    /// <summary>The setpoint of a board that is not armed is at zero counts.</summary>
    public Reasons Check(int[] estimate, bool isArmed)
    {
        if (isArmed)
        {
            _ticksWithin = 0;
            return Reasons.None;
        }

        int[] distances = window.Distances;
        for (int i = 0; i < distances.Length; i++)
        {
            if (estimate[i] > distances[i] || estimate[i] < -distances[i])
            {
                _ticksWithin = 0;
                return Reasons.FarFromSetpoint;
            }
        }

        return _ticksWithin == _stayTicks || ++_ticksWithin == _stayTicks ? Reasons.None : Reasons.FarFromSetpoint;
    }

    /// <summary>For a switch that has just been turned on deliberately.</summary>
    public void BeginWait(Supervisor supervisor)
    {
        _waitTicksLeft = window.SwitchWaitTicks;
        _epoch = supervisor.Epoch;
    }

    /// <summary>Arms once nothing blocks it, and returns whether the switch is still waiting.</summary>
    public bool Wait(bool isSwitchOn, Supervisor supervisor)
    {
        // Every stop and every fault moves the epoch on.
        if (_waitTicksLeft == 0 || !isSwitchOn || supervisor.State != ArmState.Disarmed || supervisor.Epoch != _epoch
            || (supervisor.Conditions & ~WhileLifted) != Reasons.None)
        {
            _waitTicksLeft = 0;
            return false;
        }

        _waitTicksLeft--;
        supervisor.Raise(SupervisorEvent.SwitchOn);
        _waitTicksLeft = supervisor.IsArmed ? 0 : _waitTicksLeft;
        return _waitTicksLeft != 0;
    }
}
