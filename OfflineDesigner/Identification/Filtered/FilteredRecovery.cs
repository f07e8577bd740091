using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Design;
using RiskLqr.Messages;

namespace RiskLqr.Identification;

/// <summary>
/// Recovers the disturbance from a log whose states are a Kalman filter's estimates. The residuals are then
/// w̄ + Le: the mean that the design assumed, and the filter's gain times its innovation e. Three steps lead to d:
/// a <see cref="Projection"/> takes the residuals to e, the <see cref="Smoother"/> takes e to blurred and noisy
/// estimates of d, and the <see cref="FilterCorrection"/> takes blur and noise out of their moments. Where a step
/// cannot be taken, the residuals are shown as they are, with the reason.
/// </summary>
internal sealed class FilteredRecovery(
    RecordedRun run, Residuals residuals, DesignProblem problem, Channels channels, CancellationToken cancellation)
{
    private const double NoiseShareThreshold = 0.5;
    private const double MismatchThreshold = 0.1;
    private const string TooFewSensors = "the sensors cannot tell the channels apart. Give 'enters' fewer columns";

    private readonly Matrix<double> _gain = problem.Loop.Filter!.L.SubMatrix(
        0, problem.Plant.States, 0, problem.Measurement!.Sensors);

    public Recovery Recover()
    {
        double[][] corrections = Series.Shifted(residuals.Values, -problem.Moments.Mean);
        var innovations = new Projection(_gain, corrections, run.States);
        string? worst = Recovery.WorstState(innovations.Unexplained, problem.Plant);
        if ((worst ?? MismatchWithSensors(corrections)) is { } mismatch)
        {
            return Uncorrected($"this design's filter did not make them ({mismatch} is unexplained). Give the " +
                "design file that ran or, if the log holds the true states, --true-states");
        }

        if (channels.Names.Count > FilterCorrection.MaxChannels)
        {
            return Uncorrected($"that is done for at most {FilterCorrection.MaxChannels} channels");
        }

        int stretches = 1 + residuals.Rows.Zip(residuals.Rows.Skip(1)).Count(rows => rows.Second != rows.First + 1);
        Smoother? smoother = Smoother.For(problem, channels.G, innovations.Inverse * _gain, residuals.Count / stretches);
        if (smoother is null)
        {
            return Uncorrected(TooFewSensors);
        }

        double[][] estimates = smoother.Apply(innovations.Signals, residuals.Rows);
        if (estimates[0].Length < FilterCorrection.MinSteps)
        {
            return Uncorrected($"that takes at least {FilterCorrection.MinSteps} steps. Record for longer");
        }

        Vector<double> assumed = CreateVector.Dense([.. channels.Assumed(problem.Disturbance).Select(d => d.Mean)]);
        return FilterCorrection.Of(smoother, estimates, assumed) is { } correction
            ? Corrected(correction, smoother, Series.Shifted(Series.Centred(estimates), correction.Cumulants.Mean))
            : Uncorrected(TooFewSensors);
    }

    private Recovery Uncorrected(string reason)
    {
        Recovery raw = Recovery.Direct(run, residuals, problem.Plant, channels, cancellation);
        return raw with
        {
            Warnings =
            [
                "The logged states are estimates, so these moments are those of the filter's corrections: they " +
                "hold sensor noise, and are as a rule less skewed than the disturbance. They are not corrected " +
                $"for the filter, because {reason}.",
                .. SampleWarnings.For(raw.Fit),
            ],
        };
    }

    private Recovery Corrected(FilterCorrection correction, Smoother smoother, double[][] estimates)
    {
        SampleFit raw = SampleFit.Of(channels.Names, estimates, cancellation);
        int[] indices = [.. Enumerable.Range(0, estimates.Length)];
        SampleFit fit = raw with
        {
            Columns = Array.ConvertAll(indices, i => raw.Columns[i] with
            {
                Mean = correction.Estimate(d => d[i]),
                Variance = correction.Estimate(d => d[i, i]),
                ThirdMoment = correction.Estimate(d => d[i, i, i]),
                FourthMoment = correction.Estimate(d => d.CentralMoment(i, i, i, i)),
                Skewness = correction.Estimate(d => d[i, i, i] / Math.Pow(d[i, i], 1.5)),
                Kurtosis = correction.Estimate(d => d.CentralMoment(i, i, i, i) / Math.Pow(d[i, i], 2)),
            }),
            Covariance =
                Array.ConvertAll(indices, i => Array.ConvertAll(indices, j => correction.Estimate(d => d[i, j]))),
        };
        Matrix<double> noise = smoother.NoiseCovariance(lag: 0);
        Matrix<double> lagOne = smoother.LagOneCovariance(correction.Cumulants.Covariance);
        string[] warnings =
            [.. indices.SelectMany(i => FindWarnings(raw, raw.Columns[i], fit.Columns[i], noise[i, i], lagOne[i, i]))];
        return new Recovery(channels, estimates, fit, warnings) { Correction = correction };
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
                $"{name}, so its corrected moments are only as right as the noise that the design assumes.";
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

    // With as many sensors as states any residual lies in the range of L, and only the measurements can tell.
    private string? MismatchWithSensors(double[][] corrections)
    {
        if (run.Measurements.Length != _gain.ColumnCount)
        {
            return null;
        }

        double[][] predicted = Series.Difference(Series.At(run.States, residuals.Rows, +1), corrections);
        double[][] innovations = Series.Difference(
            Series.At(run.Measurements, residuals.Rows, +1), Series.Map(problem.Measurement!.C, predicted));
        Vector<double> shares = Projection.Shares(
            Series.Difference(corrections, Series.Map(_gain, innovations)), corrections, run.States);
        return Recovery.WorstState(shares, problem.Plant);
    }
}
