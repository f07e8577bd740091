using RiskLqr.Shared;

namespace RiskLqr.Firmware;

/// <summary>The one way to the motors. It is open only while the supervisor is armed.</summary>
internal sealed class Gate
{
    private const int Full = OutputBinding.FullDuty;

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
            // The dead band is added to every command but zero.
            OutputBinding output = _outputs[i];
            int command = commands[i];
            switch (output.Kind)
            {
                case OutputKind.Pulse:
                    duties[channel++] = command;
                    break;
                case OutputKind.FastDecayBridge:
                    duties[channel++] = command > 0 ? output.DeadBand + command : 0;
                    duties[channel++] = command < 0 ? output.DeadBand - command : 0;
                    break;
                case OutputKind.SlowDecayBridge:
                    duties[channel++] = command < 0 ? Full - output.DeadBand + command : Full;
                    duties[channel++] = command > 0 ? Full - output.DeadBand - command : Full;
                    break;
                case OutputKind.OneWay:
                    duties[channel++] = command > 0 ? output.DeadBand + command : 0;
                    break;
                case OutputKind.DirectionBridge:
                    duties[channel++] = command == 0 ? 0 : output.DeadBand + (command < 0 ? -command : command);
                    duties[channel++] = command < 0 ? 0 : Full;
                    if (output.PinC != Wiring.NoPin)
                    {
                        duties[channel++] = command < 0 ? Full : 0;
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
