using System.Text.RegularExpressions;
using RiskLqr.Messages;

namespace RiskLqr.Formats;

/// <summary>
/// Reads one matrix as MATLAB, Octave, NumPy or a spreadsheet writes it. Unlike a log, a matrix cannot spare a row:
/// whatever is not a number, a comment or a label is an error.
/// </summary>
internal static partial class MatrixFile
{
    private const int SizeLimitBytes = 8 << 20;

    /// <summary>The rows: at least one, all of one length, all finite.</summary>
    public static double[][] Read(string path, LogOptions options)
    {
        List<string> lines = ReadLines(path, options);
        var octave = OctaveHeader.In(lines, path);
        (TableLayout layout, List<HeadRow> all) = Splitting.Candidates(lines, options)
            .Select(splitting => (Splitting: splitting, Rows: HeadRow.Split(lines, splitting)))
            .Select(split => (Layout: new HeaderSearch(split.Rows, split.Splitting).At(0), split.Rows))
            .MaxBy(split => (IsEven(split.Rows), split.Rows.Sum(row => row.Numbers), split.Layout.Shape.Score));
        layout.Verify(path, options, isEmpty: lines.TrueForAll(string.IsNullOrWhiteSpace));

        all.RemoveAll(row => row.IsComment);
        bool hasIndex = all.Count > 1 && NumbersRows(all[0], all[1..]);
        List<HeadRow> rows = options.HeaderLine is { } headerLine
            ? all.FindAll(row => row.Line > headerLine)
            : [.. all.SkipWhile(row => row.Cells.All(IsLabel) || (hasIndex && NumbersColumns(row)))];
        bool isNumbered = rows.Count < all.Count && NumbersRows(all[^(rows.Count + 1)], rows);
        int width = rows.Count == 0 ? 0 : rows.Max(row => row.Filled);
        int firstColumn = isNumbered ? 1 : Enumerable.Range(0, width).TakeWhile(at => HoldsLabels(rows, at)).Count();
        if (firstColumn >= width)
        {
            throw new MalformedInputException($"{path} has no rows of numbers after line {options.HeaderLine}.");
        }

        NumberReader[] numbers =
            [.. Enumerable.Range(0, width).Select(column => new NumberReader(path, options, layout, column))];
        double[][] matrix = [.. rows.Select(row => Enumerable.Range(firstColumn, width - firstColumn)
            .Select(column => Entry(path, row, column, width, numbers[column]))
            .ToArray())];
        return octave?.Arrange(matrix) ?? matrix;
    }

    private static List<string> ReadLines(string path, LogOptions options)
    {
        using StreamReader text = TextFile.Open(path, "matrix file", options.Encoding, SizeLimitBytes);
        var reader = new LineReader(text, path);
        var lines = new List<string>();
        while (reader.Read() is { } line)
        {
            // Brackets remain where a matrix was printed and pasted, one row on each line, and so do code fences.
            lines.Add(Wrapping().Replace(line, ""));
        }

        return lines;
    }

    private static bool IsEven(List<HeadRow> rows) =>
        rows.Where(row => !row.IsComment).SkipWhile(row => row.Cells.All(IsLabel)).ToArray() is [var first, ..] body
        && body.All(row => row.Filled == first.Filled
            && row.Numbers > 0
            && row.Cells.All(cell => cell.Kind == CellKind.Number || IsLabel(cell)));

    // DataFrame.to_csv numbers the rows from 0 under an empty corner, and the columns too unless they have names.
    // R and people count from 1.
    private static bool NumbersRows(HeadRow header, List<HeadRow> rows) =>
        header.Cells[0].Kind == CellKind.Empty && CountsUp(rows.Select(row => row.Cells[0]));

    private static bool NumbersColumns(HeadRow row) =>
        row is { Line: 1, Cells: [{ Kind: CellKind.Empty }, .. var columns] } && CountsUp(columns);

    private static bool CountsUp(IEnumerable<Cell> cells) =>
        cells.Select((cell, index) => cell.WholeNumber - index).Distinct().ToArray() is [0 or 1];

    private static bool HoldsLabels(List<HeadRow> rows, int column) =>
        rows.TrueForAll(row => column < row.Cells.Length && IsLabel(row.Cells[column]));

    // What starts like a number is a number gone wrong, not a label.
    private static bool IsLabel(Cell cell) =>
        cell.Kind == CellKind.Empty || (cell.Kind == CellKind.Text && !StartOfNumber().IsMatch(cell.Text));

    private static double Entry(string path, HeadRow row, int column, int width, NumberReader numbers)
    {
        if (column >= row.Cells.Length)
        {
            throw new MalformedInputException(
                $"{path}, line {row.Line}: this row has {Format.Count(row.Filled, "cell")} and another has " +
                $"{width}. The file must hold one matrix, with one row on each line.");
        }

        string cell = row.Cells[column].Text;
        return numbers.TryRead(cell, row.Line, out double value)
            ? value
            : throw new MalformedInputException(
                $"{path}, line {row.Line}, column {column + 1}: " +
                (cell.Length == 0 ? "the cell is empty" : $"{Wording.Quote(cell)} is not a finite real number") +
                ". Every entry of a matrix needs one; write 0 for zero.");
    }

    [GeneratedRegex(@"^```\w*\s*$|^\s*\[+(?=\s*[-+.\d])|(?<=[\d.]\s*)\]+[,;]?\s*$")]
    private static partial Regex Wrapping();

    [GeneratedRegex(@"^[(\[]*[-+\u2212]?[.,]?\d")]
    private static partial Regex StartOfNumber();
}
