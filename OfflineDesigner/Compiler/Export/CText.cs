using System.Globalization;
using System.Text.RegularExpressions;
using RiskLqr.Shared;
using static System.FormattableString;

namespace RiskLqr.Compiler;

/// <summary>Numbers, sums and users' names as C source.</summary>
internal static partial class CText
{
    /// <summary>A line break within a statement.</summary>
    public const string Continued = "\n        ";

    private const int TermsInALine = 3;

    public static string If(bool isWanted, string text) => isWanted ? text : "";

    /// <summary>The parts that are there, an empty line apart. A line with only its indent is left out.</summary>
    public static string Paragraphs(params string?[] parts) =>
        OnlyIndent().Replace(string.Join("\n\n", parts.Where(part => !string.IsNullOrEmpty(part))), "");

    /// <summary>A statement for each item, indented as in a function's body.</summary>
    public static string Lines<T>(IEnumerable<T> items, Func<T, int, FormattableString> statement) =>
        string.Join("\n    ", items.Select((item, i) => Invariant(statement(item, i))));

    public static string[] Entries(string array, int count) =>
        [.. Enumerable.Range(0, count).Select(i => Invariant($"{array}[{i}]"))];

    /// <summary>(bias + Σ cⱼxⱼ) >> shift. Taking out a power of two that every cⱼ has changes no result.</summary>
    public static string Shifted(MapRow row, string[] signals)
    {
        int common = (int)row.Coefficients.Select(long.TrailingZeroCount).Append(row.Shift).Min();
        long[] coefficients = [.. row.Coefficients.Select(coefficient => coefficient >> common)];
        return Shifted(Sum(Long(row.Bias >> common), coefficients, signals), row.Shift - common);
    }

    public static string Shifted(string sum, int shift) => shift == 0 ? sum : Invariant($"({sum}) >> {shift}");

    /// <summary>start + Σ cⱼxⱼ in 64 bits, without the terms that are zero.</summary>
    public static string Sum(string start, IEnumerable<long> coefficients, string[] signals) => start + string.Join(
        Continued[..^1],
        coefficients.Zip(signals)
            .Where(term => term.First != 0)
            .Select(term => $" {(term.First < 0 ? '-' : '+')} {Long(Math.Abs(term.First))} * {term.Second}")
            .Chunk(TermsInALine)
            .Select(terms => string.Concat(terms)));

    /// <summary>A call that limits a value to a row's range, and sets a flag in `flags` if it had to.</summary>
    public static string Clamped(string value, MapRow row, string flag) =>
        Invariant($"risklqr_clamp({Continued}{value},{Continued}{row.Min}, {row.Max}, {flag}, &flags)");

    public static string Long(long value) => Invariant($"{value}LL");

    /// <summary>counts × step + offset.</summary>
    public static string Value(string counts, Scale scale) =>
        $"(float){counts} * {Real(scale.Step)}{Plus(scale.Offset)}";

    /// <summary>(value − offset) / step, still to be rounded.</summary>
    public static string Counts(string value, Scale scale) =>
        $"{(scale.Offset == 0 ? value : $"({value}{Plus(-scale.Offset)})")} * {Real(1 / scale.Step)}";

    /// <summary>A user's text for a block comment, which it can neither end nor disguise.</summary>
    public static string Quoted(string text) =>
        $"\"{Operators().Replace(Unprintable().Replace(text, "\uFFFD"), " ")}\"";

    private static string Plus(double offset) =>
        offset == 0 ? "" : $" {(offset < 0 ? '-' : '+')} {Real(Math.Abs(offset))}";

    // A constant that no float can hold stays a double.
    private static string Real(double value) => float.IsNormal((float)value)
        ? ((float)value).ToString("0.0########e0", CultureInfo.InvariantCulture) + "f"
        : value.ToString("e16", CultureInfo.InvariantCulture);

    [GeneratedRegex(@"(?m)^ +\r?\n")]
    private static partial Regex OnlyIndent();

    [GeneratedRegex(@"[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]")]
    private static partial Regex Unprintable();

    // The middle of a comment's end, of a comment's start, and of a trigraph's start.
    [GeneratedRegex(@"(?<=\*)(?=/)|(?<=/)(?=\*)|(?<=\?)(?=\?)")]
    private static partial Regex Operators();
}
