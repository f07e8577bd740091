using System.Globalization;
using System.Text.RegularExpressions;

namespace RiskLqr.Formats;

internal enum CellKind
{
    Empty,

    /// <summary>A word for no value, such as NaN or #DIV/0!.</summary>
    Missing,
    Number,

    /// <summary>A date or a time of day.</summary>
    Stamp,
    Text,
}

/// <summary>What numbers show of their decimal mark beyond doubt.</summary>
[Flags]
internal enum Marks
{
    None = 0,
    Point = 1,
    Comma = 2,
    Thousands = 4,
}

/// <summary>A cell from the start of a file, and what it appears to hold.</summary>
internal readonly partial record struct Cell(string Text, CellKind Kind, Marks Marks = Marks.None)
{
    public bool IsValue => Kind is CellKind.Number or CellKind.Stamp;

    /// <summary>How many numbers a vector in the cell has; 0 for any other cell.</summary>
    public int Entries { get; private init; }

    /// <summary>The value, if the cell holds digits and nothing else.</summary>
    public int? WholeNumber =>
        int.TryParse(Text, NumberStyles.None, CultureInfo.InvariantCulture, out int value) ? value : null;

    public static Cell Of(string text, Splitting splitting)
    {
        if (text.Length == 0)
        {
            return new(text, CellKind.Empty);
        }

        if (!text.AsSpan().ContainsAny('.', ',') && NumberText.TryPlain(text, '.', out _))
        {
            return new(text, CellKind.Number);
        }

        Marks thousands = text.Contains('.') && text.Contains(',') ? Marks.Thousands : Marks.None;
        return (splitting.Separator == ',' && text.Contains(' ') ? default : NumberText.Readings(text)) switch
        {
            (not null, not null) => new(text, CellKind.Number),
            (not null, null) => new(text, CellKind.Number, Marks.Point | thousands),
            (null, not null) => new(text, CellKind.Number, Marks.Comma | thousands),
            _ when VectorCell.Entries(text).Length is > 0 and var entries =>
                new(text, CellKind.Number) { Entries = entries },
            _ when IsMissing(text) => new(text, CellKind.Missing),
            _ => new(text, Stamp().IsMatch(text) ? CellKind.Stamp : CellKind.Text),
        };
    }

    public static bool IsMissing(ReadOnlySpan<char> text) => MissingWord().IsMatch(text);

    [GeneratedRegex(
        @"^([-+]?(nan|nan\(\w*\)|inf|infinity|∞)|<?n/?a>?|null|none|ovf|#N/?[AV]|#[A-Z/0]+[!?]|#{3,})$",
        RegexOptions.IgnoreCase)]
    private static partial Regex MissingWord();

    [GeneratedRegex(@"^\[?(\d+[-/.]\d+[-/.]\d|\d+:\d\d|\d+[- ]\p{L}{3,}\.?[- ]\d|\d{8}T\d)")]
    private static partial Regex Stamp();
}
