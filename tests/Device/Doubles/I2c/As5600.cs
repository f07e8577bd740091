namespace RiskLqr.Device.Doubles;

/// <summary>The AS5600, which reads the angle of a magnet in 12 bits. It needs no start, and has no identity.</summary>
internal sealed class As5600 : RegisterChip
{
    private const int Status = 0x0B, RawAngle = 0x0C, Angle = 0x0E, Hysteresis = 10;

    /// <summary>The magnet's true angle, in turns.</summary>
    public double Turns { get; set; }

    public bool HasMagnet { get; set; } = true;

    protected override void LoadDefaults()
    {
        // Every register starts at zero.
    }

    protected override void Sample(long micros)
    {
        // Without a magnet the angle is noise. Far enough above zero, truncating rounds down.
        long counts = HasMagnet ? (long)((Turns + 1_000_000) * 4096) : (long)(1000 * Noise());
        int raw = (int)(counts & 4095);
        Registers[Status] = (byte)(HasMagnet ? 0x27 : 0x13);
        PutWord(RawAngle, raw, true);
        PutWord(Angle, raw < Hysteresis ? 4095 : raw, true);
    }
}
