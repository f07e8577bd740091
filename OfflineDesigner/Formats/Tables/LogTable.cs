namespace RiskLqr.Formats;

/// <summary>The rows of a log in which every chosen cell holds a finite number.</summary>
/// <param name="Names">The chosen columns, as the file names them.</param>
/// <param name="Columns">The values, by column and then by row.</param>
/// <param name="Skipped">How many rows were left out. Blank lines and comments are no rows.</param>
/// <param name="Gaps">The rows, in order, just before which something was left out.</param>
/// <param name="Warnings">Sentences for the user, on skipped rows among other things.</param>
internal sealed record LogTable(
    IReadOnlyList<string> Names,
    double[][] Columns,
    int Skipped,
    IReadOnlyList<int> Gaps,
    IReadOnlyList<string> Warnings)
{
    public int Count => Columns[0].Length;
}
