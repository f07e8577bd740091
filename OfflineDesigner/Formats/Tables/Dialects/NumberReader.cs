using RiskLqr.Messages;

namespace RiskLqr.Formats;

/// <summary>
/// Reads one column's cells. Most show their own decimal mark; for those like 1,234 that do not, the column's other
/// cells decide, then the file's, and else the user must.
/// </summary>
internal sealed class NumberReader
{
    private readonly string _path;
    private readonly LogOptions _options;
    private readonly bool _allowsSpaces;
    private readonly bool _groupsThousands;
    private readonly char? _mark;

    public NumberReader(string path, LogOptions options, TableLayout layout, int column)
    {
        _path = path;
        _options = options;
        _allowsSpaces = layout.Splitting.Separator != ',';
        Marks own = layout.Shape.MarksIn(column);
        Marks shown = own == Marks.None ? layout.Shape.AllMarks : own;
        _groupsThousands = layout.Shape.AllMarks.HasFlag(Marks.Thousands);
        _mark = options.DecimalMark ?? (shown & ~Marks.Thousands) switch
        {
            Marks.Point => '.',
            Marks.Comma => ',',
            Marks.None when MayGroupThousands(layout, column) => null,
            Marks.None => layout.PrefersDecimalComma ? ',' : '.',
            _ => null,
        };
    }

    /// <summary>False if the cell holds no finite number.</summary>
    public bool TryRead(ReadOnlySpan<char> cell, int line, out double value) =>
        (_mark is { } known && NumberText.TryPlain(cell, known, out value)) || TryUnusual(cell, line, out value);

    // Beside 950 and 875, a 1.073 is more likely a thousand than a one. A lone 999 is a code for a missing value.
    private static bool MayGroupThousands(TableLayout layout, int column) =>
        column < layout.Shape.Width
        && layout.Splitting.Separator != ','
        && layout.Shape.Rows.Select(row => row.Cells[column].Text.TrimStart('-')) is var cells
        && cells.Any(cell => cell.AsSpan().ContainsAny('.', ','))
        && cells.Where(cell => cell.Length == 3 && cell.All(char.IsAsciiDigit)).Distinct().Count() > 1;

    private bool TryUnusual(ReadOnlySpan<char> cell, int line, out double value)
    {
        if (bool.TryParse(cell, out bool truth))
        {
            value = truth ? 1 : 0;
            return true;
        }

        (double? byPoint, double? byComma) = _allowsSpaces || !cell.Contains(' ') ? NumberText.Readings(cell) : default;
        double? reading = (byPoint, byComma) switch
        {
            _ when _options.DecimalMark is { } chosen => chosen == '.' ? byPoint : byComma,
            (null, _) or (_, null) => byPoint ?? byComma,
            _ when byPoint == byComma => byPoint,
            _ when _mark is { } known && (_groupsThousands || cell.Contains(known)) => known == '.' ? byPoint : byComma,
            _ => throw new MalformedInputException(
                $"{_path}, line {line}: '{cell}' could be {byPoint} or {byComma}. Say which with " +
                $"{_options.Spell("decimal", "point")} or {_options.Spell("decimal", "comma")}."),
        };
        value = reading ?? 0;
        return reading is not null;
    }
}
