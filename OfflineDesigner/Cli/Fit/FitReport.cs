using System.Text.Json;
using RiskLqr.Identification;

namespace RiskLqr.Cli;

/// <summary>Prints the statistics of samples, for people and as JSON.</summary>
internal static class FitReport
{
    private const int LongestBar = 40;

    private static readonly Statistic[] Statistics =
    [
        new("mean", "mean", column => column.Mean, MeanOf),
        new("variance", "variance", column => column.Variance, assumed => assumed.Variance),
        new("thirdMoment", "third moment", column => column.ThirdMoment, assumed => assumed.ThirdMoment),
        new("fourthMoment", "fourth moment", column => column.FourthMoment, assumed => assumed.FourthMoment),
        new("skewness", "skewness", column => column.Skewness, assumed => assumed.Skewness),
        new("kurtosis", "kurtosis (Gaussian: 3)", column => column.Kurtosis, assumed => assumed.Kurtosis),
    ];

    /// <param name="assumed">What a design assumed of each column, if there is a design.</param>
    public static void Write(Terminal terminal, SampleFit fit, IReadOnlyList<AssumedMoments>? assumed = null)
    {
        string[] headings = ["", "found", "95 % from", "to"];
        foreach ((int index, ColumnFit column) in fit.Columns.Index())
        {
            var table = new TextTable(column.Name, assumed is null ? headings : [.. headings, "assumed"]);
            foreach (Statistic statistic in Statistics)
            {
                string[] cells = [statistic.Label, .. statistic.Found(column).Cells()];
                table.Add(assumed is null ? cells : [.. cells, Estimate.Number(statistic.Assumed(assumed[index]))]);
            }

            table.Write(terminal);
            WriteHistogram(terminal, column.Survey);
        }

        if (fit.Columns.Count > 1)
        {
            var table = new TextTable("Covariance", ["", .. fit.Columns.Select(column => column.Name)]);
            foreach ((ColumnFit column, Estimate[] row) in fit.Columns.Zip(fit.Covariance))
            {
                table.Add([column.Name, .. row.Select(WithInterval)]);
            }

            table.Write(terminal);
        }
    }

    public static void WriteJson(Utf8JsonWriter json, SampleFit fit, int skipped)
    {
        json.WriteNumber("count", fit.Count);
        json.WriteNumber("skipped", skipped);
        json.WriteStrings("columns", fit.Columns.Select(column => column.Name));
        WriteMoments(json, fit, estimate => estimate.Value);
        json.WriteObject("low", () => WriteMoments(json, fit, estimate => estimate.Low));
        json.WriteObject("high", () => WriteMoments(json, fit, estimate => estimate.High));
        json.WriteVector("lagOneCorrelation", fit.Columns.Select(column => column.Survey.LagOneCorrelation));
        json.WriteVector("effectiveCount", fit.Columns.Select(fit.EffectiveCount));
        json.WriteVector("blockLength", fit.Columns.Select(column => (double)column.BlockLength));
        json.WriteObjects("histogram", fit.Columns.Select(column => column.Survey), survey =>
        {
            json.WriteVector("edges", Enumerable.Range(0, survey.Histogram.Count + 1).Select(survey.BinEdge));
            json.WriteVector("counts", survey.Histogram.Select(count => (double)count));
        });
    }

    public static void WriteJson(Utf8JsonWriter json, IReadOnlyList<AssumedMoments> assumed) =>
        Array.ForEach(Statistics, statistic => json.WriteVector(statistic.Key, assumed.Select(statistic.Assumed)));

    public static string WithInterval(Estimate estimate) =>
        estimate.Cells() is [var value, var low, var high] && !double.IsNaN(estimate.Low)
            ? $"{value} ({low} to {high})"
            : Estimate.Number(estimate.Value);

    // A mean that is rounding error beside the spread reads better as 0.
    private static double MeanOf(AssumedMoments assumed) =>
        Math.Abs(assumed.Mean) < 1e-12 * Math.Sqrt(assumed.Variance) ? 0 : assumed.Mean;

    private static void WriteMoments(Utf8JsonWriter json, SampleFit fit, Func<Estimate, double> part)
    {
        foreach (Statistic statistic in Statistics)
        {
            json.WriteVector(statistic.Key, fit.Columns.Select(statistic.Found).Select(part));
        }

        json.WriteMatrix("covariance", fit.Covariance.Select(row => row.Select(part)));
    }

    // A bin with anything in it gets a mark, since the rare values are the ones that matter here.
    private static void WriteHistogram(Terminal terminal, ColumnSurvey survey)
    {
        int digits = Estimate.DigitsToResolve(survey.Most, survey.Most - survey.Least);
        string[] edges = [.. Enumerable.Range(0, survey.Histogram.Count + 1)
            .Select(index => Estimate.Number(survey.BinEdge(index), digits))];
        int width = edges.Max(edge => edge.Length);
        foreach ((int bin, int count) in survey.Histogram.Index())
        {
            int length = (int)Math.Round((double)LongestBar * count / survey.Histogram.Max());
            string bar = length == 0 && count > 0 ? "▏" : new string('█', length);
            string range = $"{edges[bin].PadLeft(width)} to {edges[bin + 1].PadLeft(width)}";
            terminal.Output.WriteLine($"  {range}  {bar} {count:N0}");
        }

        terminal.Output.WriteLine();
    }

    private sealed record Statistic(
        string Key, string Label, Func<ColumnFit, Estimate> Found, Func<AssumedMoments, double> Assumed);
}
