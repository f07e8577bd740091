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

    /// <summary>Null where the samples are taken for the disturbance itself.</summary>
    public CorrectedEstimates? Correction { get; init; }

    /// <summary>One for each channel.</summary>
    public required IReadOnlyList<ChannelMemory> Memory { get; init; }

    /// <summary>
    /// What is new in each step, by channel. The first steps after a gap have none if there is a memory.
    /// </summary>
    public required double[][] Innovations { get; init; }

    public bool HasMemory => Memory.Any(channel => channel.Model.Order > 0);

    /// <summary>Takes the residuals for w itself, as they are when the whole state is measured.</summary>
    public static Recovery Direct(
        RecordedRun run, Residuals residuals, DesignProblem problem, Channels channels, CancellationToken cancellation)
    {
        Plant plant = problem.Plant;
        var projection = new Projection(channels.G, residuals.Values, run.States);
        SampleFit fit = SampleFit.Of(channels.Names, projection.Signals, cancellation);
        MemoryFit memory = MemoryFit.WhereCorrelated(fit, projection.Signals, residuals.Breaks);
        List<string> warnings = [.. SampleWarnings.For(fit)];
        if (WorstState(projection.Unexplained, plant) is { } worst)
        {
            warnings.Add($"The residuals do not lie in the range of 'enters': {worst} cannot come from these " +
                "channels, and is left out. A or B may be wrong, the states noisy, or the disturbance enters " +
                $"elsewhere. In that case, {Remedy.FitEachState}.");
        }

        // An error in the model passes for a memory, so one that the design does not expect is no excuse.
        bool isExpected = problem.Disturbance.HasMemory;
        (int[] rows, double[][] surprises) = isExpected
            ? Surprises(residuals, channels, projection.Signals, memory.Channels)
            : (residuals.Rows, residuals.Values);
        if (Dependence(Series.At(run.States, rows), surprises, plant) is { } dependence)
        {
            warnings.Add($"The residuals depend on the state: {dependence}. A or B may be wrong, " +
                (isExpected ? "or the states noisy" : "the states noisy, or the disturbance correlated in time") +
                ". All of that is counted as disturbance here; 'risklqr identify' corrects A and B.");
        }

        return new Recovery(channels, projection.Signals, fit, warnings)
        {
            Memory = ChannelMemory.Of(memory),
            Innovations = memory.Residuals,
        };
    }

    /// <summary>
    /// What the past does not foretell of each step's residual, and the row at which that step starts.
    /// </summary>
    public (int[] Rows, double[][] Values) Surprises(Residuals residuals) =>
        Surprises(residuals, Channels, Samples, [.. Memory.Select(channel => channel.Model)]);

    /// <summary>Names the state whose residual is explained worst, if that is by much.</summary>
    public static string? WorstState(Vector<double> unexplained, Plant plant)
    {
        int state = unexplained.MaximumIndex();
        return unexplained[state] > ShareThreshold
            ? $"{Format.Percent(unexplained[state])} of that of {plant.StateNames[state]}"
            : null;
    }

    private static (int[] Rows, double[][] Values) Surprises(
        Residuals residuals, Channels channels, double[][] samples, IReadOnlyList<Autoregression> models)
    {
        int[] steps = MemoryFit.RowsWithPast(residuals.Count, residuals.Breaks, models.Max(model => model.Order));
        double[][] foretold = [.. models.Zip(samples, (model, column) =>
            Array.ConvertAll(steps, step => column[step] - model.Mean - model.Innovation(column, step)))];
        return (
            Array.ConvertAll(steps, step => residuals.Rows[step]),
            Series.Centred(Series.Difference(Series.At(residuals.Values, steps), Series.Map(channels.G, foretold))));
    }

    // What is new in a disturbance has nothing to do with the state that it meets, but an error in the model has.
    private static string? Dependence(double[][] states, double[][] surprises, Plant plant)
    {
        Vector<double> rounding = Projection.NegligibleShare * Series.Size(Series.Centred(states));
        double strongest = Math.Max(CorrelationThreshold, 5 / Math.Sqrt(states[0].Length));
        string? found = null;
        foreach ((int i, double[] residual) in surprises.Index())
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
