using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Compiler;
using RiskLqr.Design;

namespace RiskLqr.Simulation.Tests;

/// <summary>The plant x⁺ = x + u + w, whose motion a test can work out by hand.</summary>
internal static class Cart
{
    public static readonly double[,] One = { { 1 } };

    public static Robot Bare { get; } =
        new("cart", [new Signal("x", "m", new Interval(-100, 100))], [new Signal("u", "m", new Interval(-10, 10))]);

    public static Robot With(Output output, double mixer) =>
        Bare with { Outputs = [output], Mixer = Matrix<double>.Build.Dense(1, 1, mixer) };

    public static DesignProblem Problem(Channel? push = null, int delay = 0, double? sensorNoise = null) => new(
        new Plant(One, One, sampleTime: 0.1),
        One,
        One,
        push is null ? null : Disturbance.FromChannels(One, push),
        measurement: sensorNoise is { } variance ? new Measurement(One, new[] { variance }) : null,
        inputDelay: delay);

    public static GainsFile Gains(DesignProblem problem, Robot robot) =>
        GainsCompiler.Compile(Designer.SteadyState(problem, RiskGoal.Mu(0.1)), robot).File;
}
