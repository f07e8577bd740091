using nietras.SeparatedValues;

namespace RiskLqr.Formats;

/// <summary>A line from the start of a file, cut into cells.</summary>
/// <param name="Line">Its number, from 1.</param>
/// <param name="Text">The line as it stands, less any comment marker.</param>
internal sealed record HeadRow(int Line, string Text, bool IsComment, Cell[] Cells)
{
    /// <summary>The number of cells up to the last that holds anything.</summary>
    public int Filled { get; } = Array.FindLastIndex(Cells, cell => cell.Kind != CellKind.Empty) + 1;

    public int Numbers { get; } = IsComment ? 0 : Cells.Count(cell => cell.Kind == CellKind.Number);

    /// <summary>The lines that are not blank.</summary>
    public static List<HeadRow> Split(IReadOnlyList<string> head, Splitting splitting)
    {
        var rows = new List<HeadRow>();
        using SepReader reader = splitting.Split(new LineReader(new StringReader(string.Join('\n', head)), ""));
        foreach (SepReader.Row row in reader)
        {
            bool isComment = row[0].Span is TidyLines.CommentMark;
            var cells = new List<Cell>(row.ColCount);
            for (int column = isComment ? 1 : 0; column < row.ColCount; column++)
            {
                cells.Add(Cell.Of(row[column].Span.Trim().ToString(), splitting));
            }

            string text = head[row.RowIndex];
            rows.Add(new HeadRow(row.RowIndex + 1, TidyLines.CommentIn(text) ?? text, isComment, [.. cells]));
        }

        rows.RemoveAll(row => row.Filled == 0);
        return rows;
    }
}
