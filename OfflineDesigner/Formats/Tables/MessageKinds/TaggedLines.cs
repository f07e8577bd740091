using System.Text.RegularExpressions;

namespace RiskLqr.Formats;

/// <summary>Finds the kinds of message in a log whose lines begin with their type, as in IMU,1000,0.01.</summary>
internal static partial class TaggedLines
{
    /// <summary>A flight log lists its formats and parameters before any data.</summary>
    private const int LinesToSearch = 20_000;

    /// <summary>More words than this, if not in capitals, are names or weekdays and not types.</summary>
    private const int MaxPlainTags = 4;

    /// <summary>The most rows of the rarer kinds, on average, for each change of kind.</summary>
    private const int LongestBurst = 4;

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
        var kinds = data.GroupBy(row => row[0]).Where(kind => kind.Count() > 1)
            .Select(kind => (Rows: kind, Width: kind.CountBy(row => row.Length).MaxBy(width => width.Value).Key))
            .Select(kind => (Tag: kind.Rows.Key, kind.Width, Names: DeclaredNames(
                rows.TakeWhile(row => row != kind.Rows.First()), kind.Rows.Key, kind.Width - 1)))
            .ToList();

        // Under a common header a first column of words is a mode or a site, and the rows belong together.
        bool hasHeader = rows.Any(row => !row.Any(IsNumber) && kinds.Exists(kind => kind.Width == row.Length)
            && !kinds.Exists(kind => row.Any(cell => IsTag(cell, kind.Tag))));
        bool looksLikeTypes = kinds.Count <= MaxPlainTags || kinds.TrueForAll(kind => !kind.Tag.Any(char.IsLower));

        // Messages take turns all the time. Rows of one width whose first word changes only now and then have a mode.
        int turns = data.Zip(data.Skip(1)).Count(pair => pair.First[0] != pair.Second[0]);
        int rarer = data.CountBy(row => row[0]).Select(kind => kind.Value).OrderDescending().Skip(1).Sum();
        bool takeTurns = turns >= kinds.Count
            && (turns * LongestBurst >= rarer || kinds.Exists(kind => kind.Width != kinds[0].Width));
        int named = kinds.Count(kind => kind.Names is not null);
        bool isMixed = named >= 2
            || (!hasHeader && (kinds.Count == 1 ? named == 1 : kinds.Count > 1 && looksLikeTypes && takeTurns));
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
    private static string[]? DeclaredNames(IEnumerable<string[]> lines, string tag, int count) => lines
        .Where(line => line.Length > count && line.Take(line.Length - count).Any(cell => IsTag(cell, tag)))
        .Select(line => line[^count..])
        .FirstOrDefault(names => Array.TrueForAll(names, name => name.Length > 0 && !IsNumber(name)));

    private static bool IsTag(string cell, string tag) => cell.TrimStart('#', ' ') == tag;

    private static bool IsNumber(string cell) =>
        cell.Length == 0 || NumberText.Readings(cell) != default || Cell.IsMissing(cell);

    [GeneratedRegex(@"^\s*\$?[A-Za-z]\w*:?[,;\t| ]")]
    private static partial Regex Tagged();

    [GeneratedRegex(@"^\$?[A-Za-z]\w*:?$")]
    private static partial Regex Tag();
}
