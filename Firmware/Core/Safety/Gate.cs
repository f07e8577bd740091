using RiskLqr.Shared;

namespace RiskLqr.Firmware;

/// <summary>The one way to the motors. It is open only while the supervisor is armed.</summary>
internal sealed class Gate
{
    private readonly Supervisor _supervisor;
    private readonly IPins _pins;
    private readonly Autopilot? _autopilot;
    private readonly OutputBinding[] _outputs;
    private readonly int[] _duties;
    private readonly int[] _safeDuties;
    private bool _isOpen;

    public Gate(Wiring wiring, Supervisor supervisor, IPins pins, Autopilot? autopilot = null)
    {
        _autopilot = autopilot;
        _supervisor = supervisor;
        _pins = pins;
        _outputs = wiring.Outputs;
        _duties = new int[wiring.Channels.Length];
        _safeDuties = wiring.SafeDuties();
    }

    /// <summary>
    /// Does the same work open or closed, so that the timing measured while disarmed holds when armed.
    /// </summary>
    public void Drive(int[] commands)
    {
        int[] duties = _duties;
        int channel = 0;
        for (int i = 0; i < commands.Length; i++)
        {
            OutputBinding output = _outputs[i];
            int command = commands[i];
            if (output.Kind == OutputKind.Pulse)
            {
                duties[channel++] = command;
                continue;
            }

            int forward = command > 0 ? output.DeadBand + command : 0;
            int reverse = command < 0 ? output.DeadBand - command : 0;
            switch (output.Kind)
            {
                case OutputKind.FastDecayBridge:
                    duties[channel++] = forward;
                    duties[channel++] = reverse;
                    break;
                case OutputKind.SlowDecayBridge:
                    duties[channel++] = OutputBinding.FullDuty - reverse;
                    duties[channel++] = OutputBinding.FullDuty - forward;
                    break;
                case OutputKind.OneWay:
                    duties[channel++] = forward;
                    break;
                case OutputKind.DirectionBridge:
                    duties[channel++] = forward + reverse;
                    duties[channel++] = command < 0 ? 0 : OutputBinding.FullDuty;
                    if (output.PinC != Wiring.NoPin)
                    {
                        duties[channel++] = command < 0 ? OutputBinding.FullDuty : 0;
                    }

                    break;
            }
        }

        if (_supervisor.IsArmed)
        {
            _pins.WriteDuties(duties);
            _autopilot?.Steer(commands);
            if (!_isOpen)
            {
                _isOpen = true;
                _pins.SetEnable(true);
            }
        }
        else if (_isOpen)
        {
            Close();
        }
        else
        {
            _pins.WriteDuties(_safeDuties);
            _autopilot?.StandBy();
        }
    }

    /// <summary>Takes every way to stop the motors, even if one throws.</summary>
    public void Close()
    {
        try
        {
            _pins.SetEnable(false);
            _isOpen = false;
        }
        finally
        {
            try
            {
                _pins.WriteDuties(_safeDuties);
            }
            finally
            {
                _autopilot?.Level();
            }
        }
    }
}
