using RiskLqr.Messages;

namespace RiskLqr.Identification;

/// <summary>One column's central moments, with weight 1/N. The kurtosis of a Gaussian is 3.</summary>
internal sealed record ColumnFit(
    string Name,
    Estimate Mean,
    Estimate Variance,
    Estimate ThirdMoment,
    Estimate FourthMoment,
    Estimate Skewness,
    Estimate Kurtosis,
    ColumnSurvey Survey,
    int BlockLength);

/// <summary>The statistics of samples that were taken one after another.</summary>
internal sealed record SampleFit(int Count, IReadOnlyList<ColumnFit> Columns, Estimate[][] Covariance)
{
    public const int MaxColumns = 200;

    // The fourth power of this, summed over any number of rows, is still a double.
    private const double LargestValue = 1e70;

    /// <param name="columns">At least one column of at least one finite value, all of one length.</param>
    public static SampleFit Of(IReadOnlyList<string> names, double[][] columns, CancellationToken cancellation)
    {
        var surveys = new ColumnSurvey[columns.Length];
        Parallel.For(0, columns.Length, new ParallelOptions { CancellationToken = cancellation }, column =>
            surveys[column] = new ColumnSurvey(columns[column]));
        foreach ((string name, ColumnSurvey survey) in names.Zip(surveys))
        {
            double extreme = Math.MaxMagnitude(survey.Least, survey.Most);
            if (!(Math.Abs(extreme) <= LargestValue))
            {
                throw new ImpossibleJobException(
                    $"{name} holds {extreme}, whose fourth power is out of range. Rescale the column or, if that " +
                    $"is a code for a missing value, {Remedy.CallMissing}.");
            }
        }

        var bootstrap = new BlockBootstrap(columns, Array.ConvertAll(surveys, survey => survey.Centre), cancellation);
        int[] indices = [.. Enumerable.Range(0, columns.Length)];
        Estimate[][] covariance = Array.ConvertAll(indices, i => Array.ConvertAll(indices, j =>
            bootstrap.Estimate(sums => sums.Covariance(i, j), Math.Max(surveys[i].Memory, surveys[j].Memory))));
        return new SampleFit(columns[0].Length, Array.ConvertAll(indices, FitColumn), covariance);

        ColumnFit FitColumn(int i)
        {
            ColumnSurvey survey = surveys[i];
            return new ColumnFit(
                names[i],
                bootstrap.Estimate(sums => survey.Centre.Mean + sums.Shift(i), survey.Memory),
                covariance[i][i],
                bootstrap.Estimate(sums => sums.Third(i), survey.Memory),
                bootstrap.Estimate(sums => sums.Fourth(i), survey.Memory),
                bootstrap.Estimate(sums => sums.Skewness(i), survey.Memory),
                bootstrap.Estimate(sums => sums.Kurtosis(i), survey.Memory),
                survey,
                bootstrap.BlockLength(survey.Memory));
        }
    }

    public bool IsCorrelated(ColumnFit column) =>
        MemoryFit.IsCorrelated(column.Survey.LagOneCorrelation, column.Survey.CorrelationTime, Count);

    /// <summary>How many independent samples a column is worth.</summary>
    public double EffectiveCount(ColumnFit column) => Count / column.Survey.CorrelationTime;
}
