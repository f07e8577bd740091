namespace RiskLqr.Shared;

/// <summary>How to measure what a sensor reads at rest, where it should read zero. Values are raw counts.</summary>
internal sealed class RestOffset
{
    /// <summary>The offset is the mean of this many readings in a row.</summary>
    public int Ticks;

    /// <summary>Readings further apart than this mean that the robot moves.</summary>
    public int MaxSpread;

    /// <summary>A mean further from zero than this is a steady movement, or a broken sensor.</summary>
    public int MaxOffset;
}
