using RiskLqr.Design;

namespace RiskLqr.Simulation;

/// <summary>The disturbances and the sensor noise that a seed stands for, in every kind of simulation.</summary>
internal sealed class Noise(DesignProblem problem, ulong seed)
{
    private readonly DisturbanceSampler _disturbance = problem.Disturbance.CreateSampler(seed, stream: 0);
    private readonly DisturbanceSampler? _sensors = problem.Measurement?.CreateSampler(seed, stream: 1);

    public void NextDisturbance(Span<double> w) => _disturbance.Next(w);

    public void NextSensorNoise(Span<double> v) => _sensors?.Next(v);
}
