using System.CommandLine;
using System.Globalization;
using RiskLqr.Messages;

namespace RiskLqr.Cli;

/// <summary>
/// Reads the numbers after flags, in one way for every command. Such flags are declared as text, because the parser's
/// own complaint about a number names a .NET type.
/// </summary>
internal static class NumberFlags
{
    /// <summary>A whole number such as 5000, 5_000 or 5e3; null if the flag is not given.</summary>
    /// <param name="condition">When the limits hold, such as " with --csv".</param>
    public static long? Count(
        this ParseResult parsed, Option<string> flag, long min, long max = long.MaxValue, string condition = "") =>
        (long?)parsed.Number(
            flag,
            $"a whole number from {min} {(max == long.MaxValue ? "up" : $"to {max:N0}")}{condition}",
            count => double.IsInteger(count) && count >= min && count <= max);

    /// <summary>A finite number above zero; null if the flag is not given.</summary>
    public static double? Positive(this ParseResult parsed, Option<string> flag) =>
        parsed.Number(flag, "a number above 0", number => number > 0 && double.IsFinite(number));

    public static double? Number(
        this ParseResult parsed, Option<string> flag, string allowed, Func<double, bool> isAllowed) =>
        parsed.GetValue(flag) is { } text ? Read(flag, text, allowed, isAllowed) : null;

    /// <summary>A negative seed is as good as any, and stands for its two's complement.</summary>
    public static ulong? Seed(this ParseResult parsed, Option<string> flag) =>
        parsed.GetValue(flag) is not { } text ? null
        : Int128.TryParse(text.Replace("_", ""), NumberStyles.Float, CultureInfo.InvariantCulture, out Int128 seed)
            && seed >= long.MinValue && seed <= ulong.MaxValue ? (ulong)seed
        : throw Refusal(flag, text, "a whole number that fits 64 bits");

    public static double Read(Option flag, string text, string allowed, Func<double, bool> isAllowed) =>
        double.TryParse(text.Replace("_", ""), NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        && isAllowed(number)
            ? number
            : throw Refusal(flag, text, allowed);

    public static MalformedInputException Refusal(Option flag, string found, string allowed) =>
        new($"{flag.Name} is {Wording.Quote(found)}; expected {allowed}.");
}
