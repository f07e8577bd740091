namespace RiskLqr.Shared;

internal enum OutputKind
{
    /// <summary>RC or ESC pulses on one pin. The command is the duty.</summary>
    Pulse = 0,

    /// <summary>A two-input H-bridge that coasts between pulses. The command is a signed duty.</summary>
    FastDecayBridge = 1,

    /// <summary>A two-input H-bridge that brakes between pulses, which keeps voltage linear in the command.</summary>
    SlowDecayBridge = 2,

    /// <summary>PWM on one pin, for what is driven one way only. The command is a duty.</summary>
    OneWay = 3,

    /// <summary>
    /// An H-bridge with its PWM on pin A. The command is a signed duty. Pin B is high unless that is negative; pin C,
    /// if there is one, is high if it is.
    /// </summary>
    DirectionBridge = 4,

    /// <summary>An acceleration that an autopilot is asked for. The command is in mm/s², and it has no pin.</summary>
    Autopilot = 5,
}

/// <summary>
/// One motor or servo. Duties are in steps of 1/<see cref="FullDuty"/>, as the PWM driver takes them.
/// </summary>
internal sealed class OutputBinding
{
    public const int FullDuty = 10000;

    public OutputKind Kind;
    public int PinA = Wiring.NoPin;
    public int PinB = Wiring.NoPin;
    public int PinC = Wiring.NoPin;
    public int Hertz;

    /// <summary>The duty on each of its pins while disarmed.</summary>
    public int SafeDuty;

    /// <summary>Added to the size of a motor's command unless that is zero.</summary>
    public int DeadBand;

    /// <summary>The commands that it can follow, ends included: the limits of its row in the mixer.</summary>
    public int Min;
    public int Max;

    /// <summary>How many pins it has, and so how many entries in an array of duties.</summary>
    public int ChannelCount => Kind == OutputKind.Autopilot ? 0
        : Kind == OutputKind.Pulse || Kind == OutputKind.OneWay ? 1
        : PinC == Wiring.NoPin ? 2 : 3;

    public int PinAt(int index) => index == 0 ? PinA : index == 1 ? PinB : PinC;
}
