using System.Text.RegularExpressions;
using RiskLqr.Messages;
using Tomlyn;

namespace RiskLqr.Formats;

/// <summary>Quotes the line that is not TOML, and names the habit from another tool that may have led to it.</summary>
internal static class TomlSyntaxError
{
    private const int LongestLine = 160;

    private static readonly (string Pattern, string Advice)[] Habits =
    [
        ("[“”„‘’«»]", "Use straight quotes: \"name\"."),
        ("[−–—]", "Use a plain hyphen for minus."),
        (@"[\u00A0\u202F\u200B\u3000]", "The line holds a special space. Type it again with plain spaces."),
        (@"""[^""]*\\[^""]*""", "In double quotes a backslash is an escape. Write paths with / or in 'quotes'."),
        ("^```", "Take out the ``` lines that came along with the text."),
        (@"^\s*(%|//|;)", "Comments begin with #."),
        (@"\[[^\]]*(;|\d\s+[-+]?\d)",
            "Put commas between numbers and each row in brackets, or MATLAB's text in quotes: \"[1 0.5; 0 1]\"."),
        (@"=\s*[-+]?\d+,\d+\s*$", "Use a decimal point, not a comma."),
        (@"[=\[,\s][-+]?(\.\d|\d+\.(?!\d))", "A decimal point needs a digit on both sides: 0.5, 1.0."),
        (@"=\s*(True|False|TRUE|FALSE)", "Write true and false in lower case."),
        (@"(?<![.\d])\d{19,}(?![.\d])", "Write so large a number with an exponent: 1e20."),
        (@"=[^""']*[\w)]\s*[*/^]\s*[\w(]", "Put a formula in quotes, as in \"1 / mass\"."),
        (@"=\s*[\d.]+\s*%", "Write a share as a plain number: 0.25 for 25 %."),
        (@"=\s*[\d.]+\s*[a-df-zµ°]+\s*$", "Leave out the unit. Times are in seconds, pulses in microseconds."),
        (@"=\s*[\w.]+\(", "Put a formula in quotes, as in Q = \"diag([1 2])\"."),
        (@"^[μµ]\s*=", "Write mu in plain letters."),
        (@"[=\[,]\s*(?!true|false|inf|nan)[A-Za-z][^=]*$", "Text and formulas need quotes."),
    ];

    /// <param name="lastLine">The line of the last value that was read, for an error at the end of the file.</param>
    public static RefusalException Explain(string file, string text, TomlException exception, int lastLine)
    {
        bool hasDiagnostic = exception.Diagnostics.Count > 0;
        string cause = hasDiagnostic ? exception.Diagnostics[0].Message : exception.Message;
        int line = hasDiagnostic ? exception.Diagnostics[0].Span.Start.Line + 1 : exception.Line ?? 0;
        string[] lines = text.Split('\n');
        line = Math.Clamp(line, lastLine, lines.Length);

        string source = TomlValue.Shorten(lines[line - 1].Trim(), LongestLine);
        string code = source.Split('#')[0];
        string advice = Array.Find(Habits, habit => Regex.IsMatch(code, habit.Pattern)).Advice
            ?? "Look for a missing comma, quote or closing bracket on this line or just above it.";
        return new MalformedInputException(
            $"{file}, line {line}: this is not TOML. {TomlValue.Shorten(cause.TrimEnd('.'), LongestLine)}.\n"
            + $"    {source}\n{advice}");
    }
}
