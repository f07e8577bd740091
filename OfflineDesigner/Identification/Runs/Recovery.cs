using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using RiskLqr.Design;
using RiskLqr.Messages;

namespace RiskLqr.Identification;

/// <summary>What a run's residuals show of its disturbance.</summary>
/// <param name="Samples">By channel, then by step. With a correction, these still hold the filter's errors.</param>
/// <param name="Fit">With a correction, its moments are the corrected ones.</param>
internal sealed record Recovery(Channels Channels, double[][] Samples, SampleFit Fit, IReadOnlyList<string> Warnings)
{
    private const double ShareThreshold = 0.1;
    private const double CorrelationThreshold = 0.1;

    public FilterCorrection? Correction { get; init; }

    /// <summary>Takes the residuals for w itself, as they are when the whole state is measured.</summary>
    public static Recovery Direct(
        RecordedRun run, Residuals residuals, Plant plant, Channels channels, CancellationToken cancellation)
    {
        var projection = new Projection(channels.G, residuals.Values, run.States);
        SampleFit fit = SampleFit.Of(channels.Names, projection.Signals, cancellation);
        List<string> warnings = [.. SampleWarnings.For(fit)];
        if (WorstState(projection.Unexplained, plant) is { } worst)
        {
            warnings.Add($"The residuals do not lie in the range of 'enters': {worst} cannot come from these " +
                "channels, and is left out. A or B may be wrong, the states noisy, or the disturbance enters " +
                "elsewhere: --per-state fits it on each state.");
        }

        if (Dependence(run, residuals, plant) is { } dependence)
        {
            warnings.Add($"The residuals depend on the state: {dependence}. A or B may be wrong, the states noisy, " +
                "or the disturbance correlated in time. All of that is counted as disturbance here.");
        }

        return new Recovery(channels, projection.Signals, fit, warnings);
    }

    /// <summary>Names the state whose residual is explained worst, if that is by much.</summary>
    public static string? WorstState(Vector<double> unexplained, Plant plant)
    {
        int state = unexplained.MaximumIndex();
        return unexplained[state] > ShareThreshold
            ? $"{Format.Percent(unexplained[state])} of that of {plant.StateNames[state]}"
            : null;
    }

    // A fresh disturbance has nothing to do with the state that it meets, but an error in the model has.
    private static string? Dependence(RecordedRun run, Residuals residuals, Plant plant)
    {
        double[][] states = Series.At(run.States, residuals.Rows);
        Vector<double> rounding = Projection.NegligibleShare * Series.Size(Series.Centred(states));
        double strongest = Math.Max(CorrelationThreshold, 5 / Math.Sqrt(residuals.Count));
        string? found = null;
        foreach ((int i, double[] residual) in residuals.Values.Index())
        {
            bool isRounding = residual.StandardDeviation() <= rounding[i];
            for (int j = 0; j < states.Length && !isRounding; j++)
            {
                double correlation = Correlation.Pearson(residual, states[j]);
                if (Math.Abs(correlation) > strongest)
                {
                    strongest = Math.Abs(correlation);
                    found = $"that of {plant.StateNames[i]} has a correlation of {Format.Number(correlation, 2)} " +
                        $"with {plant.StateNames[j]}";
                }
            }
        }

        return found;
    }
}
