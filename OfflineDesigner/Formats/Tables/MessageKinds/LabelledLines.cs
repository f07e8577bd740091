using System.Text.RegularExpressions;

namespace RiskLqr.Formats;

/// <summary>Finds the kinds of message in a log that names each value, as in ax:1.0,ay:2.0 or U 1.5 V -2.6.</summary>
internal static partial class LabelledLines
{
    private const string Label = @"(?<![\p{L}_])(?<label>[\p{L}_][^:=,;|\t]{0,60}?)";

    private const string Value =
        @"(?<value>[-+]?(nan|inf|ovf)\b|[\[(]?[-+.]*\d([-+.\d,;\s\])]|(?<=\d)e(?=[-+]?\d))*)";

    /// <summary>A line's first label is its kind. None if the lines have no labels.</summary>
    public static List<MessageKind> In(IReadOnlyList<string> head, LogOptions options)
    {
        Regex pair = 2 * head.Count(line => Punctuated().IsMatch(TimeOfDay().Replace(line, ""))) >= head.Count(HasDigit)
            ? Punctuated()
            : Spaced();
        (string Label, string Value)[] Pairs(string line) => [.. pair.Matches(TimeOfDay().Replace(line, ""))
            .Select(match => (match.Groups["label"].Value.Trim(), match.Groups["value"].Value))];

        var kinds = head.Select(Pairs).Where(pairs => pairs.Length > 0).GroupBy(pairs => pairs[0].Label).ToList();
        kinds.RemoveAll(kind => kind.Count() == 1 && head.Count(HasDigit) > 1);
        return 2 * kinds.Sum(kind => kind.Count()) < head.Count(HasDigit) ? [] : kinds.ConvertAll(kind =>
        {
            string[] labels = kind.GroupBy(pairs => string.Join('\t', pairs.Select(each => each.Label)))
                .MaxBy(alike => alike.Count())!.Key.Split('\t');

            // A line that has lost or gained a label would put its values in the wrong columns, so it is left as it is.
            string RowOf(string line) => Pairs(line) is var pairs
                && pairs.Select(each => each.Label).SequenceEqual(labels)
                ? string.Join('\t', pairs.Select(each => CellOf(each.Value, options)))
                : pairs.Length > 0 && pairs[0].Label != kind.Key && kinds.Exists(other => other.Key == pairs[0].Label)
                    ? ""
                    : line.Replace('\t', ' ');
            return new MessageKind(kind.Key, StacksOf(labels), '\t', RowOf);
        });
    }

    // In "Gyro X: 1, Y: 2" the first word names both values. In "ax: 1 g ay: 2 g" a unit runs into the next label.
    private static string[][] StacksOf(string[] labels)
    {
        string[] group = [];
        return Array.ConvertAll(labels, label =>
        {
            string[] words = Word().Matches(label).Select(word => word.Value).ToArray();
            group = words.Length > 1 ? words[..^1] : group;
            return (string[])[.. group, words[^1]];
        });
    }

    private static string CellOf(string value, LogOptions options)
    {
        string cell = value.Replace('\t', ' ').TrimEnd(' ', ',', ';', '-').Trim('[', ']', '(', ')');
        return cell.AsSpan().ContainsAny(options.DecimalMark == ',' ? "; " : ",; ") ? $"[{cell}]" : cell;
    }

    private static bool HasDigit(string line) => line.Any(char.IsAsciiDigit);

    [GeneratedRegex($@"{Label}[""']?\s*[:=]\s*{Value}", RegexOptions.IgnoreCase)]
    private static partial Regex Punctuated();

    [GeneratedRegex($@"{Label}\s+{Value}", RegexOptions.IgnoreCase)]
    private static partial Regex Spaced();

    [GeneratedRegex(@"(?<![\p{L}_]\d*)\d+:\d\d:\d\d(\.\d+)?|(?<=\d)T\d\d:\d\d(:\d\d(\.\d+)?)?Z?")]
    private static partial Regex TimeOfDay();

    // A unit in brackets, or a number, stays with the word before it.
    [GeneratedRegex(@"\S+(\s+([\[(][^\])]*[\])]|\d+\b))*")]
    private static partial Regex Word();
}
