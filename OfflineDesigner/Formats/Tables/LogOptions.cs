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

    private bool AreKeys { get; init; }

    /// <summary>Options from a design file. Messages then advise keys.</summary>
    public static LogOptions FromKeys(
        string? separator = null,
        string? decimalMark = null,
        int? headerLine = null,
        string? encoding = null,
        IEnumerable<double>? missing = null) =>
        new LogOptions { AreKeys = true }.With(separator, decimalMark, headerLine, encoding, missing);

    /// <summary>Options from the command line. Messages then advise flags.</summary>
    public static LogOptions FromFlags(
        string? separator = null,
        string? decimalMark = null,
        int? headerLine = null,
        string? encoding = null,
        IEnumerable<double>? missing = null) =>
        Detect.With(separator, decimalMark, headerLine, encoding, missing);

    /// <summary>An option as the user would type it where these came from.</summary>
    public string Spell(string key, string value) => (AreKeys, key) switch
    {
        (false, _) => $"--{key.Replace('_', '-')} {value}",
        (true, "missing") => $"{key} = [{value}]",
        (true, "header_line") => $"{key} = {value}",
        _ => $"{key} = \"{value}\"",
    };

    private LogOptions With(
        string? separator, string? decimalMark, int? headerLine, string? encoding, IEnumerable<double>? missing) =>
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

    private RefusalException Unknown(string key, string value, string allowed) =>
        new MalformedInputException($"{Spell(key, value)} is not allowed. Give {allowed}.");
}
