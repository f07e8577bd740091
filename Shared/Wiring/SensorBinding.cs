namespace RiskLqr.Shared;

internal enum SensorKind
{
    Link = 0,
    Encoder = 1,
    Adc = 2,
    I2c = 3,
    Autopilot = 4,
}

/// <summary>Where one raw reading comes from, and which readings to believe. All values are raw counts.</summary>
internal sealed class SensorBinding
{
    public SensorKind Kind;
    public int PinA = Wiring.NoPin;
    public int PinB = Wiring.NoPin;

    /// <summary>The plausible readings, ends included. The overflow proof rests on this range.</summary>
    public int Min;
    public int Max;

    /// <summary>The largest plausible change in one tick; 0 allows any.</summary>
    public int MaxStep;

    /// <summary>How many implausible readings in a row are replaced by the last good one.</summary>
    public int Glitches;

    /// <summary>Armed ticks without a change after which the sensor counts as stuck; 0 never.</summary>
    public int StuckTicks;

    /// <summary>The output that must be driving for an unchanged reading to count, or -1 if it always counts.</summary>
    public int DrivenBy = -1;

    /// <summary>
    /// Whether a positive command to that output makes the count rise (1) or fall (−1); 0 if unknown.
    /// </summary>
    public int Direction;

    /// <summary>The reading is how far the raw value has moved in one tick.</summary>
    public bool IsSpeed;

    /// <summary>The reading counts from where the sensor stood when the board armed.</summary>
    public bool IsZeroWhileDisarmed;
    public RestOffset? RestOffset;

    /// <summary>Set for an I2C sensor, and for no other.</summary>
    public I2cWord? Word;

    /// <summary>Whether the reading is anything other than the raw value that a pin or the link gives.</summary>
    public bool IsConditioned => IsSpeed || IsZeroWhileDisarmed || RestOffset != null || Word != null;
}
