using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Messages;

namespace RiskLqr.Identification;

/// <summary>A smoother's estimates of a disturbance, with moments that are corrected for its blur and noise.</summary>
/// <param name="Moments">The disturbance's mean, and the higher cumulants of its innovation.</param>
internal sealed record CorrectedEstimates(SensedPlant Model, Smoother Smoother, FilterCorrection Moments)
{
    private const double NoiseShareThreshold = 0.5;
    private const double MismatchThreshold = 0.1;

    public Recovery Describe(Channels channels, double[][] estimates, CancellationToken cancellation)
    {
        Cumulants e = Moments.Cumulants;
        int[] indices = [.. Enumerable.Range(0, estimates.Length)];
        Autoregression[] models = Array.ConvertAll(indices, i => new Autoregression(e[i], Model.MemoryOf(i)));
        double[][] innovations = Series.Centred(estimates);
        SampleFit raw = SampleFit.Of(channels.Names, innovations, cancellation), fresh = With(raw, Moments);
        Matrix<double> noise = Smoother.NoiseCovariance(lag: 0), lagOne = Smoother.LagOneCovariance(e.Covariance);
        List<string> warnings = [.. indices.SelectMany(i =>
            FindWarnings(raw, raw.Columns[i], fresh.Columns[i], noise[i, i], lagOne[i, i]))];
        if (!Moments.SeesEveryMean)
        {
            warnings.Add("These sensors cannot tell a steady push on one channel from that on others. The means " +
                "shown are the nearest to the design's that explain the log.");
        }

        double[][] samples = [.. models.Zip(innovations, (model, column) => model.Play(column))];
        SampleFit played = SampleFit.Of(channels.Names, samples, cancellation);
        SampleFit fit = With(played, Moments.Through(Array.ConvertAll(models, model => model.Response())));
        if (Model.Problem.Disturbance.HasMemory)
        {
            fit = Widened(fit, played);
        }

        return new Recovery(channels, samples, fit, warnings)
        {
            Correction = this,
            Innovations = innovations,
            Memory = Array.ConvertAll(indices, i => new ChannelMemory(models[i], e[i, i], e[i, i, i])),
        };
    }

    private static SampleFit With(SampleFit raw, FilterCorrection correction) => raw with
    {
        Columns = [.. raw.Columns.Select((column, i) => column with
        {
            Mean = correction.Estimate(d => d[i]),
            Variance = correction.Estimate(d => d[i, i]),
            ThirdMoment = correction.Estimate(d => d[i, i, i]),
            FourthMoment = correction.Estimate(d => d.CentralMoment(i, i, i, i)),
            Skewness = correction.Estimate(d => d[i, i, i] / Math.Pow(d[i, i], 1.5)),
            Kurtosis = correction.Estimate(d => d.CentralMoment(i, i, i, i) / Math.Pow(d[i, i], 2)),
        })],
        Covariance = [.. raw.Covariance.Select((row, i) =>
            row.Select((_, j) => correction.Estimate(d => d[i, j])).ToArray())],
    };

    // The jackknife holds the memory fixed. How far slow swings move a moment shows in the estimates' own intervals.
    private static SampleFit Widened(SampleFit fit, SampleFit played)
    {
        double[] ratios = [.. fit.Columns.Zip(played.Columns, (column, raw) =>
            Math.Sqrt(Math.Abs(column.Variance.Value) / raw.Variance.Value))];
        return fit with
        {
            Columns = [.. fit.Columns.Zip(played.Columns, ratios).Select(each => each.First with
            {
                Variance = Wider(each.First.Variance, each.Second.Variance, Math.Pow(each.Third, 2)),
                ThirdMoment = Wider(each.First.ThirdMoment, each.Second.ThirdMoment, Math.Pow(each.Third, 3)),
                FourthMoment = Wider(each.First.FourthMoment, each.Second.FourthMoment, Math.Pow(each.Third, 4)),
                Skewness = Wider(each.First.Skewness, each.Second.Skewness, 1),
                Kurtosis = Wider(each.First.Kurtosis, each.Second.Kurtosis, 1),
            })],
            Covariance = [.. fit.Covariance.Select((row, i) =>
                row.Select((entry, j) => Wider(entry, played.Covariance[i][j], ratios[i] * ratios[j])).ToArray())],
        };

        static Estimate Wider(Estimate own, Estimate other, double scale) => new(
            own.Value,
            Math.Min(own.Low, own.Value + (scale * (other.Low - other.Value))),
            Math.Max(own.High, own.Value + (scale * (other.High - other.Value))));
    }

    private static IEnumerable<string> FindWarnings(
        SampleFit raw, ColumnFit estimates, ColumnFit corrected, double noiseVariance, double lagOneCovariance)
    {
        string name = corrected.Name;
        if (!(corrected.Variance.Low > 0))
        {
            yield return $"{name} does not stand out of the sensor noise that the design assumes. Record for " +
                "longer, or check that the noise is not overstated.";
            yield break;
        }

        if (noiseVariance / estimates.Variance.Value is var noiseShare and > NoiseShareThreshold)
        {
            yield return $"Sensor noise makes up {Format.Percent(noiseShare)} of the variance of the estimates of " +
                $"{name}, so its corrected moments are only as right as the noise that they allow for.";
        }

        if (SampleWarnings.IsVague(corrected.Skewness))
        {
            yield return $"{name} has too few samples for its third moment: {raw.Count:N0}, seen through the " +
                "filter. Record for longer.";
        }

        double expected = lagOneCovariance / estimates.Variance.Value, found = estimates.Survey.LagOneCorrelation;
        if (Math.Abs(found - expected) > Math.Max(MismatchThreshold, 4 / Math.Sqrt(raw.Count)))
        {
            yield return $"The estimates of {name} have a correlation of {Format.Number(found, 2)} from one step " +
                $"to the next, where the filter explains {Format.Number(expected, 2)}. Either the disturbance is " +
                "correlated in time or the sensor noise is not as the design assumes. Both bias the correction.";
        }

        if (SampleWarnings.Outliers(raw, estimates) is { } outliers)
        {
            yield return outliers;
        }
    }
}
