namespace RiskLqr.Firmware;

/// <summary>
/// Turns the level of the arm switch into deliberate acts. It arms only when it closes after having been open for a
/// while, and only at that moment: a switch left on, or a wire that opens briefly, arms nothing.
/// </summary>
internal sealed class ArmSwitch(int periodMicros)
{
    private const int OffMicros = 500000;
    private const int BounceMicros = 50000;

    /// <summary>Closed, and past its bounce. Only this class writes it.</summary>
    public bool IsOn;

    private readonly int _offTicksNeeded = (OffMicros + periodMicros - 1) / periodMicros;
    private readonly int _onTicksNeeded = (BounceMicros + periodMicros - 1) / periodMicros;
    private int _offTicks;
    private int _onTicks;
    private bool _wasSeenOff;

    /// <summary>Returns whether the switch was turned on deliberately at this moment.</summary>
    public bool Sample(bool isClosed, Supervisor supervisor)
    {
        if (isClosed)
        {
            _offTicks = 0;
            IsOn = IsOn || ++_onTicks == _onTicksNeeded;
            if (IsOn && _wasSeenOff)
            {
                _wasSeenOff = false;
                supervisor.Raise(SupervisorEvent.SwitchOn);
                return true;
            }

            return false;
        }

        if (IsOn)
        {
            IsOn = false;
            supervisor.Raise(SupervisorEvent.SwitchOff);
        }

        _onTicks = 0;
        _wasSeenOff = _wasSeenOff || ++_offTicks == _offTicksNeeded;
        return false;
    }
}
