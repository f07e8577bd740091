using RiskLqr.Messages;

namespace RiskLqr.Simulation;

/// <summary>The figures of a comparison as text, for the terminal and the report.</summary>
internal static class ScoreTable
{
    public static IReadOnlyList<string> Headings { get; } =
        ["", "cost", "exact", "risk", "exact", "mean", "std", "p99", "max"];

    /// <summary>A row under <see cref="Headings"/>.</summary>
    public static string[] Cells(ComparedController compared)
    {
        (string cost, string risk) = (MeasuredFormat.Number(compared.ExactCost), MeasuredFormat.Number(compared.ExactRisk));
        return compared.Score is { } score
            ?
            [
                compared.Label, MeasuredFormat.Number(score.Cost), cost, MeasuredFormat.Number(score.Risk), risk,
                .. new[] { score.Mean, score.Std, score.P99, score.Max }.Select(MeasuredFormat.Number),
            ]
            : [compared.Label, "diverged", cost, "", risk, "", "", "", ""];
    }
}
