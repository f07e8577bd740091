using RiskLqr.Messages;

namespace RiskLqr.Identification;

/// <summary>The reasons not to trust a fit.</summary>
internal static class SampleWarnings
{
    // With this many, even a Gaussian's skewness is uncertain by ±0.34.
    private const int EnoughSamples = 200;
    private const int MinSamplesWithOutliers = 10;
    private const double SkewnessThreshold = 0.3;

    public static IEnumerable<string> For(SampleFit fit) => fit.Columns.SelectMany(column =>
        column.Variance.Value > 0 || fit.Count == 1
            ? new[] { TooFew(fit, column), Outliers(fit, column) }.OfType<string>()
            : [$"{column.Name} is constant, so it has no skewness or kurtosis."]);

    /// <summary>Whether an interval leaves it open how skewed the data are, even roughly.</summary>
    public static bool IsVague(Estimate skewness) =>
        skewness.High - skewness.Low > Math.Max(1, Math.Abs(skewness.Value));

    public static string? Outliers(SampleFit fit, ColumnFit column)
    {
        if (fit.Count < MinSamplesWithOutliers)
        {
            return null;
        }

        double deviation = Math.Sqrt(column.Variance.Value);
        double contribution = 0;
        foreach ((int index, double outlier) in column.Survey.FarthestDeviations.Index())
        {
            contribution += Math.Pow(outlier / deviation, 3) / fit.Count;
            if (Math.Abs(contribution) > Math.Max(SkewnessThreshold, Math.Abs(column.Skewness.Value) / 2))
            {
                double farthest = column.Mean.Value + column.Survey.FarthestDeviations[0];
                return $"Outliers decide the third moment of {column.Name}: {Format.Number(contribution, 3)} of its " +
                    $"skewness of {Format.Number(column.Skewness.Value, 3)} comes from " +
                    $"{Format.Count(index + 1, "sample")} (the farthest is {Format.Number(farthest)}). Remove what " +
                    "is a glitch; if it is real, record more such events.";
            }
        }

        return null;
    }

    private static string? TooFew(SampleFit fit, ColumnFit column)
    {
        double effective = Math.Round(fit.EffectiveCount(column));
        string worth = effective < fit.Count ? $", worth about {effective:N0} independent ones" : "";
        return effective < EnoughSamples || IsVague(column.Skewness)
            ? $"{column.Name} has too few samples for its third moment: {fit.Count:N0}{worth}. Record for longer."
            : null;
    }

    /// <summary>A design assumes a disturbance without memory unless it is told otherwise.</summary>
    public static IEnumerable<string> Correlation(SampleFit fit) =>
        from column in fit.Columns
        where fit.IsCorrelated(column)
        let survey = column.Survey
        select $"{column.Name} is correlated in time ({Format.Number(survey.LagOneCorrelation, 2)} from one sample " +
            "to the next" +
            (survey.CorrelationTime > 1.5 ? $", lasting about {survey.CorrelationTime:N0} samples" : "") +
            "). A design with these samples needs memory = \"fit\" under [disturbance], or its real errors can be " +
            $"many times those predicted. To get one, {Remedy.WriteFittedDesign}.";
}
