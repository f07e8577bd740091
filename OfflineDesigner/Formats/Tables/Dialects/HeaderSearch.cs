using System.Text.RegularExpressions;

namespace RiskLqr.Formats;

/// <summary>Finds the line of column names among titles, metadata and units.</summary>
internal sealed partial class HeaderSearch(List<HeadRow> rows, Splitting splitting)
{
    private const int MaxHeadersTried = 20;

    /// <summary>The layout with its header on a given line, or with none for line 0.</summary>
    public TableLayout At(int line)
    {
        var shape = new TableShape(rows.Where(row => row.Line > line));
        HeadRow? header = rows.Find(row => row.Line == line);
        string[]? names = header is null ? null : FittingNames(header, shape) ?? Spellings(header).First();
        int firstLine = line == 0
            ? FirstRowOfBareData(shape)
            : rows.Find(row => row.Line > line && shape.IsData(row))?.Line ?? line + 1;
        return new TableLayout(splitting, shape, names, line, firstLine, rows);
    }

    /// <summary>The layout whose header has the most of the wanted names, if any line has one.</summary>
    public TableLayout? ByNames(IReadOnlyList<ColumnName> wanted)
    {
        TableLayout? best = null;
        IEnumerable<HeadRow> named = rows.Where(row =>
            row.Numbers < row.Filled && Spellings(row).Any(names => wanted.Any(name => name.IsIn(names))));
        foreach (HeadRow row in named.Take(MaxHeadersTried))
        {
            // A later line takes over only while no data has come: after that it is the header repeated.
            TableLayout layout = At(row.Line);
            if (layout.HeaderFits
                && !layout.Shape.IsCleanData(row)
                && (best is null
                    || layout.CountOf(wanted) > best.CountOf(wanted)
                    || (layout.CountOf(wanted) == best.CountOf(wanted) && !HasCleanDataBefore(best, row.Line))))
            {
                best = layout;
            }
        }

        return best;
    }

    /// <summary>The layout whose header is the line above the data that looks most like names.</summary>
    public TableLayout ByLooks()
    {
        TableLayout bare = At(0);
        int firstLine = bare.Shape.Rows.Count == 0 ? 0 : bare.Shape.Rows[0].Line;
        HeadRow? header = rows
            .Where(row => row.Line < firstLine && FittingNames(row, bare.Shape) is not null)
            .Where(row => row.Line < bare.FirstDataLine || row.Cells[0].Kind == CellKind.Text)
            .MaxBy(row => (!LooksLikeUnits(row), Math.Min(bare.Shape.Width, DistinctWords(row)), row.Line));
        return header is null ? bare : At(header.Line);
    }

    private static bool HasCleanDataBefore(TableLayout layout, int line) =>
        layout.Shape.Rows.Count > 0 && layout.Shape.Rows[0].Line < line;

    private static int DistinctWords(HeadRow row) =>
        row.Cells.Where(cell => cell.Kind == CellKind.Text).DistinctBy(cell => cell.Text).Count();

    // An oscilloscope may number its channels, as in "x-axis,1,2", and spell out "second,Volt,Volt" under them.
    private static bool LooksLikeUnits(HeadRow row) =>
        row.Cells[0].Text == "second"
        || 2 * row.Cells.Count(cell => Unit().IsMatch(cell.Text)) >= row.Cells.Count(cell => cell.Text.Length > 0);

    // Damaged rows just above the first clean one belong to the data, and are counted when they are skipped.
    private int FirstRowOfBareData(TableShape shape)
    {
        int first = shape.Rows.Count == 0 ? 0 : rows.IndexOf(shape.Rows[0]);
        while (first > 0 && shape.IsData(rows[first - 1]) && rows[first - 1].Cells[0].Kind != CellKind.Text)
        {
            first--;
        }

        return rows.Count == 0 ? 1 : rows[first].Line;
    }

    private string[]? FittingNames(HeadRow row, TableShape shape)
    {
        // In "#,wind" the # heads a column of row numbers. Above fractions it only marks a comment.
        bool isMarkerAlone = row is { IsComment: true, Cells: [{ Kind: CellKind.Empty }, ..] }
            && row.Filled > shape.Filled
            && shape.Rows.Any(data => data.Cells[0] is { Kind: CellKind.Number, WholeNumber: null });
        return Spellings(row)
            .Select(names => isMarkerAlone ? names[1..] : names)
            .FirstOrDefault(names => TableLayout.Fits(names, shape, splitting));
    }

    // Where spaces part the cells, they may also stand inside a name: "wind [m/s]", or "wind speed  direction".
    private IEnumerable<string[]> Spellings(HeadRow row)
    {
        yield return [.. row.Cells.Select(cell => cell.Text)];
        if (splitting.IsBySpaces && row.Numbers < row.Filled)
        {
            yield return SpaceBeforeName().Split(row.Text.Trim());
            yield return WideSpace().Split(row.Text.Trim());
        }
    }

    [GeneratedRegex(@"^([\[(].*[\])]|\S{0,7}[/%°]\S{0,7}|-|[mµu]?s|sec|[kcm]?m|deg|rad|N|Hz|h?Pa|units?)$")]
    private static partial Regex Unit();

    [GeneratedRegex(@"\s+(?![\s\[(])")]
    private static partial Regex SpaceBeforeName();

    [GeneratedRegex(@"\s{2,}|\t")]
    private static partial Regex WideSpace();
}
