using RiskLqr.Shared;

namespace RiskLqr.Firmware;

/// <summary>
/// Turns the level of the arm switch into deliberate acts. It arms only when it closes after having been open for a
/// while, and only at that moment: a switch left on, or a wire that opens briefly, arms nothing. One open sample
/// disarms. Everything else takes at least two samples, however slow the loop.
/// </summary>
internal sealed class ArmSwitch(int periodMicros)
{
    private const int OffMicros = 500000;
    private const int BounceMicros = 50000;

    /// <summary>Closed, and past its bounce. Only this class writes it.</summary>
    public bool IsOn;

    /// <summary>Whether more samples that agree with <see cref="IsOn"/> would change nothing.</summary>
    public bool IsSettled;

    private readonly int _offTicksNeeded = Samples(OffMicros, periodMicros);
    private readonly int _bounceTicks = Samples(BounceMicros, periodMicros);
    private int _offTicks;
    private int _onTicks;
    private bool _wasSeenOff;

    /// <summary>Whether it opened on a latched fault, which it clears if it stays open.</summary>
    private bool _isClearing;
    private int _epochAtOpening;

    /// <summary>Returns whether the switch was turned on deliberately at this moment.</summary>
    public bool Sample(bool isClosed, Supervisor supervisor)
    {
        if (isClosed)
        {
            _offTicks = 0;
            IsOn = IsOn || ++_onTicks == _bounceTicks;
            IsSettled = IsOn;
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
            _isClearing = supervisor.State == ArmState.Faulted;
            _epochAtOpening = supervisor.Epoch;
            if (!_isClearing)
            {
                supervisor.Raise(SupervisorEvent.SwitchOff);
            }
        }

        _onTicks = 0;
        if (_offTicks < _offTicksNeeded)
        {
            CountOff(supervisor);
        }

        IsSettled = _offTicks == _offTicksNeeded;
        return false;
    }

    private static int Samples(int micros, int periodMicros) =>
        micros > periodMicros ? (micros + periodMicros - 1) / periodMicros : 2;

    private void CountOff(Supervisor supervisor)
    {
        _wasSeenOff |= ++_offTicks == _offTicksNeeded;
        if (_isClearing && _offTicks == _bounceTicks)
        {
            // A stop that came after the switch opened is not the fault that the hand meant.
            _isClearing = false;
            if (supervisor.Epoch == _epochAtOpening)
            {
                supervisor.Raise(SupervisorEvent.SwitchOff);
            }
        }
    }
}
