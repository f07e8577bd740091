using RiskLqr.Design;

namespace RiskLqr.Simulation;

/// <summary>The disturbances and the sensor noise that a seed stands for, in every kind of simulation.</summary>
internal sealed class Noise
{
    private readonly double[] _mean;
    private readonly DisturbanceSampler? _disturbance;
    private readonly DisturbanceSampler? _sensors;

    /// <param name="seed">Null for no noise, with the disturbance held at its mean.</param>
    public Noise(DesignProblem problem, ulong? seed)
    {
        _mean = problem.Moments.Mean.ToArray();
        if (seed is { } chosen)
        {
            _disturbance = problem.Disturbance.CreateSampler(chosen, stream: 0);
            _sensors = problem.Measurement?.CreateSampler(chosen, stream: 1);
        }
    }

    public void NextDisturbance(Span<double> w)
    {
        if (_disturbance is null)
        {
            _mean.CopyTo(w);
        }
        else
        {
            _disturbance.Next(w);
        }
    }

    /// <summary>Leaves <paramref name="v"/> as it is if there is no noise.</summary>
    public void NextSensorNoise(Span<double> v) => _sensors?.Next(v);
}
