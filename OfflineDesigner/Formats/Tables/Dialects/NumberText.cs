using System.Globalization;
using System.Text.RegularExpressions;

namespace RiskLqr.Formats;

/// <summary>Reads a number as people and programs spell it, given its decimal mark.</summary>
internal static partial class NumberText
{
    private const int LongestNumber = 400;

    /// <summary>Reads a finite number that has no thousands marks.</summary>
    public static bool TryPlain(ReadOnlySpan<char> text, char mark, out double value)
    {
        if (mark == '.')
        {
            return double.TryParse(text, NumberStyles.Float, NumberFormatInfo.InvariantInfo, out value)
                && double.IsFinite(value);
        }

        // "1," is a number with its separator still attached.
        value = 0;
        if (text.Length > LongestNumber || text.Contains('.') || text.EndsWith(','))
        {
            return false;
        }

        Span<char> withPoint = stackalloc char[text.Length];
        text.Replace(withPoint, ',', '.');
        return TryPlain(withPoint, '.', out value);
    }

    /// <summary>Also reads thousands marks, other ways to write a minus, full-width digits and 1D+03.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, char mark, out double value)
    {
        if (TryPlain(text, mark, out value))
        {
            return true;
        }

        if (text.IsEmpty || text.Length > LongestNumber || char.IsAsciiLetter(text[0]))
        {
            return false;
        }

        string plain = FortranExponent().Replace(string.Concat(text.ToString().Select(ToAscii)), "e");
        plain = LedgerNegative().Replace(plain, "-${digits}");
        if (Grouped().Match(plain) is { Success: true } grouped && grouped.Groups[1].Value[0] != mark)
        {
            plain = plain.Replace(grouped.Groups[1].Value, "");
        }

        return TryPlain(plain, mark, out value);
    }

    /// <summary>The value with a decimal point and with a decimal comma; null where it has none.</summary>
    public static (double? ByPoint, double? ByComma) Readings(ReadOnlySpan<char> text) =>
        (TryParse(text, '.', out double byPoint) ? byPoint : null,
            TryParse(text, ',', out double byComma) ? byComma : null);

    private static char ToAscii(char character) => character switch
    {
        '\u2212' or '\u2013' => '-',
        '\u00A0' or '\u202F' or '\u2009' => ' ',
        '\u2019' => '\'',
        >= '\uFF01' and <= '\uFF5E' => (char)(character - 0xFEE0),
        _ => character,
    };

    [GeneratedRegex(@"^[-+]?[1-9]\d{0,2}([.,' ])\d{3}(\1\d{3})*((?!\1)[.,]\d+)?$")]
    private static partial Regex Grouped();

    [GeneratedRegex(@"^(\((?<digits>\d[\d.,]*)\)|(?<digits>\d[\d.,]*)-)$")]
    private static partial Regex LedgerNegative();

    [GeneratedRegex(@"(?<=\d)[dD](?=[-+]\d+$)")]
    private static partial Regex FortranExponent();
}
