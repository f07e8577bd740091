using RiskLqr.Messages;

namespace RiskLqr.Formats;

/// <summary>
/// Judges the lines of words among the data. Logs that were joined repeat their header, which is harmless unless a
/// chosen column has moved or gone.
/// </summary>
internal sealed class LaterHeaders(string path, LogOptions options, TableLayout layout, int[] chosen)
{
    private readonly string[] _names = layout.Names ?? [];

    /// <summary>A warning of the first line that may or may not start another table.</summary>
    public string? Doubt { get; private set; }

    /// <summary>Whether a comment can be a header. It is prose unless the first header was a comment too.</summary>
    public bool MayBeComments { get; } = layout.Head.Any(row => row.Line == layout.HeaderLine && row.IsComment);

    public void Check(string[] cells, int line, bool isComment)
    {
        bool isWords = cells.Length == layout.ColumnCount
            && cells.All(cell => Cell.Of(cell, layout.Splitting).Kind == CellKind.Text);
        bool sharesName = isWords && _names.Intersect(cells, StringComparer.OrdinalIgnoreCase).Any();
        string? change = chosen.Select(column => ChangeIn(column, cells, sharesName)).OfType<string>().FirstOrDefault();

        // A remark such as "# wind rising" can hold a column's name by chance.
        if (change is not null && (!isComment || cells.All(_names.Contains)))
        {
            throw new MalformedInputException($"{path}, line {line}: a second header has {change}. {WayOut(line)}");
        }

        // Under a header, in a table whose rows start with a word anyway, it is more likely a row that lost its values.
        bool isStrange = isWords && !sharesName && (_names.Length == 0 || layout.Shape.HoldsValues(0));
        if (change is not null || (isStrange && !isComment && !IsInPreamble(cells)))
        {
            Doubt ??= $"{path}, line {line}: this looks like a header, but the numbers above and below it were read " +
                $"as one table. Are they two? {WayOut(line)}";
        }
    }

    private string? ChangeIn(int column, string[] cells, bool isHeader)
    {
        if (_names.ElementAtOrDefault(column) is not { Length: > 0 } name || cells.ElementAtOrDefault(column) == name)
        {
            return null;
        }

        return cells.Contains(name) ? $"{Wording.Quote(name)} in another column"
            : isHeader && !new ColumnName(name).IsIn([cells[column]])
                ? $"{Wording.Quote(cells[column])} in place of {Wording.Quote(name)}"
            : null;
    }

    // Titles and units are repeated along with the header.
    private bool IsInPreamble(string[] cells) => layout.Head
        .TakeWhile(row => row.Line < layout.FirstDataLine)
        .Any(row => row.Cells.Select(cell => cell.Text).SequenceEqual(cells));

    private string WayOut(int line) =>
        $"Split the file, or start there with {options.Spell("header_line", $"{line}")}.";
}
