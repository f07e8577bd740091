namespace RiskLqr.Messages;

/// <summary>Pieces of messages about a file's content.</summary>
internal static class Wording
{
    private const int LongestQuote = 60;
    private const int LongestList = 20;

    /// <summary>"a, b, c", with a last word such as "or" if one is given. A long list ends in how many more.</summary>
    public static string List(IEnumerable<string> items, string? lastWord = null)
    {
        string[] all = [.. items];
        return all.Length > LongestList
            ? $"{string.Join(", ", all[..LongestList])} {lastWord ?? "and"} {all.Length - LongestList:N0} more"
            : all.Length < 2 || lastWord is null ? string.Join(", ", all)
            : $"{string.Join(", ", all[..^1])} {lastWord} {all[^1]}";
    }

    /// <summary>A file's text in quotes: short, and with nothing in it that a terminal would obey.</summary>
    public static string Quote(ReadOnlySpan<char> text) =>
        Format.OneLine(text.Length > LongestQuote ? $"'{text[..LongestQuote]}…'" : $"'{text}'");
}
