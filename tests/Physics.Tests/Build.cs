namespace RiskLqr.Physics.Tests;

/// <summary>How the robot that was built differs from its design file. The controller knows of none of this.</summary>
/// <param name="Mass">A factor on every mass and inertia.</param>
internal sealed record Build(double Mass)
{
    /// <summary>Of the body's centre of mass, in metres from where the design has it.</summary>
    public double CentreAhead { get; init; } = 0.001;

    public double GyroOffsetDegreesPerSecond { get; init; } = -18;

    /// <summary>What the offset gains in each minute, as the chip warms.</summary>
    public double GyroDriftDegreesPerSecond { get; init; } = 0.5;

    public double AccelerometerOffsetG { get; init; } = 0.02;

    /// <summary>From a pin to its motor. It stands for the time that a slow board needs to finish its tick.</summary>
    public int DelayMilliseconds { get; init; } = 5;

    public double SupplyVolts { get; init; } = 11.1;

    /// <summary>From one flank of the gears to the other, at the wheel.</summary>
    public double BacklashDegrees { get; init; } = 1;
}
