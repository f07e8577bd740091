namespace RiskLqr.Shared;

/// <summary>All that the board knows of an I2C device: how to tell it, start it and read it.</summary>
internal sealed class I2cBinding
{
    public const int MaxCount = 8;
    public const int MinAddress = 0x08;
    public const int MaxAddress = 0x77;
    public const int MaxIdentities = 16;
    public const int MaxWrites = 32;
    public const int MaxBurstBytes = 32;

    /// <summary>How long after a fault a device is started again.</summary>
    public const int RetryMicros = 500000;

    /// <summary>An index into <see cref="Wiring.I2cBuses"/>.</summary>
    public int Bus;
    public int Address;

    /// <summary>Must hold one of the <see cref="Identities"/>. With none of those, it is not read.</summary>
    public int IdentityRegister;
    public int[] Identities = new int[0];
    public I2cWrite[] StartWrites = new I2cWrite[0];

    /// <summary>Every tick reads <see cref="BurstBytes"/> from this register on, in one transfer.</summary>
    public int BurstRegister;
    public int BurstBytes;

    /// <summary>
    /// A device that is awake never sends the same burst this many times more, nor one in which each pair of bytes,
    /// high byte first, is <see cref="AsleepWord"/>. With 0, neither is checked.
    /// </summary>
    public int FrozenTicks;
    public int AsleepWord;

    /// <summary>A burst is valid if its byte at this place, masked, has this value. A mask of 0 accepts any.</summary>
    public int StatusAt;
    public int StatusMask;
    public int StatusValue;

    /// <summary>How many failed transfers in a row pass with the readings held.</summary>
    public int Glitches;
}

/// <summary>One step of a device's start.</summary>
internal sealed class I2cWrite
{
    public const int WholeByte = 255;

    public int Register;
    public int Value;

    /// <summary>The bits to change. Unless that is all of them, the register is read first.</summary>
    public int Mask = WholeByte;

    /// <summary>Whole ticks without a transfer that follow.</summary>
    public int WaitTicks;
}
