namespace RiskLqr.Shared;

/// <summary>What to do with a word that starts again after each turn.</summary>
internal enum Turns
{
    None = 0,

    /// <summary>Take the turn that is nearest to <see cref="I2cWord.Centre"/>.</summary>
    Nearest = 1,

    /// <summary>Start in that turn, and count turns from there. It needs less than half a turn in a tick.</summary>
    Counted = 2,
}

/// <summary>Where one sensor's value lies in its device's burst.</summary>
internal sealed class I2cWord
{
    /// <summary>Leaves room to fold a tilt, and to take a difference, within 32 bits.</summary>
    public const int MaxBits = 24;

    /// <summary>An index into <see cref="Wiring.I2cDevices"/>.</summary>
    public int Device;
    public int At;
    public int Bytes;
    public bool IsBigEndian;

    /// <summary>The value is <see cref="Bits"/> bits, with this many below them.</summary>
    public int Shift;
    public int Bits;
    public bool IsSigned;
    public Turns Turns;
    public int Centre;

    /// <summary>
    /// Other than 0, it makes this word a tilt: gravity along a level axis. The word of the same form at
    /// <see cref="UpAt"/> reads this many counts when the robot is upright, and tells that from upside down.
    /// </summary>
    public int Gravity;
    public int UpAt;
}
