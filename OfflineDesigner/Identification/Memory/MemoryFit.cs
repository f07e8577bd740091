namespace RiskLqr.Identification;

/// <summary>The memory of samples that were taken one after another, and what is new in each row.</summary>
/// <param name="Channels">A model for each column.</param>
/// <param name="Residuals">
/// The innovations e, by column and then by row, with a mean of zero. The entries of a row belong to one instant, so
/// they keep the channels' correlation and skew. The first rows after each gap have none.
/// </param>
internal sealed record MemoryFit(IReadOnlyList<Autoregression> Channels, double[][] Residuals)
{
    public const int MaxOrder = 4;

    private const double CorrelationThreshold = 0.1;
    private const double CorrelationTimeThreshold = 2;

    /// <param name="columns">At least one column of at least one finite value, all of one length.</param>
    /// <param name="gaps">The rows, in order, just before which something is missing.</param>
    /// <param name="maxOrder">The most states that one channel may cost.</param>
    public static MemoryFit Of(double[][] columns, IReadOnlyList<int> gaps, int maxOrder = MaxOrder)
    {
        Range[] stretches = Stretches(columns[0].Length, gaps);
        return With(
            Array.ConvertAll(columns, column => Autoregression.Fit(column, stretches, maxOrder)), columns, gaps);
    }

    /// <summary>The same, but with no memory at all where every column passes for independent samples.</summary>
    public static MemoryFit WhereCorrelated(SampleFit fit, double[][] columns, IReadOnlyList<int> gaps) =>
        Of(columns, gaps, fit.Columns.Any(fit.IsCorrelated) ? MaxOrder : 0);

    /// <summary>The residuals under given models. There are none if no stretch is longer than their order.</summary>
    public static MemoryFit With(IReadOnlyList<Autoregression> channels, double[][] columns, IReadOnlyList<int> gaps)
    {
        int[] rows = RowsWithPast(columns[0].Length, gaps, channels.Max(channel => channel.Order));
        double[][] residuals =
            [.. channels.Zip(columns, (model, column) => Array.ConvertAll(rows, row => model.Innovation(column, row)))];
        return new MemoryFit(channels, rows.Length == 0 ? residuals : Series.Centred(residuals));
    }

    /// <summary>The rows that have so many others just before them.</summary>
    public static int[] RowsWithPast(int count, IReadOnlyList<int> gaps, int past) => [.. Stretches(count, gaps)
        .SelectMany(stretch => Enumerable.Range(stretch.Start.Value, Experiment.Length(stretch)).Skip(past))];

    /// <summary>The runs of rows with nothing missing between them.</summary>
    public static Range[] Stretches(int count, IReadOnlyList<int> gaps)
    {
        int[] edges = [0, .. gaps.Where(row => row > 0 && row < count), count];
        return [.. edges.Zip(edges.Skip(1), (start, end) => start..end)];
    }

    /// <summary>Whether a column remembers too much to pass for independent samples. It takes two passes.</summary>
    public static bool IsCorrelated(double[] column)
    {
        Centre centre = Centre.Of(column);
        var blocking = new Blocking();
        foreach (double value in column)
        {
            blocking.Add(centre.Deviation(value));
        }

        return IsCorrelated(blocking.LagOne, blocking.CorrelationTime, column.Length);
    }

    public static bool IsCorrelated(double lagOneCorrelation, double correlationTime, int count) =>
        Math.Abs(lagOneCorrelation) > Math.Max(CorrelationThreshold, 3 / Math.Sqrt(count))
        || correlationTime > CorrelationTimeThreshold;
}
