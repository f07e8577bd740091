using System.Text.RegularExpressions;

namespace RiskLqr.Formats;

/// <summary>Finds the kinds of message in a log whose lines begin with their type, as in IMU,1000,0.01.</summary>
internal static partial class TaggedLines
{
    /// <summary>A flight log lists its formats and parameters before any data.</summary>
    private const int LinesToSearch = 20_000;

    /// <summary>More words than this, if not in capitals, are names or weekdays and not types.</summary>
    private const int MaxPlainTags = 4;

    /// <summary>In the order of their first lines; none if the log is one table.</summary>
    public static List<MessageKind> In(LineReader lines, IReadOnlyList<string> head)
    {
        if (2 * head.Count(Tagged().IsMatch) <= head.Count(line => line.Any(char.IsAsciiDigit)))
        {
            return [];
        }

        string[] all = [.. Enumerable.Range(0, LinesToSearch).Select(lines.Peek).TakeWhile(line => line is not null)!];
        char separator = ",;\t|".FirstOrDefault(mark => 2 * all.Count(line => line.Contains(mark)) > all.Length, ' ');
        string[][] rows = [.. all.Where(line => !string.IsNullOrWhiteSpace(line)).Select(Cells)];
        string[][] data = [.. rows.Where(row => Tag().IsMatch(row[0]) && row.Length > 1 && IsNumber(row[^1]))];
        string[][] worded = [.. rows.Where(row => row.Length > 1 && !IsNumber(row[^1]))];
        var kinds = data.GroupBy(row => row[0]).Where(kind => kind.Count() > 1)
            .Select(kind => (Tag: kind.Key, Width: kind.CountBy(row => row.Length).MaxBy(width => width.Value).Key))
            .Select(kind => (kind.Tag, kind.Width, Names: DeclaredNames(worded, kind.Tag, kind.Width - 1)))
            .ToList();

        // Under a common header a first column of words is a mode or a site, and the rows belong together.
        bool hasHeader = worded.Any(row => !row.Any(IsNumber) && kinds.Exists(kind => kind.Width == row.Length));
        bool looksLikeTypes = kinds.Count <= MaxPlainTags || kinds.TrueForAll(kind => !kind.Tag.Any(char.IsLower));
        int turns = data.Zip(data.Skip(1)).Count(pair => pair.First[0] != pair.Second[0]);
        bool isMixed = kinds.Count(kind => kind.Names is not null) >= Math.Min(2, Math.Max(1, kinds.Count))
            || (kinds.Count > 1 && !hasHeader && looksLikeTypes && turns >= kinds.Count);
        return !isMixed ? [] : kinds.ConvertAll(kind => new MessageKind(
            kind.Tag,
            [.. Enumerable.Range(1, kind.Width).Select(position => (string[])
                [kind.Tag, $"{position}", position == 1 ? "type" : kind.Names?[position - 2] ?? ""])],
            separator,
            line => Cells(line) is [var tag, .. var rest] && tag == kind.Tag && !rest.SequenceEqual(kind.Names ?? [])
                ? line
                : ""));

        string[] Cells(string line) => separator == ' '
            ? line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries)
            : line.TrimEnd().TrimEnd(separator).Split(separator, StringSplitOptions.TrimEntries);
    }

    /// <summary>The names that end a line which holds the tag, as in FMT,130,IMU,Qf,TimeUS,GyrX.</summary>
    private static string[]? DeclaredNames(string[][] lines, string tag, int count) => lines
        .Where(line => line.Length > count && line[..^count].Any(cell => cell.TrimStart('#', ' ') == tag))
        .Select(line => line[^count..])
        .FirstOrDefault(names => Array.TrueForAll(names, name => name.Length > 0 && !IsNumber(name)));

    private static bool IsNumber(string cell) =>
        cell.Length == 0 || NumberText.Readings(cell) != default || Cell.IsMissing(cell);

    [GeneratedRegex(@"^\s*\$?[A-Za-z]\w*:?[,;\t| ]")]
    private static partial Regex Tagged();

    [GeneratedRegex(@"^\$?[A-Za-z]\w*:?$")]
    private static partial Regex Tag();
}
