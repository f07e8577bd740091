using RiskLqr.Messages;

namespace RiskLqr.Formats;

/// <summary>Warns where a detected layout is the likeliest reading of a file, but not the only one.</summary>
internal static class LayoutWarnings
{
    private const int RowsThatMakeATable = 10;

    public static IEnumerable<string> About(TableLayout layout, string path, LogOptions options)
    {
        HeadRow first = layout.Shape.Rows[0];
        bool hasHeader = layout.Names is not null;

        // A comma and a space are a phrase's punctuation more often than the separator of rows that have no space.
        if (options is { Separator: null, DecimalMark: null }
            && layout.IsPairsOfIntegers
            && (hasHeader ? layout.LineAbove?.Text.Contains(", ") == true : options.HeaderLine is null))
        {
            yield return $"{path}, line {first.Line}: {Wording.Quote(first.Text)} was read as two numbers. If it is " +
                $"one, give {options.Spell("decimal", "comma")}.";
        }

        if (layout.Splitting.IsBySpaces && HasSpacesInCells(layout, first))
        {
            yield return $"{path}, line {first.Line}: single spaces were taken to separate cells, here and in the " +
                "header. If only the wider gaps do, the names are shifted: choose columns by position, counting words.";
        }

        if (options.HeaderLine is not null)
        {
            yield break;
        }

        if (hasHeader)
        {
            HeadRow[] above = [.. layout.Head.Where(row => row.Line < layout.HeaderLine && row.Numbers == row.Filled)];
            if (above.Length >= RowsThatMakeATable)
            {
                yield return $"{path}: {above.Length:N0} rows of numbers from line {above[0].Line} on were left out, " +
                    $"because the header was found below them, on line {layout.HeaderLine}. If they are data, split " +
                    "the file there.";
            }

            yield break;
        }

        if (layout.LineAbove is { IsComment: false, Filled: > 1 } line)
        {
            yield return $"{path}: {layout.Mismatch(line.Line, line.Filled, options)}";
        }

        if (CouldNameColumns(first, layout.Shape))
        {
            yield return $"{path}, line {first.Line}: {Wording.Quote(first.Text)} was read as data. If it names " +
                $"the columns, give {options.Spell("header_line", $"{first.Line}")}.";
        }
    }

    // "air temp  wind  note" over "21  3.5  all ok" has as many words as the row, but not in the same columns.
    private static bool HasSpacesInCells(TableLayout layout, HeadRow row)
    {
        int[] inHeader = WordsPerField(layout.Head.Find(line => line.Line == layout.HeaderLine)?.Text ?? "");
        int[] inRow = WordsPerField(row.Text);
        return inHeader.Length == inRow.Length
            && inHeader.Sum() == layout.Names?.Length
            && !inHeader.SequenceEqual(inRow)
            && row.Numbers < row.Filled
            && inHeader.Sum() == inRow.Sum();

        static int[] WordsPerField(string line) =>
        [
            .. line.Split(["  ", "\t"], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                .Select(field => field.Count(' ') + 1),
        ];
    }

    // pandas numbers its columns from 0, and a mast's are named by their heights.
    private static bool CouldNameColumns(HeadRow row, TableShape shape)
    {
        int?[] names = [.. row.Cells.Where(cell => cell.Kind != CellKind.Empty).Select(cell => cell.WholeNumber)];
        bool rises = names[0] is not null && names.Zip(names.Skip(1)).All(pair => pair.First < pair.Second);
        bool standsOut = shape.Rows.Count > RowsThatMakeATable && shape.Rows.Skip(1).All(HasFraction);
        bool countsUp = names.Length > 1 && names[0] == 0 && names[^1] == names.Length - 1;
        return rises && (standsOut || (countsUp && shape.AllMarks != Marks.None));
    }

    private static bool HasFraction(HeadRow row) =>
        row.Cells.Any(cell => cell.Kind == CellKind.Number && cell.Text.AsSpan().ContainsAny(".,eE"));
}
