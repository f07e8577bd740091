using System.Globalization;
using System.Text;
using RiskLqr.Messages;

namespace RiskLqr.Formats;

/// <summary>Tells a file's encoding from its first bytes.</summary>
internal static class TextEncodings
{
    private const int WesternCodePage = 1252;

    // UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
    private static readonly Encoding[] Marked =
    [
        new UTF32Encoding(bigEndian: false, byteOrderMark: true),
        new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        Encoding.Unicode,
        Encoding.BigEndianUnicode,
    ];

    private static readonly int[] LegacyCodePages = [1250, 1251, 1253, 1254, 1257, 850, 866, 10000, 932, 936, 949, 950];

    private static readonly Encoding Western = CodePagesEncodingProvider.Instance.GetEncoding(WesternCodePage)!;

    /// <summary>
    /// UTF-8, with each byte that is not valid UTF-8 read as Windows-1252. Digits and separators are the same in all
    /// legacy code pages, so a wrong guess can garble a name but never a number.
    /// </summary>
    public static Encoding Utf8OrWestern { get; } =
        Encoding.GetEncoding(Encoding.UTF8.CodePage, EncoderFallback.ReplacementFallback, new WesternFallback());

    /// <summary>An encoding by name ("windows-1251", "cp850", "shift_jis") or by code page number.</summary>
    public static Encoding Named(string name)
    {
        string digits = name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? name[2..] : name;
        try
        {
            return int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out int codePage)
                ? CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage)
                : CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new MalformedInputException(
                $"'{name}' is not a known encoding. Give one such as utf-8, windows-1250, cp850 or shift_jis.");
        }
    }

    /// <summary>How a name reads when it was saved in another code page and decoded by our guess.</summary>
    public static IEnumerable<string> Misreadings(string name) =>
        from codePage in Ascii.IsValid(name) ? [] : LegacyCodePages
        let encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage)!
        let bytes = encoding.GetBytes(name)
        where encoding.GetString(bytes) == name
        select Utf8OrWestern.GetString(bytes);

    /// <summary>The Unicode form that a byte-order mark or the pattern of zero bytes shows, if any.</summary>
    public static Encoding? DetectUnicode(ReadOnlySpan<byte> head)
    {
        if (head.StartsWith(Encoding.UTF8.Preamble))
        {
            return Utf8OrWestern;
        }

        foreach (Encoding encoding in Marked)
        {
            if (head.StartsWith(encoding.Preamble))
            {
                return encoding;
            }
        }

        foreach (Encoding encoding in Marked)
        {
            if (head.Contains((byte)0) && IsMostlyAscii(encoding.GetString(head).TrimEnd('\0')))
            {
                return encoding;
            }
        }

        return null;
    }

    private static bool IsMostlyAscii(string text) =>
        2 * text.Count(character => character is (>= ' ' and <= '~') or '\t' or '\r' or '\n') > text.Length;

    private sealed class WesternFallback : DecoderFallback
    {
        public override int MaxCharCount => 4;

        public override DecoderFallbackBuffer CreateFallbackBuffer() => new WesternFallbackBuffer();
    }

    private sealed class WesternFallbackBuffer : DecoderFallbackBuffer
    {
        private string _text = "";
        private int _next;

        public override int Remaining => _text.Length - _next;

        public override bool Fallback(byte[] bytesUnknown, int index)
        {
            (_text, _next) = (Western.GetString(bytesUnknown), 0);
            return true;
        }

        public override char GetNextChar() => _next < _text.Length ? _text[_next++] : '\0';

        public override bool MovePrevious()
        {
            bool canMove = _next > 0;
            _next -= canMove ? 1 : 0;
            return canMove;
        }
    }
}
