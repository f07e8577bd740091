using RiskLqr.Messages;

namespace RiskLqr.Formats;

/// <summary>A column of a log, and where its numbers lie.</summary>
/// <param name="Labels">All that names it, from the outside in, such as a body, a quantity and an axis.</param>
/// <param name="Entry">Its place within a cell that holds a vector; null for the whole cell.</param>
internal sealed record LogColumn(string Name, string[] Labels, int Cell, int? Entry = null)
{
    private const int MaxStackedRows = 8;

    /// <summary>A column for each cell, and behind those one for each entry of a vector.</summary>
    /// <param name="kind">Names the cells, if the rows are one kind of message.</param>
    public static List<LogColumn> Of(TableLayout layout, MessageKind? kind)
    {
        int[] cells = [.. Enumerable.Range(0, layout.ColumnCount)];
        string[][] labels = kind?.Labels ?? StackedLabels(layout, cells);
        string[] own = Array.ConvertAll(cells, cell => layout.Names?.ElementAtOrDefault(cell) ?? "");
        ILookup<string, int> namesakes = cells.ToLookup(cell => own[cell]);
        List<LogColumn> columns = [.. cells.Select(cell => new LogColumn(NameOf(cell), LabelsOf(cell), cell))];
        return
        [
            .. columns,
            .. from column in columns
               where column.Cell < layout.Shape.Width
               from entry in Enumerable.Range(0, layout.Shape.Rows.Max(row => row.Cells[column.Cell].Entries))
               select new LogColumn($"{column.Name}[{entry}]", [], column.Cell, entry),
        ];

        string[] LabelsOf(int cell) => labels.ElementAtOrDefault(cell) ?? [];

        // A name that repeats takes on the labels that tell its columns apart.
        string NameOf(int cell)
        {
            IEnumerable<string> telling = LabelsOf(cell).Where((label, level) => label.Length > 0 && (label == own[cell]
                || namesakes[own[cell]].Any(other => LabelsOf(other).ElementAtOrDefault(level) != label)));
            string name = namesakes[own[cell]].Skip(1).Any() ? string.Join(' ', telling) : own[cell];
            return own[cell].Length == 0 ? $"column {cell + 1}" : Format.OneLine(name.Length > 0 ? name : own[cell]);
        }
    }

    /// <summary>
    /// The header and the rows next to it, in which a label also covers the empty cells on its right.
    /// </summary>
    private static string[][] StackedLabels(TableLayout layout, int[] cells)
    {
        HeadRow[] stack = layout.Names is null || layout.Splitting.IsBySpaces ? [] : [.. layout.Head
            .Where(row => row.Line < layout.FirstDataLine).Reverse()
            .TakeWhile(row => row.Filled > 1 || row.Line >= layout.HeaderLine)
            .Take(MaxStackedRows).Reverse()];
        string[][] labels = Array.ConvertAll(cells, _ => new string[stack.Length]);
        foreach ((int level, HeadRow row) in stack.Index())
        {
            foreach (int cell in cells)
            {
                labels[cell][level] = cell < row.Cells.Length && row.Cells[cell].Text is { Length: > 0 } text ? text
                    : cell > 0 ? labels[cell - 1][level] : "";
            }
        }

        return labels;
    }
}
