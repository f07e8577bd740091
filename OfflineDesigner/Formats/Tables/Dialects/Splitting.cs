using nietras.SeparatedValues;

namespace RiskLqr.Formats;

/// <summary>One way to cut lines into cells.</summary>
/// <param name="Separator">A space stands for any run of spaces and tabs.</param>
/// <param name="JoinsStamps">Whether a date and the time after it are one cell, though a space parts them.</param>
internal sealed record Splitting(char Separator, bool JoinsStamps = false)
{
    public bool IsBySpaces => Separator == ' ';

    /// <summary>The one character that parts the cells of a tidied line.</summary>
    public char TidySeparator => IsBySpaces ? '\t' : Separator;

    /// <summary>The ways worth trying on a file that begins with these lines, the likeliest first.</summary>
    public static IEnumerable<Splitting> Candidates(IReadOnlyList<string> head, LogOptions options)
    {
        char? chosen = options.Separator;

        // Excel's own way to name the separator.
        if (head.Count > 0 && head[0].Trim('"') is ['s', 'e', 'p', '=', ',' or ';' or '\t' or '|'] declaration)
        {
            chosen ??= declaration[^1];
        }

        // A semicolon is tried even where there is none: that reads each line as a single cell.
        return
            from splitting in (Splitting[])[new('\t'), new(';'), new('|'), new(','), new(' '), new(' ', true)]
            where chosen is null
                ? splitting.Separator is ';' or ' ' || head.Any(line => line.Contains(splitting.Separator))
                : splitting.Separator == chosen
            where !splitting.JoinsStamps || head.Any(line => line.Contains(':'))
            where splitting.Separator != ',' || chosen == ',' || options.DecimalMark != ',' || head.Any(HasQuotes)
            select splitting;
    }

    /// <summary>A reader with exactly one row for each line.</summary>
    public SepReader Split(LineReader lines) =>
        Sep.New(TidySeparator)
            .Reader(options => options with
            {
                HasHeader = false,
                DisableColCountCheck = true,
                Unescape = true,
                Trim = SepTrim.Outer,
            })
            .From(new TidyLines(lines, this));

    private static bool HasQuotes(string line) => line.Contains('"');
}
