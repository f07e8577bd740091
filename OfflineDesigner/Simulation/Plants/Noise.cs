using RiskLqr.Design;

namespace RiskLqr.Simulation;

/// <summary>
/// The disturbances and the sensor noise that a seed stands for, in every kind of simulation. A recorded disturbance is
/// played in its order, whatever the seed.
/// </summary>
internal sealed class Noise
{
    private readonly double[] _mean;
    private readonly DisturbanceSampler? _disturbance;
    private readonly DisturbanceSampler? _sensors;
    private readonly bool _hasMemory;

    /// <param name="seed">Null for no noise, with the disturbance held at its mean.</param>
    public Noise(DesignProblem problem, ulong? seed)
    {
        _mean = problem.Moments.Mean.ToArray();
        if (seed is { } chosen)
        {
            Disturbance disturbance = problem.Disturbance;
            _disturbance = disturbance.Record is null
                ? disturbance.CreateSampler(chosen, stream: 0)
                : disturbance.CreatePlayer();
            _hasMemory = disturbance.HasMemory;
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

    /// <summary>The part of the last disturbance <paramref name="w"/> that its past did not foretell.</summary>
    public void Innovation(ReadOnlySpan<double> w, Span<double> innovation)
    {
        if (_hasMemory)
        {
            _disturbance!.Innovation(innovation);
            return;
        }

        for (int i = 0; i < w.Length; i++)
        {
            innovation[i] = w[i] - _mean[i];
        }
    }

    /// <summary>Leaves <paramref name="v"/> as it is if there is no noise.</summary>
    public void NextSensorNoise(Span<double> v) => _sensors?.Next(v);
}
