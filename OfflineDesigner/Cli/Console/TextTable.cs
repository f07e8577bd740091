using RiskLqr.Messages;
using Wcwidth;

namespace RiskLqr.Cli;

/// <summary>A table of plain text. No cell is read as markup, and columns of numbers are aligned right.</summary>
internal sealed class TextTable(string? title, params IEnumerable<string> headings)
{
    private const int BareGap = 2;
    private const int FramedGap = 3;

    private readonly List<string[]> _rows = [[.. headings.Select(Format.OneLine)]];

    /// <summary>How many of the first columns name the rows.</summary>
    public int NamingColumns { get; init; } = 1;

    private int Columns => _rows[0].Length;

    /// <summary>Adds a row. One that is shorter than the headings ends in empty cells.</summary>
    public TextTable Add(params IEnumerable<string> cells)
    {
        string[] row = [.. cells.Select(Format.OneLine)];
        _rows.Add([.. row, .. Enumerable.Repeat("", Columns - row.Length)]);
        return this;
    }

    /// <summary>
    /// Writes the title, the table and an empty line to the terminal's Output. A screen gets a frame if it has room,
    /// and otherwise as many columns at a time as fit. A pipe gets a row to a line. No number is ever broken or cut.
    /// </summary>
    public void Write(Terminal terminal)
    {
        if (title is not null)
        {
            terminal.Output.WriteLine(Format.Printable(title));
        }

        List<Column> columns = Measure();
        if (WidthOf(columns, FramedGap) < terminal.ScreenWidth)
        {
            WriteFramed(terminal.Output, columns);
            return;
        }

        int naming = Math.Min(NamingColumns, columns.Count);
        int next = naming;
        do
        {
            List<Column> part = columns.GetRange(0, naming);
            while (next < columns.Count && (part.Count == naming
                || !(WidthOf(part, BareGap) + BareGap + columns[next].Width > terminal.ScreenWidth)))
            {
                part.Add(columns[next++]);
            }

            WriteBare(terminal.Output, part);
        }
        while (next < columns.Count);
    }

    /// <summary>On a screen, a Chinese character takes two cells and a combining accent none.</summary>
    private static int WidthOf(string text) =>
        text.EnumerateRunes().Sum(rune => Math.Max(0, UnicodeCalculator.GetWidth(rune)));

    private static int WidthOf(List<Column> columns, int gap) => columns.Sum(column => column.Width + gap);

    /// <summary>Leaves out a column with nothing under its heading, such as units that were never given.</summary>
    private List<Column> Measure()
    {
        var columns = new List<Column>();
        for (int index = 0; index < Columns; index++)
        {
            string[] cells = [.. _rows.Select(row => row[index])];
            int filled = cells.Skip(1).Count(cell => cell.Length > 0);
            int numbers = cells.Skip(1).Count(cell => cell.TrimStart('-', '+', '±') is [>= '0' and <= '9', ..]);
            if (filled > 0 || _rows.Count == 1 || index < NamingColumns)
            {
                columns.Add(new Column(index, cells.Max(WidthOf), AlignsRight: index > 0 && 2 * numbers > filled));
            }
        }

        return columns;
    }

    private void WriteFramed(TextWriter output, List<Column> columns)
    {
        string Rule(char left, char cross, char right) =>
            left + string.Join(cross, columns.Select(column => new string('─', column.Width + 2))) + right;
        string Line(string[] row) => $"│ {string.Join(" │ ", columns.Select(column => column.Padded(row)))} │";

        string[] rows = [.. _rows.Select(Line)];
        string[] lines = [Rule('╭', '┬', '╮'), rows[0], Rule('├', '┼', '┤'), .. rows[1..], Rule('╰', '┴', '╯')];
        output.WriteLine(string.Join(output.NewLine, lines) + output.NewLine);
    }

    private void WriteBare(TextWriter output, List<Column> columns)
    {
        string gap = new(' ', BareGap);
        foreach (string[] row in _rows)
        {
            output.WriteLine(string.Concat(columns.Select(column => gap + column.Padded(row))).TrimEnd());
        }

        output.WriteLine();
    }

    private sealed record Column(int Index, int Width, bool AlignsRight)
    {
        public string Padded(string[] row)
        {
            string padding = new(' ', Width - WidthOf(row[Index]));
            return AlignsRight ? padding + row[Index] : row[Index] + padding;
        }
    }
}
