using MathNet.Numerics.Distributions;

namespace RiskLqr.Identification.Tests;

public sealed class SampleFitTests
{
    [Fact]
    public void Moments_match_a_hand_calculation()
    {
        // Deviations: -2, -1, -1, 4 and 1, -1, 1, -1.
        SampleFit fit = SampleFit.Of(["a", "b"], [[1, 2, 2, 7], [1, -1, 1, -1]], CancellationToken.None);
        ColumnFit a = fit.Columns[0];

        Assert.Equal((3, 5.5, 13.5, 68.5), (a.Mean.Value, a.Variance.Value, a.ThirdMoment.Value, a.FourthMoment.Value));
        Assert.Equal(13.5 / Math.Pow(5.5, 1.5), a.Skewness.Value, 1e-15);
        Assert.Equal(68.5 / (5.5 * 5.5), a.Kurtosis.Value, 1e-15);
        Assert.Equal(-1.5, fit.Covariance[0][1].Value);
        Assert.Equal([1, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 1], a.Survey.Histogram);
    }

    [Fact]
    public void Moments_stay_accurate_far_from_zero()
    {
        // Multiples of 2^-20 are exact beside 1e9, so both sets have the very same central moments.
        double[] near = [.. Gusts(100_000, seed: 1).Select(value => Math.Round(value * 1048576) / 1048576)];
        ColumnFit far = Fit([.. near.Select(value => value + 1e9)]).Columns[0];
        double mean = near.Average();

        Assert.Equal(1e9 + mean, far.Mean.Value, 2e-7);
        Assert.Equal(near.Average(value => Math.Pow(value - mean, 2)), far.Variance.Value, 1e-12);
        Assert.Equal(near.Average(value => Math.Pow(value - mean, 3)), far.ThirdMoment.Value, 1e-11);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.9)]
    public void Intervals_hold_the_truth_about_as_often_as_they_claim(double correlation)
    {
        const int Runs = 60;
        ColumnFit[] fits =
            [.. Enumerable.Range(0, Runs).Select(seed => Fit(Drifting(4000, correlation, seed)).Columns[0])];

        // Intervals that ignored a correlation of 0.9 would hold the mean in one run of three.
        Assert.InRange(fits.Count(fit => fit.Mean is { Low: < 0, High: > 0 }), 52, Runs);
        Assert.InRange(fits.Count(fit => fit.Variance is { Low: < 1, High: > 1 }), 50, Runs);
        Assert.InRange(fits.Count(fit => fit.Skewness is { Low: < 0, High: > 0 }), 50, Runs);
        double exactWidth = 2 * 1.96 * Math.Sqrt((1 + correlation) / (1 - correlation) / 4000);
        Assert.InRange(fits.Average(fit => fit.Mean.High - fit.Mean.Low) / exactWidth, 0.85, 1.15);
    }

    [Fact]
    public void Plenty_of_independent_skewed_samples_raise_no_warning() =>
        Assert.Empty(SampleWarnings.For(Fit(Gusts(20_000, seed: 2))));

    [Fact]
    public void Few_samples_are_warned_of() =>
        Assert.Contains(SampleWarnings.For(Fit(Gusts(40, seed: 3))), warning => warning.Contains("too few"));

    [Fact]
    public void A_deciding_outlier_is_named() =>
        Assert.Contains(
            SampleWarnings.For(Fit([.. Drifting(5000, 0, seed: 4), 60])),
            warning => warning.Contains("Outliers decide") && warning.Contains("farthest is 60"));

    [Fact]
    public void A_slow_drift_under_fast_noise_is_warned_of()
    {
        double[] values =
            [.. Drifting(50_000, 0, seed: 5).Zip(Drifting(50_000, 0.995, seed: 6), (a, b) => a + (b / 5))];
        SampleFit fit = Fit(values);

        Assert.InRange(fit.Columns[0].Survey.LagOneCorrelation, 0, 0.06);
        Assert.Contains("correlated in time", Assert.Single(SampleWarnings.Correlation(fit)));
    }

    [Fact]
    public void A_constant_column_has_no_skewness()
    {
        SampleFit fit = Fit([.. Enumerable.Repeat(0.1, 1000)]);

        Assert.Equal((0.1, 0), (fit.Columns[0].Mean.Value, fit.Columns[0].Variance.Value));
        Assert.True(double.IsNaN(fit.Columns[0].Skewness.Value));
        Assert.Contains("constant", Assert.Single(SampleWarnings.For(fit)));
    }

    private static SampleFit Fit(double[] values) => SampleFit.Of(["wind"], [values], CancellationToken.None);

    private static double[] Gusts(int count, int seed) => [.. Exponential.Samples(new Random(seed), 1).Take(count)];

    /// <summary>A first-order autoregression with mean 0 and variance 1.</summary>
    private static double[] Drifting(int count, double correlation, int seed)
    {
        double[] values = [.. Normal.Samples(new Random(seed), 0, 1).Take(count)];
        double novelty = Math.Sqrt(1 - (correlation * correlation));
        for (int index = 1; index < count; index++)
        {
            values[index] = (correlation * values[index - 1]) + (novelty * values[index]);
        }

        return values;
    }
}
