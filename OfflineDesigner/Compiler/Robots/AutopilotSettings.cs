namespace RiskLqr.Compiler;

/// <summary>The UART to a PX4 or ArduPilot autopilot, and what to believe of what comes over it.</summary>
internal sealed record AutopilotSettings
{
    /// <summary>Metres, m/s or m/s² per count.</summary>
    public const double Step = 0.001;

    /// <summary>The fields of LOCAL_POSITION_NED, in its order.</summary>
    public static readonly string[] SensorChannels = ["x", "y", "z", "vx", "vy", "vz"];
    public static readonly string[] OutputChannels = ["ax", "ay"];

    /// <summary>The board's pin that sends. By default, one that suits the chip.</summary>
    public int? TransmitPin { get; init; }

    public int? ReceivePin { get; init; }

    public int BaudRate { get; init; } = 115200;

    /// <summary>The autopilot's MAVLink system number. By default the board finds it.</summary>
    public int? SystemId { get; init; }

    /// <summary>In metres, how far a position may lie from where the last one and the speed put it.</summary>
    public double MaxJump { get; init; } = 0.5;
}

/// <summary>An acceleration in m/s² that the autopilot is asked for.</summary>
/// <param name="Axis">0 is north, and 1 is east.</param>
internal sealed record AutopilotOutput(string Name, int Axis) : Output(Name, Hertz: 0)
{
    public static Interval Range => new(-10, 10);
}
