using System.Text.RegularExpressions;

namespace RiskLqr.Formats;

/// <summary>What a file's rows of data have in common, by which they are told from the lines around them.</summary>
internal sealed partial class TableShape
{
    private readonly bool[] _holdsValues;

    public TableShape(IEnumerable<HeadRow> rows)
    {
        // The width that carries the most numbers is the table's. Metadata comes first, so a tie goes to the later.
        HeadRow[] widest = rows.Where(row => row.Numbers > 0)
            .GroupBy(row => row.Cells.Length)
            .MaxBy(group => (group.Sum(row => row.Numbers), group.Count(), group.Last().Line))?.ToArray() ?? [];
        Width = widest.Length == 0 ? 0 : widest[0].Cells.Length;
        HeadRow[] later = widest[(widest.Length / 2)..];
        _holdsValues = [.. Enumerable.Range(0, Width).Select(column =>
            later.Count(row => row.Cells[column].IsValue) is var values and > 0
            && values >= later.Count(row => row.Cells[column].Kind == CellKind.Text))];
        Rows = [.. widest.Where(IsCleanData).SkipWhile(row => IsPaddedMetadata(row, rows, later[^1]))];
        Filled = Rows.Count == 0 ? 0 : Rows.Max(row => row.Filled);
        AllMarks = Enumerable.Range(0, Width).Aggregate(Marks.None, (marks, column) => marks | MarksIn(column));
    }

    /// <summary>The number of cells in a row, an empty one after a closing separator included.</summary>
    public int Width { get; }

    /// <summary>The number of columns up to the last that holds anything.</summary>
    public int Filled { get; }

    /// <summary>The rows that are data beyond doubt.</summary>
    public IReadOnlyList<HeadRow> Rows { get; }

    public Marks AllMarks { get; }

    /// <summary>How well the splitting did: numbers count for it, and cells that hold several against.</summary>
    public int Score => Rows.Sum(row => row.Numbers - row.Cells.Count(cell =>
        cell.Kind is CellKind.Text or CellKind.Stamp && Unsplit().IsMatch(cell.Text)));

    /// <summary>Whether a column holds numbers or times, and not words.</summary>
    public bool HoldsValues(int column) => column < Width && _holdsValues[column];

    /// <summary>Whether a column holds a number, true or false, and not only dates or words.</summary>
    public bool HoldsNumbers(int column) =>
        column >= 0 && column < Width
        && Rows.Any(row => row.Cells[column].Kind == CellKind.Number || bool.TryParse(row.Cells[column].Text, out _));

    public Marks MarksIn(int column) =>
        Rows.Aggregate(Marks.None, (marks, row) => column < Width ? marks | row.Cells[column].Marks : marks);

    public bool IsCleanData(HeadRow row) => row.Numbers > 0 && row.Cells.Length == Width && Misfits(row) == 0;

    /// <summary>Whether a line below the header is a row of data, perhaps a damaged one, and not of units.</summary>
    public bool IsData(HeadRow row)
    {
        int values = row.Cells.Count(cell => cell.IsValue);
        return !row.IsComment
            && (row.Cells.All(cell => cell.Kind is CellKind.Empty or CellKind.Missing)
                || values > Misfits(row)
                || (values == Misfits(row) && row.Cells[0].IsValue));
    }

    // A spreadsheet pads a lone number above the header, such as a frame rate, to the width of the table.
    private bool IsPaddedMetadata(HeadRow row, IEnumerable<HeadRow> rows, HeadRow typical) =>
        2 * row.Filled <= typical.Filled
        && rows.SkipWhile(other => other.Line <= row.Line).TakeWhile(other => !IsCleanData(other))
            .Any(other => other.Numbers == 0 && Misfits(other) > row.Filled);

    private int Misfits(HeadRow row) =>
        row.Cells.Where((cell, column) => cell.Kind == CellKind.Text && HoldsValues(column)).Count();

    [GeneratedRegex(@"\d[,;\t|]|[,;\t|]-?\d|^[-+\d.]+ +[-+\d. ]+$|:\d\d +[-+\d. ]+$")]
    private static partial Regex Unsplit();
}
