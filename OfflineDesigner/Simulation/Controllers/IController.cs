using RiskLqr.Identification;
using RiskLqr.Shared;

namespace RiskLqr.Simulation;

/// <summary>Whatever closes the loop in a <see cref="SimulatedRun"/>. It allocates nothing while it controls.</summary>
internal interface IController
{
    /// <summary>Chooses the inputs that the plant will get, and says which limits were met.</summary>
    /// <param name="measurements">y, in physical units.</param>
    Saturation Control(ReadOnlySpan<double> measurements, Span<double> inputs);

    /// <summary>The step that it has just taken on these measurements, as a board would log it.</summary>
    ControlStep Describe(ReadOnlySpan<double> measurements);

    /// <summary>Forgets all that it has seen, for another run over a horizon.</summary>
    void Restart();
}

/// <summary>What a controller read, made of it and asked for, in physical units.</summary>
/// <param name="Estimate">Of the plant's own states.</param>
/// <param name="Inputs">After every limit.</param>
internal sealed record ControlStep(double[] Measurements, double[] Estimate, double[] Inputs);
