using System.Globalization;

namespace RiskLqr.Messages;

/// <summary>Numbers and users' text as the tool prints them, the same in every locale.</summary>
internal static class Format
{
    /// <summary>A number for people to read: 4319.58, 0.00127, 1.5e-9.</summary>
    public static string Number(double value, int digits = 6)
    {
        // Adding zero turns -0 into 0.
        string text = (value + 0.0).ToString("g" + digits.ToString(CultureInfo.InvariantCulture),
            CultureInfo.InvariantCulture);
        return text.Replace("e+0", "e", StringComparison.Ordinal)
            .Replace("e+", "e", StringComparison.Ordinal)
            .Replace("e-0", "e-", StringComparison.Ordinal);
    }

    /// <summary>An upper bound in three digits, rounded up so that what is printed is still a bound.</summary>
    public static string AtMost(double bound)
    {
        string nearest = Number(bound, 3);
        return !(double.Parse(nearest, CultureInfo.InvariantCulture) < bound)
            ? nearest
            : Number(bound + (0.005 * Math.Pow(10, Math.Floor(Math.Log10(bound)))), 3);
    }

    /// <summary>The size of a pole, with enough digits to tell a stable one from 1.</summary>
    public static string Pole(double magnitude) => magnitude is > 0.9999 and < 1
        ? Number(magnitude, Math.Min(17, 3 - (int)Math.Log10(1 - magnitude)))
        : Number(magnitude);

    /// <summary>The shortest text that reads back as the same double.</summary>
    public static string Exact(double value) => (value + 0.0).ToString("R", CultureInfo.InvariantCulture);

    /// <summary>A fraction as a percentage: 0.2172 is "21.7 %".</summary>
    public static string Percent(double fraction) =>
        Number(100 * fraction, digits: Math.Abs(fraction) < 9.99 ? 3 : 6) + " %";

    /// <summary>A count with its noun: "1 row", "12,000 rows".</summary>
    public static string Count(long count, string noun, string? plural = null) =>
        count.ToString("N0", CultureInfo.InvariantCulture) + " " + (count == 1 ? noun : plural ?? noun + "s");

    public static string OneLine(string text) => Printable(text).Replace('\n', ' ');

    /// <summary>Text without the control characters that a terminal would obey. Line breaks stay.</summary>
    public static string Printable(string text) => string.Concat(
        text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\t', ' ')
            .Select(character => IsControl(character) && character != '\n' ? '\uFFFD' : character));

    /// <summary>Includes the marks of writing direction, which could reverse the numbers beside a name.</summary>
    private static bool IsControl(char character) =>
        char.IsControl(character) || character is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069');
}
