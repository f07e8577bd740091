using RiskLqr.Shared;

namespace RiskLqr.Simulation;

/// <summary>Whatever closes the loop in a <see cref="SimulatedRun"/>. It allocates nothing while it controls.</summary>
internal interface IController
{
    /// <summary>Where a board would first have disarmed, or null. The controller goes on.</summary>
    Disarming? Disarming { get; }

    /// <summary>
    /// Begins a run. The first step takes this state for its estimate, as a board does that has watched the robot
    /// before it is armed.
    /// </summary>
    /// <param name="state">The plant's state. Empty stands for zero.</param>
    void Start(ReadOnlySpan<double> state);

    /// <summary>Chooses the inputs that the plant will get, and says which limits were met.</summary>
    /// <param name="values">The true value of each measurement, in physical units.</param>
    /// <param name="noise">What the sensors add to those; empty if nothing.</param>
    Saturation Control(ReadOnlySpan<double> values, ReadOnlySpan<double> noise, Span<double> inputs);

    /// <summary>The step that it has just taken, as a board would log it.</summary>
    ControlStep Describe();
}

/// <summary>What a controller read, made of it and asked for, in physical units.</summary>
/// <param name="Estimate">Of the plant's own states.</param>
/// <param name="Inputs">After every limit.</param>
internal sealed record ControlStep(double[] Measurements, double[] Estimate, double[] Inputs);

/// <summary>When and why a board would disarm.</summary>
/// <param name="After">The steps that it ran before.</param>
/// <param name="Signal">The name of the state or the sensor at fault.</param>
internal sealed record Disarming(long After, Reasons Reason, string Signal);
