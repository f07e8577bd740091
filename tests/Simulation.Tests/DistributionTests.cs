namespace RiskLqr.Simulation.Tests;

public class DistributionTests
{
    [Theory]
    [InlineData(1e-30)]
    [InlineData(1)]
    [InlineData(3e40)]
    public void Its_figures_are_those_of_the_sorted_values_at_any_scale(double scale)
    {
        var random = new Random(5);
        double[] values = [.. Enumerable.Range(0, 10_000).Select(_ => scale * Math.Exp(12 * random.NextDouble()))];
        Distribution distribution = Of(values);
        Array.Sort(values);
        double mean = values.Average();

        Assert.Equal(values[^1], distribution.Max);
        Assert.Equal(1, distribution.Mean / mean, 1e-12);
        Assert.Equal(
            1, distribution.StandardDeviation / Math.Sqrt(values.Average(v => (v - mean) * (v - mean))), 1e-12);
        Assert.All(
            new[] { 100, 5000, 9900, 9999 },
            rank => Assert.Equal(1, distribution.Quantile(rank / 10_000.0) / values[rank - 1], 0.004));
    }

    [Fact]
    public void A_small_spread_far_from_zero_keeps_its_digits() =>
        Assert.Equal(1, Of(Enumerable.Range(0, 1000).Select(i => 1e9 + (2 * (i % 2)))).StandardDeviation, 1e-6);

    [Fact]
    public void No_quantile_passes_the_largest_value() => Assert.Equal(25, Of([1, 25, 25]).Quantile(0.99));

    [Fact]
    public void Zeros_and_rounding_below_zero_count_as_zero()
    {
        Distribution distribution = Of([0, -0.0, -1e-18]);
        Assert.Equal((0, 0, 0), (distribution.Mean, distribution.Quantile(0.99), distribution.Max));
    }

    private static Distribution Of(IEnumerable<double> values)
    {
        var distribution = new Distribution();
        foreach (double value in values)
        {
            distribution.Add(value);
        }

        return distribution;
    }
}
