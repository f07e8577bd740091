using System.Globalization;
using RiskLqr.Messages;

namespace RiskLqr.Formats;

/// <summary>What the user says about a file of numbers. Whatever is left unsaid is detected.</summary>
internal sealed record LogOptions
{
    public static LogOptions Detect { get; } = new();

    /// <summary>The options' names in a design file.</summary>
    public static IReadOnlyList<string> Keys { get; } = ["separator", "decimal", "header_line", "encoding", "missing"];

    /// <summary>A space stands for any run of spaces and tabs.</summary>
    public char? Separator { get; private init; }

    public char? DecimalMark { get; private init; }

    /// <summary>The line with the column names, from 1. Zero says that there is none.</summary>
    public int? HeaderLine { get; private init; }

    public string? Encoding { get; private init; }

    /// <summary>Numbers that stand for a missing value.</summary>
    public IReadOnlyList<double> Missing { get; private init; } = [];

    /// <summary>Whether to refuse a log that loses many rows in one way. Otherwise that is a warning.</summary>
    public bool RefusesRepeatedLoss { get; init; }

    /// <summary>Writes a key and its value as the user would type them; by default, in a design file.</summary>
    public Func<string, string, string> Spell { get; init; } = (key, value) => key switch
    {
        "missing" => $"{key} = [{value}]",
        "header_line" => $"{key} = {value}",
        _ => $"{key} = \"{value}\"",
    };

    /// <summary>The lines of a design file that say the same.</summary>
    public IEnumerable<string> AsKeys() => Keys
        .Zip((string?[])
        [
            Separator is '\t' ? "tab" : Separator?.ToString(),
            DecimalMark?.ToString(),
            HeaderLine?.ToString(CultureInfo.InvariantCulture),
            Encoding,
            Missing.Count == 0 ? null : string.Join(", ", Missing.Select(Format.Exact)),
        ])
        .Where(pair => pair.Second is not null)
        .Select(pair => Detect.Spell(pair.First, pair.Second!));

    /// <summary>The same for rows that are known to have this separator and no header.</summary>
    public LogOptions ForBareRows(char separator) => this with { Separator = separator, HeaderLine = 0 };

    public LogOptions With(
        string? separator = null, string? decimalMark = null, int? headerLine = null, string? encoding = null,
        IEnumerable<double>? missing = null) =>
        this with
        {
            Separator = separator?.ToLowerInvariant() switch
            {
                null => null,
                "comma" or "," => ',',
                "semicolon" or ";" => ';',
                "tab" or "\t" or "\\t" => '\t',
                "space" or "spaces" or " " => ' ',
                "bar" or "|" => '|',
                _ => throw Unknown("separator", separator, "comma, semicolon, tab, space or bar"),
            },
            DecimalMark = decimalMark?.ToLowerInvariant() switch
            {
                null => null,
                "point" or "dot" or "." => '.',
                "comma" or "," => ',',
                _ => throw Unknown("decimal", decimalMark, "point or comma"),
            },
            HeaderLine = headerLine < 0
                ? throw Unknown("header_line", $"{headerLine}", "a line number from 1, or 0 for no header")
                : headerLine,
            Encoding = encoding,
            Missing = [.. missing ?? []],
        };

    private MalformedInputException Unknown(string key, string value, string allowed) =>
        new MalformedInputException($"{Spell(key, value)} is not allowed. Give {allowed}.");
}
