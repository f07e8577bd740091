using System.Text.RegularExpressions;
using RiskLqr.Messages;

namespace RiskLqr.Formats;

internal enum RowFault
{
    NoValue,
    NotANumber,
    WrongWidth,
    NotData,
    CutShort,
}

/// <summary>The account of the rows that a log's reader leaves out.</summary>
/// <param name="usualCells">How many cells a whole row has.</param>
internal sealed partial class SkippedRows(int usualCells)
{
    private const int MaxPatterns = 1000;
    private const int RowsThatRepeat = 3;
    private const int ManyRows = 10;
    private const double LargeShare = 0.05;

    private readonly Dictionary<RowFault, (int Count, string First)> _faults = [];
    private readonly Dictionary<string, (int Count, string First)> _patterns = [];

    public int Count => _faults.Values.Sum(fault => fault.Count);

    public string Account => string.Join("; ", _faults.Select(fault => Describe(fault.Key, fault.Value)));

    /// <param name="lost">What could not be read, if the row may have held a real value.</param>
    public void Add(RowFault fault, int line, string detail, string? lost = null)
    {
        Tally(_faults, fault, $"line {line}{detail}");
        if (lost is not null && _patterns.Count < MaxPatterns)
        {
            Tally(_patterns, Digits().Replace(lost, "0"), $"line {line}{detail}");
        }
    }

    /// <summary>
    /// Describes rows that were lost in one and the same way. Those are no glitches, and are as a rule alike in value
    /// too, such as all the calm ones. Null if there are none.
    /// </summary>
    public string? RepeatedLoss(int keptRows) => _patterns
        .Where(pattern => pattern.Value.Count >= RowsThatRepeat)
        .Where(pattern => (pattern.Value.Count >= ManyRows, pattern.Value.Count >= LargeShare * (keptRows + Count))
            is var (many, large) && (pattern.Key.Contains('0') ? many || large : many && large))
        .Select(pattern => $"{pattern.Value.Count:N0} of {keptRows + Count:N0} rows cannot be read, all in the same "
            + $"way (first, {pattern.Value.First}). The rest may be a biased sample.")
        .FirstOrDefault();

    private static void Tally<T>(Dictionary<T, (int Count, string First)> counts, T key, string place)
        where T : notnull =>
        counts[key] = counts.TryGetValue(key, out var known) ? (known.Count + 1, known.First) : (1, place);

    private string Describe(RowFault fault, (int Count, string First) rows) =>
        $"{rows.Count:N0} " + fault switch
        {
            RowFault.NoValue => "with a missing value",
            RowFault.NotANumber => "with text in place of a number",
            RowFault.WrongWidth => $"without the {usualCells} cells of the others",
            RowFault.NotData => "with a label in place of data",
            _ => "cut short",
        } + (rows.Count == 1 ? $" ({rows.First})" : $" (first, {rows.First})");

    [GeneratedRegex(@"-?\d+([.,]\d+)?")]
    private static partial Regex Digits();
}
