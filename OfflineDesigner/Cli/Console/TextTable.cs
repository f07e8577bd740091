using System.Text;
using RiskLqr.Messages;
using Spectre.Console;

namespace RiskLqr.Cli;

/// <summary>A table of plain text. No cell is read as markup, and columns of numbers are aligned right.</summary>
internal sealed class TextTable(string? title, params IEnumerable<string> headings)
{
    private const int BareGap = 2;
    private const int FramedGap = 3;
    private const char FirstCombiningMark = '\u0300';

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
            WriteFramed(terminal.Output, columns, terminal.ScreenWidth.Value);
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

    /// <summary>
    /// On a screen, a Chinese character takes two cells and a combining accent none. Latin text is spared the time
    /// that loading the table of widths takes.
    /// </summary>
    private static int WidthOf(string text)
    {
        foreach (char character in text)
        {
            if (character >= FirstCombiningMark)
            {
                return CellsOf(text);
            }
        }

        return text.Length;
    }

    private static int CellsOf(string text) => text.GetCellWidth();

    private static int WidthOf(List<Column> columns, int gap) => columns.Sum(column => column.Width + gap);

    /// <summary>Leaves out a column with nothing under its heading, such as units that were never given.</summary>
    private List<Column> Measure()
    {
        var columns = new List<Column>();
        for (int index = 0; index < Columns; index++)
        {
            int width = WidthOf(_rows[0][index]), filled = 0, numbers = 0;
            foreach (string[] row in _rows.Skip(1))
            {
                width = Math.Max(width, WidthOf(row[index]));
                filled += row[index].Length > 0 ? 1 : 0;
                numbers += row[index].TrimStart('-', '+', '±') is [>= '0' and <= '9', ..] ? 1 : 0;
            }

            if (filled > 0 || _rows.Count == 1 || index < NamingColumns)
            {
                columns.Add(new Column(index, width, AlignsRight: index > 0 && 2 * numbers > filled));
            }
        }

        return columns;
    }

    private void WriteFramed(TextWriter output, List<Column> columns, int screenWidth)
    {
        var table = new Table { Border = TableBorder.Rounded };
        foreach (Column column in columns)
        {
            Justify alignment = column.AlignsRight ? Justify.Right : Justify.Left;
            table.AddColumn(new TableColumn(new Spectre.Console.Text(_rows[0][column.Index])) { Alignment = alignment });
        }

        foreach (string[] row in _rows.Skip(1))
        {
            table.AddRow(columns.Select(column => new Spectre.Console.Text(row[column.Index])));
        }

        IAnsiConsole console = AnsiConsole.Create(
            new AnsiConsoleSettings { Out = new AnsiConsoleOutput(output), Ansi = AnsiSupport.No });
        console.Profile.Width = screenWidth;
        console.Write(table);
        output.WriteLine();
    }

    private void WriteBare(TextWriter output, List<Column> columns)
    {
        var line = new StringBuilder();
        foreach (string[] row in _rows)
        {
            line.Clear();
            foreach (Column column in columns)
            {
                string cell = row[column.Index];
                int padding = column.Width - WidthOf(cell);
                line.Append(' ', BareGap + (column.AlignsRight ? padding : 0))
                    .Append(cell)
                    .Append(' ', column.AlignsRight ? 0 : padding);
            }

            output.WriteLine(line.ToString().TrimEnd());
        }

        output.WriteLine();
    }

    private sealed record Column(int Index, int Width, bool AlignsRight);
}
