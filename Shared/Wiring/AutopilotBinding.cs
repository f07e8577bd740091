namespace RiskLqr.Shared;

/// <summary>A PX4 or ArduPilot autopilot on a UART, and which sensors and outputs are its.</summary>
internal sealed class AutopilotBinding
{
    public const int Tag = 'M' | ('A' << 8) | ('V' << 16) | ('L' << 24);

    /// <summary>x, y and z in mm, then their rates in mm/s.</summary>
    public const int MotionChannels = 6;
    public const int Axes = 3;
    public const int AnySystem = 0;
    public const int MaxSystem = 255;
    public const int MinBaudRate = 9600;
    public const int MaxBaudRate = 3000000;

    /// <summary>PX4 needs more than two setpoints a second, also when one is lost.</summary>
    public const int MaxPeriodMicros = 200000;

    public int TransmitPin;
    public int ReceivePin;
    public int BaudRate;
    public int SystemId;

    /// <summary>The interval at which positions are asked for.</summary>
    public int PositionMicros;

    /// <summary>In mm, how far a position may lie from where the last one and the speed put it.</summary>
    public int MaxJump;

    /// <summary>For each motion channel, the sensor that reads it, or -1.</summary>
    public int[] Sensors = new int[MotionChannels];

    /// <summary>The outputs whose commands are the accelerations, in mm/s².</summary>
    public int NorthOutput;
    public int EastOutput;

    public static AutopilotBinding Read(SectionCursor cursor, Gains gains)
    {
        Wiring wiring = gains.Wiring;
        var binding = new AutopilotBinding
        {
            TransmitPin = cursor.Word(),
            ReceivePin = cursor.Word(),
            BaudRate = cursor.Word(MinBaudRate, MaxBaudRate),
            SystemId = cursor.Word(AnySystem, MaxSystem),
            PositionMicros = cursor.Word(1, MaxPeriodMicros),
            MaxJump = cursor.Word(1, int.MaxValue),
            NorthOutput = cursor.Word(0, wiring.Outputs.Length - 1),
            EastOutput = cursor.Word(0, wiring.Outputs.Length - 1),
        };
        for (int i = 0; i < MotionChannels; i++)
        {
            binding.Sensors[i] = cursor.Word(-1, wiring.Sensors.Length - 1);
        }

        SectionCursor.Require(
            gains.PeriodMicros <= MaxPeriodMicros && wiring.ArmSwitchPin == Wiring.NoPin
                && binding.NorthOutput != binding.EastOutput,
            GainsProblem.ValueOutOfRange);
        return binding;
    }

    /// <summary>
    /// Refuses a wiring unless just its autopilot's sensors and outputs have a channel, and one each.
    /// </summary>
    public static void RequireChannels(Wiring wiring)
    {
        AutopilotBinding? binding = wiring.Autopilot;
        for (int i = 0; i < wiring.Sensors.Length; i++)
        {
            int channels = 0;
            for (int channel = 0; binding != null && channel < MotionChannels; channel++)
            {
                channels += binding.Sensors[channel] == i ? 1 : 0;
            }

            SectionCursor.Require(
                channels == (wiring.Sensors[i].Kind == SensorKind.Autopilot ? 1 : 0), GainsProblem.ValueOutOfRange);
        }

        for (int i = 0; i < wiring.Outputs.Length; i++)
        {
            bool hasChannel = binding != null && (i == binding.NorthOutput || i == binding.EastOutput);
            SectionCursor.Require(
                hasChannel == (wiring.Outputs[i].Kind == OutputKind.Autopilot), GainsProblem.ValueOutOfRange);
        }
    }
}
