using RiskLqr.Messages;

namespace RiskLqr.Formats;

/// <summary>Lines of the CSV that the tool writes (RFC 4180), without their line break.</summary>
internal static class Csv
{
    public static string Header(IEnumerable<string> names) => string.Join(',', names.Select(Cell));

    public static string Row(IEnumerable<double> values) => string.Join(',', values.Select(Format.Exact));

    /// <summary>A text cell. Text that a spreadsheet would run as a formula gets an apostrophe in front.</summary>
    public static string Cell(string text)
    {
        if (text.TrimStart(' ') is ['=' or '+' or '-' or '@' or '\t' or '\r', ..])
        {
            text = "'" + text;
        }

        return text.Any(character => character is ',' or ';' or '"' or '\t' or '\r' or '\n')
            ? "\"" + text.Replace("\"", "\"\"", StringComparison.Ordinal) + "\""
            : text;
    }
}
