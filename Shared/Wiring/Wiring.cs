namespace RiskLqr.Shared;

/// <summary>All that is connected to the board.</summary>
internal sealed class Wiring
{
    public const int NoPin = -1;

    public readonly SensorBinding[] Sensors;
    public readonly OutputBinding[] Outputs;

    /// <summary>Every output's pins in order, from A. Arrays of duties follow this order.</summary>
    public readonly PwmBinding[] Channels;

    public Chip Chip;
    public I2cBus[] I2cBuses = new I2cBus[0];
    public I2cBinding[] I2cDevices = new I2cBinding[0];
    public AutopilotBinding? Autopilot;

    /// <summary>High while armed.</summary>
    public int EnablePin = NoPin;

    /// <summary>Toggled by every tick, armed or not.</summary>
    public int HeartbeatPin = NoPin;

    /// <summary>Pulled up; the switch is on while it holds the pin low, so a broken wire reads as off.</summary>
    public int ArmSwitchPin = NoPin;

    /// <summary>Pulled up; a closed contact holds it low, so a broken wire reads as a stop.</summary>
    public int EmergencyStopPin = NoPin;

    public Wiring(SensorBinding[] sensors, OutputBinding[] outputs)
    {
        Sensors = sensors;
        Outputs = outputs;
        Channels = AssignChannels(outputs);
    }

    /// <summary>Whether pins that were set up for <paramref name="other"/> serve this wiring as they are.</summary>
    public bool HasSamePinsAs(Wiring other) => PinSetup() == other.PinSetup();

    public bool UsesPins() => !HasSamePinsAs(new Wiring(new SensorBinding[0], new OutputBinding[0]));

    /// <summary>The vendor's drivers allocate whenever they read an encoder, a switch or an I2C device.</summary>
    public bool LeavesGarbage()
    {
        bool allocates = ArmSwitchPin != NoPin || EmergencyStopPin != NoPin || I2cDevices.Length != 0;
        foreach (SensorBinding sensor in Sensors)
        {
            allocates |= sensor.Kind == SensorKind.Encoder;
        }

        return allocates;
    }

    public int[] SafeDuties()
    {
        int[] duties = new int[Channels.Length];
        for (int i = 0; i < duties.Length; i++)
        {
            duties[i] = Channels[i].SafeDuty;
        }

        return duties;
    }

    private string PinSetup()
    {
        string setup = EnablePin + "," + HeartbeatPin + "," + ArmSwitchPin + "," + EmergencyStopPin;
        for (int i = 0; i < Sensors.Length; i++)
        {
            if (Sensors[i].Kind != SensorKind.Link && Sensors[i].Kind != SensorKind.Autopilot)
            {
                setup += ";" + i + "," + Sensors[i].PinA + "," + Sensors[i].PinB;
                setup += Sensors[i].IsSpeed ? "s" : "";
            }
        }

        foreach (I2cBinding device in I2cDevices)
        {
            I2cBus bus = I2cBuses[device.Bus];
            setup += "@" + device.Address + "," + device.Bus + "," + bus.DataPin + "," + bus.ClockPin + "," + bus.Hertz;
        }

        if (Autopilot != null)
        {
            setup += "#" + Autopilot.TransmitPin + "," + Autopilot.ReceivePin + "," + Autopilot.BaudRate;
        }

        foreach (PwmBinding channel in Channels)
        {
            setup += "/" + channel.Pin + "," + channel.Number + "," + channel.Hertz + "," + channel.SafeDuty;
        }

        return setup;
    }

    private static PwmBinding[] AssignChannels(OutputBinding[] outputs)
    {
        int count = 0;
        foreach (OutputBinding output in outputs)
        {
            count += output.ChannelCount;
        }

        var channels = new PwmBinding[count];
        int next = 0;
        int number = 0;
        int hertz = 0;
        foreach (OutputBinding output in outputs)
        {
            if (number % 2 == 1 && output.ChannelCount != 0 && hertz != output.Hertz)
            {
                number++;
            }

            for (int i = 0; i < output.ChannelCount; i++)
            {
                bool isPwm = i == 0 || output.Kind != OutputKind.DirectionBridge;
                channels[next++] = new PwmBinding(output, output.PinAt(i), isPwm ? ++number : PwmBinding.DirectionPin);
                hertz = output.Hertz;
            }
        }

        return channels;
    }
}
