namespace RiskLqr.Simulation;

/// <summary>A <see cref="Histogram"/> of a penalty, with its exact mean and deviation.</summary>
internal sealed class Distribution
{
    private readonly Histogram _histogram = new();
    private double _squaredDeviations;

    public long Count => _histogram.Count;

    public double Mean { get; private set; }

    public double Max => _histogram.Max;

    public double StandardDeviation => Math.Sqrt(_squaredDeviations / Count);

    public void Add(double value)
    {
        // A semidefinite form can round to just below zero.
        value = value > 0 ? value : 0;
        _histogram.Add(value);

        // Welford's update keeps the deviation accurate when it is small beside the mean.
        double deviation = value - Mean;
        Mean += deviation / Count;
        _squaredDeviations += deviation * (value - Mean);
    }

    public double Quantile(double share) => _histogram.Quantile(share);
}
