namespace RiskLqr.Messages;

/// <summary>Pieces of messages about a file's content.</summary>
internal static class Wording
{
    private const int LongestQuote = 60;

    /// <summary>A file's text in quotes: short, and with nothing in it that a terminal would obey.</summary>
    public static string Quote(ReadOnlySpan<char> text) =>
        Format.OneLine(text.Length > LongestQuote ? $"'{text[..LongestQuote]}…'" : $"'{text}'");
}
