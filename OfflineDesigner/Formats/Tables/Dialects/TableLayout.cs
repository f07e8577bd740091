using System.Text.RegularExpressions;
using RiskLqr.Messages;

namespace RiskLqr.Formats;

/// <summary>How a file's table is laid out, as its first lines show.</summary>
/// <param name="Names">The header's cells, or null if there is no header.</param>
/// <param name="Head">All the first lines that are not blank.</param>
internal sealed partial record TableLayout(
    Splitting Splitting, TableShape Shape, string[]? Names, int HeaderLine, int FirstDataLine, List<HeadRow> Head)
{
    public const int HeadLines = 1000;

    private const int HeadCharacters = 1 << 20;
    private const int CharactersOfBlankLine = 16;
    private const int TailLines = 50;

    /// <summary>The last line before the data, whatever it holds.</summary>
    public HeadRow? LineAbove => Head.FindLast(row => row.Line < FirstDataLine);

    public bool HeaderFits => Names is not null && Fits(Names, Shape, Splitting);

    public int ColumnCount => Math.Max(Shape.Filled, Names is null ? 0 : Named(Names));

    /// <summary>The fewest cells that a whole row has.</summary>
    public int MinCells => Math.Min(Shape.Width - (EndsInRemarks ? 1 : 0), ColumnCount);

    /// <summary>Whether the last column holds words, which a row may leave out along with their separator.</summary>
    private bool EndsInRemarks =>
        !Splitting.IsBySpaces
        && !Shape.HoldsValues(Shape.Width - 1)
        && Shape.Rows.Any(row => row.Cells[^1].Kind == CellKind.Text);

    /// <summary>Semicolons are what spreadsheets separate with where the comma is the decimal mark.</summary>
    public bool PrefersDecimalComma =>
        Splitting.Separator == ';'
        && Shape.Width > 1
        && Shape.Rows.Any(row => row.Cells.Any(cell => cell.Kind == CellKind.Number && cell.Text.Contains(',')));

    /// <summary>Whether each row is like 3,5: two whole numbers, or one with a decimal comma.</summary>
    public bool IsPairsOfIntegers =>
        Splitting.Separator == ',' && Shape.Width == 2 && Shape.Rows.All(row => IntegerPair().IsMatch(row.Text));

    /// <summary>Tries each separator on the first lines, which stay unread, and keeps the best.</summary>
    /// <param name="wanted">Names that the header is expected to have.</param>
    public static TableLayout Detect(
        LineReader lines, string path, LogOptions options, IReadOnlyList<ColumnName> wanted)
    {
        List<string> head = PeekHead(lines, options.HeaderLine ?? 0);
        TableLayout[] layouts = [.. Splitting.Candidates(head, options)
            .Select(splitting => new HeaderSearch(HeadRow.Split(head, splitting), splitting))
            .Select(search =>
                options.HeaderLine is { } line ? search.At(line) : search.ByNames(wanted) ?? search.ByLooks())];

        // The last lines are the likeliest to be data, and a layout that explains few of them is a coincidence.
        int tailStart = head.FindLastIndex(line => !string.IsNullOrWhiteSpace(line)) - TailLines;
        int Explained(TableLayout layout) => layout.Shape.Rows.Count(row => row.Line > tailStart);
        int maxExplained = layouts.Max(Explained);
        TableLayout best = layouts.MaxBy(layout => (
            layout.Shape.Width > 0,
            layout.HeaderFits ? layout.CountOf(wanted) : 0,
            Explained(layout) >= 0.9 * maxExplained,
            layout.Agreement,
            layout.Shape.Score))!;
        best.Verify(path, options, isEmpty: head.TrueForAll(string.IsNullOrWhiteSpace));
        return best;
    }

    /// <summary>Whether rows of this shape can stand under these names.</summary>
    public static bool Fits(string[] names, TableShape shape, Splitting splitting) =>
        splitting.IsBySpaces ? names.Length == shape.Width : names.Length >= shape.Filled;

    public int CountOf(IReadOnlyList<ColumnName> wanted) => Names is null ? 0 : wanted.Count(name => name.IsIn(Names));

    /// <summary>Refuses a table with no numbers, or one that could be read in two ways.</summary>
    public void Verify(string path, LogOptions options, bool isEmpty)
    {
        if (Shape.Rows.Count == 0)
        {
            throw new MalformedInputException(isEmpty
                ? $"{path} is empty. Check that it was saved in full."
                : $"{path} has no rows of numbers{(HeaderLine > 0 ? $" after line {HeaderLine}" : "")}. If they " +
                  $"begin more than {HeadLines} lines down, give {options.Spell("header_line", "N")}.");
        }

        HeadRow first = Shape.Rows[0];
        if (HeaderLine > 0 && !HeaderFits)
        {
            throw new MalformedInputException($"{path}: {Mismatch(HeaderLine, Names?.Length ?? 0, options)}");
        }

        if (options is { Separator: null, DecimalMark: null } && IsPairsOfIntegers && LooksLikeFractions)
        {
            throw new MalformedInputException(
                $"{path}, line {first.Line}: '{first.Text}' could be two numbers, or one with a decimal comma. Say " +
                $"which with {options.Spell("separator", "comma")} or {options.Spell("decimal", "comma")}.");
        }

        if (options.Separator is null && LooksLikeThousands)
        {
            throw new MalformedInputException(
                $"{path}, line {first.Line}: '{first.Text}' could be two numbers, or one with a thousands mark. Give " +
                $"{options.Spell("separator", Splitting.IsBySpaces ? "space" : "comma")} for two, or " +
                $"{options.Spell("separator", "semicolon")} for one.");
        }
    }

    /// <summary>Says that a line of names and the rows differ in width, and what to do about it.</summary>
    public string Mismatch(int line, int names, LogOptions options) =>
        $"line {line} has {names} cells but line {Shape.Rows[0].Line} has {Shape.Filled}, so names cannot be " +
        $"matched to columns. Give {options.Spell("separator", "NAME")} or {options.Spell("header_line", "N")}, or " +
        $"{options.Spell("header_line", "0")} and columns by position. Decimal commas between commas need quotes.";

    public static List<string> PeekHead(LineReader lines, int skippedLines)
    {
        var head = new List<string>();
        (int filled, int characters) = (0, 0);
        while (filled < HeadLines && characters < HeadCharacters && lines.Peek(head.Count) is { } line)
        {
            head.Add(line);
            if (head.Count > skippedLines)
            {
                filled += line.Length > 0 ? 1 : 0;
                characters += Math.Max(line.Length, CharactersOfBlankLine);
            }
        }

        return head;
    }

    // A header with a name for each cell speaks for a splitting more than one with names to spare.
    private int Agreement => !HeaderFits ? 0 : Named(Names!) <= Shape.Width ? 2 : 1;

    // No program writes the integers 05 or -0, and few tables have a first column of nothing but zeros. A header
    // like "wind, m/s" is one name with its unit.
    private bool LooksLikeFractions =>
        Shape.Rows.Any(row => row.Cells[1].Text is ['0', _, ..] || (row.Cells[0].Text == "-0" && row.Text[^1] != '0'))
        || (Names is not null && LineAbove?.Text.Contains(", ") == true && LineAbove.Text.Contains('/'))
        || (Names is null && Shape.Rows.Count > 1 && Shape.Rows.All(row => row.Text is ['0', ',', .., not '0']));

    // A single column of 1,073.5 or 1 073,5 falls in two, and the second part gives it away by starting with a zero.
    private bool LooksLikeThousands =>
        Shape.Width == 2
        && Shape.Rows.All(row => ThousandsPair().IsMatch(row.Text))
        && Shape.Rows.Any(row => row.Cells[1].Text.StartsWith('0'));

    private static int Named(string[] names) => Array.FindLastIndex(names, name => name.Length > 0) + 1;

    [GeneratedRegex(@"^\s*-?\d+,\d+\s*$")]
    private static partial Regex IntegerPair();

    [GeneratedRegex(@"^\s*-?[1-9]\d{0,2}(,\d{3}\.\d+| \d{3}([.,]\d+)?)\s*$")]
    private static partial Regex ThousandsPair();
}
