using RiskLqr.Shared;

namespace RiskLqr.Compiler;

/// <summary>A measurement: value = <see cref="Scale"/> × raw + <see cref="Offset"/>.</summary>
internal sealed record Sensor(string Name, SensorKind Kind)
{
    public string Unit { get; init; } = "";

    /// <summary>A and B for an encoder, data and clock for I2C, one for an ADC, none for the link.</summary>
    public IReadOnlyList<int> Pins { get; init; } = [];

    /// <summary>Units per count; may be negative. Only a link sensor may leave it to the compiler.</summary>
    public double? Scale { get; init; }

    public double Offset { get; init; }

    /// <summary>The plausible values. By default, twice as wide as what states within their limits give.</summary>
    public Interval? Range { get; init; }

    /// <summary>
    /// The largest plausible change from one tick to the next, in units. By default 16383 counts for an encoder, which
    /// is half the jump that its driver can misread, and otherwise any.
    /// </summary>
    public double? MaxStep { get; init; }

    /// <summary>
    /// Implausible readings in a row that are replaced by the last good one. By default 1 for an encoder, whose
    /// driver can misread once, and otherwise 0.
    /// </summary>
    public int? Glitches { get; init; }

    /// <summary>Armed seconds without any change after which the sensor counts as stuck. By default, never.</summary>
    public double? StuckAfter { get; init; }

    /// <summary>The name of a bridge. If given, only time in which that is driven hard counts as stuck.</summary>
    public string? DrivenBy { get; init; }

    /// <summary>The measurement is the change of value per second. The scale is still that of one count.</summary>
    public bool IsSpeed { get; init; }

    /// <summary>The design takes this sensor for a speed, but it gives its count.</summary>
    public bool IsCountTakenForSpeed { get; init; }

    /// <summary>The measurement counts from where the sensor stood when the board armed.</summary>
    public bool IsZeroWhileDisarmed { get; init; }

    /// <summary>The variance of its noise, where the design file states one.</summary>
    public double? Noise { get; init; }

    /// <summary>The filter follows what is left of its offset after that was measured at rest.</summary>
    public bool TracksOffset { get; init; }

    /// <summary>Set for an I2C sensor, and for no other.</summary>
    public I2cSource? I2c { get; init; }

    /// <summary>For an autopilot's sensor, its place in <see cref="AutopilotSettings.SensorChannels"/>.</summary>
    public int? AutopilotChannel { get; init; }
}
