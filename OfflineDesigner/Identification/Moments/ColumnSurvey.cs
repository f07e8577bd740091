namespace RiskLqr.Identification;

/// <summary>What one walk along a column shows besides its moments: its histogram, extremes and memory.</summary>
internal sealed class ColumnSurvey
{
    private const int Bins = 12;
    private const int MaxOutliers = 5;
    private const int RowsPerOutlier = 100;

    public ColumnSurvey(double[] values)
    {
        Centre = Centre.Of(values);
        (Least, Most) = (values.Min(), values.Max());
        double binsPerUnit = Most > Least ? Bins / (Most - Least) : 0;
        var counts = new int[Most > Least ? Bins : 1];
        var farthest = new double[Math.Clamp(values.Length / RowsPerOutlier, 1, MaxOutliers)];
        double nearestOfFarthest = 0;
        var level = new Blocking();
        var spread = new Blocking();
        foreach (double value in values)
        {
            counts[Math.Clamp((int)((value - Least) * binsPerUnit), 0, counts.Length - 1)]++;
            double deviation = Centre.Deviation(value);
            double distance = Math.Abs(deviation);
            level.Add(deviation);
            spread.Add(distance);
            if (distance > nearestOfFarthest)
            {
                farthest[^1] = deviation;
                Array.Sort(farthest, static (a, b) => Math.Abs(b).CompareTo(Math.Abs(a)));
                nearestOfFarthest = Math.Abs(farthest[^1]);
            }
        }

        (Histogram, FarthestDeviations) = (counts, farthest);
        (LagOneCorrelation, CorrelationTime) = (level.LagOne, level.CorrelationTime);

        // Calm and gusty spells make the higher moments correlated even where the values themselves are not.
        Memory = Math.Max(level.Length, spread.Length);
    }

    public Centre Centre { get; }

    public double Least { get; }

    public double Most { get; }

    /// <summary>Counts in bins of equal width from <see cref="Least"/> to <see cref="Most"/>.</summary>
    public IReadOnlyList<int> Histogram { get; }

    /// <summary>The few largest deviations from the mean, the largest first.</summary>
    public IReadOnlyList<double> FarthestDeviations { get; }

    public double LagOneCorrelation { get; }

    /// <summary>How many rows are worth one independent row.</summary>
    public double CorrelationTime { get; }

    /// <summary>The length of the shortest stretches of rows that are uncorrelated with each other.</summary>
    public int Memory { get; }

    public double BinEdge(int index) => Least + ((Most - Least) * index / Histogram.Count);
}
