namespace RiskLqr.Compiler;

/// <summary>A kind of I2C device, in physical units and seconds: a preset, or a user's own description.</summary>
/// <param name="Address">Where it answers unless a sensor says otherwise.</param>
internal sealed record DeviceTable(string Name, int Address, int BurstRegister, int BurstBytes)
{
    public int IdentityRegister { get; init; }

    /// <summary>Empty for a device that cannot be asked what it is.</summary>
    public IReadOnlyList<int> Identities { get; init; } = [];

    public IReadOnlyList<StartWrite> Start { get; init; } = [];

    /// <summary>Seconds without any change after which it counts as asleep. Null if it may be that quiet.</summary>
    public double? FrozenAfter { get; init; }

    /// <summary>What each pair of bytes holds, high byte first, after a reset.</summary>
    public int AsleepWord { get; init; }

    /// <summary>The bits in a burst that say that it is valid.</summary>
    public (int At, int Mask, int Value) Status { get; init; }

    public required IReadOnlyDictionary<string, DeviceChannel> Channels { get; init; }
}

/// <param name="Wait">Seconds that the device needs afterwards.</param>
/// <param name="Mask">The bits to change.</param>
internal sealed record StartWrite(int Register, int Value, double Wait = 0, int Mask = 0xFF);

/// <summary>One quantity in a device's burst.</summary>
/// <param name="At">Its first byte, from 0.</param>
/// <param name="Scale">Units per count.</param>
internal sealed record DeviceChannel(int At, double Scale, string Unit)
{
    public int Bytes { get; init; } = 2;

    public bool IsBigEndian { get; init; } = true;

    public int Bits { get; init; } = 16;

    /// <summary>How many bits lie below the value.</summary>
    public int Shift { get; init; }

    public bool IsSigned { get; init; } = true;

    /// <summary>An angle, which starts again after each turn.</summary>
    public bool Wraps { get; init; }

    /// <summary>The variance of its noise, without that of rounding to counts.</summary>
    public double Noise { get; init; }

    /// <summary>For a rate that is zero at rest: the largest offset that it may show there.</summary>
    public double? RestOffset { get; init; }

    /// <summary>For a tilt: the accelerometer's axis that points up, and what it then reads in counts.</summary>
    public (int At, int Gravity)? Up { get; init; }
}

/// <summary>The device and the channel that an I2C sensor reads. Its bus is given by the sensor's pins.</summary>
internal sealed record I2cSource(DeviceTable Device, int Address, int Hertz, DeviceChannel Channel);
