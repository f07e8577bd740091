using System.Text;
using System.Text.RegularExpressions;

namespace RiskLqr.Formats;

/// <summary>A name that the user asked for, matched to a header as loosely as is needed and no more.</summary>
internal sealed partial class ColumnName(string text)
{
    private const string Accented = "àáâãäåāăąçćčďđèéêëēėęěğìíîïīıłľĺñńňòóôõöøōőřŕśšşťţùúûüūůűýÿźżžµ²³";
    private const string Unaccented = "aaaaaaaaacccddeeeeeeeegiiiiiilllnnnoooooooorrsssttuuuuuuuyyzzzμ23";

    private readonly string[] _spellings = [text.Trim(), .. TextEncodings.Misreadings(text.Trim())];
    private readonly string _folded = Fold(text);

    /// <summary>The positions of the closest matches. More than one means that the name is ambiguous.</summary>
    /// <param name="labels">For each column, labels of which any may be named, in their order.</param>
    public int[] MatchesIn(IReadOnlyList<string> names, IReadOnlyList<string[]>? labels = null)
    {
        Func<int, bool>[] tests =
        [
            column => names[column] == text,
            column => _spellings.Contains(names[column], StringComparer.OrdinalIgnoreCase),
            column => _folded.Length > 0 && Fold(names[column]) == _folded,
            column => _folded.Length > 0 && Fold(TrailingUnit().Replace(names[column], "")) == _folded,
            column => labels is not null && _folded.Any(char.IsLetter) && IsMadeOf(_folded, labels[column]),
        ];
        return tests
            .Select(test => Enumerable.Range(0, names.Count).Where(test).ToArray())
            .FirstOrDefault(matches => matches.Length > 0) ?? [];
    }

    public bool IsIn(IReadOnlyList<string> names) => MatchesIn(names).Length > 0;

    private static bool IsMadeOf(string folded, string[] labels) => folded.Length == 0 || labels.Index().Any(label =>
        Fold(TrailingUnit().Replace(label.Item, "")) is { Length: > 0 } start
        && folded.StartsWith(start, StringComparison.Ordinal)
        && IsMadeOf(folded[start.Length..].TrimStart('.'), labels[(label.Index + 1)..]));

    // Keeps letters and digits, and the marks that tell 1.5m from 15m, x+ from x- and x' from x.
    private static string Fold(string name)
    {
        var kept = new StringBuilder(name.Length);
        name = name.Trim().ToLowerInvariant();
        for (int index = 0; index < name.Length; index++)
        {
            char character = Accented.IndexOf(name[index]) is var found and >= 0 ? Unaccented[found] : name[index];
            if (char.IsLetterOrDigit(character) || (index > 0 && index == name.Length - 1 && "+-'".Contains(character)))
            {
                kept.Append(character);
            }
            else if (kept.Length > 0 && char.IsDigit(kept[^1]) && index + 1 < name.Length
                && char.IsDigit(name[index + 1]))
            {
                kept.Append('.');
            }
        }

        return kept.ToString();
    }

    // An index, as in gyro[1], is part of the name.
    [GeneratedRegex(@"\s*(\[(?!\d+\])[^\]]*\]|\((?!\d+\))[^)]*\)|（[^）]*）)$")]
    private static partial Regex TrailingUnit();
}
