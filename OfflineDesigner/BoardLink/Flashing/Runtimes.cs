using System.Globalization;
using System.Text.RegularExpressions;

namespace RiskLqr.BoardLink;

/// <summary>nanoFramework's runtimes for the ESP32 family, and what nanoff 2 prints about them.</summary>
internal static partial class Runtimes
{
    /// <summary>The series that has the native code of the libraries in Firmware/NanoVersions.props.</summary>
    public const string Series = "1.17.0";

    /// <summary>nanoff's choice for a recent original ESP32. It alone runs at 160 MHz.</summary>
    public const string Slow = "ESP32_REV3";

    /// <summary>The same at 240 MHz, for every revision of that chip.</summary>
    public const string Fast = "ESP32_REV0";

    private static readonly string[] OtherChips = ["_C3", "_C5", "_C6", "_H2", "_P4", "_S2"];

    public static bool IsForOtherChip(string target) =>
        OtherChips.Any(chip => target.Contains(chip, StringComparison.OrdinalIgnoreCase));

    public static string OtherChip(string target) =>
        $"{target} is for another chip. The firmware runs on the original ESP32 and the ESP32-S3.";

    /// <summary>The runtime that nanoff would choose for the chip, if it has said so.</summary>
    public static string? Suggested(string printed) => Found(Suggestion().Match(printed));

    /// <summary>The runtime that is on the board, if nanoff has named it.</summary>
    public static string? Installed(string printed) => Found(Target().Match(printed));

    /// <summary>
    /// Each library that the runtime would refuse to load or could not serve. The runtime compares the checksums of
    /// their native methods. Null if nanoff has listed no native code.
    /// </summary>
    public static string[]? Mismatches(string printed, IReadOnlyDictionary<string, uint> needs)
    {
        ILookup<string, Match> natives = Native().Matches(printed).ToLookup(line => line.Groups["name"].Value);
        return natives.Count == 0 ? null : [.. needs
            .Select(need => (Name: need.Key, Checksum: need.Value, Line: natives[need.Key].FirstOrDefault()))
            .Where(each => each.Line is null || Checksum(each.Line) != each.Checksum)
            .Select(each => $"{each.Name}: the image needs 0x{each.Checksum:X8}, and the runtime has "
                + (each.Line is { } line ? $"0x{Checksum(line):X8} (v{line.Groups["version"].Value})" : "none"))];
    }

    private static uint Checksum(Match line) =>
        uint.Parse(line.Groups["checksum"].Value, NumberStyles.HexNumber, CultureInfo.InvariantCulture);

    private static string? Found(Match match) => match.Success ? match.Groups[1].Value : null;

    [GeneratedRegex(@"Target '(\w+)' best matches")]
    private static partial Regex Suggestion();

    [GeneratedRegex(@"^ *Target: +(\w+)", RegexOptions.Multiline)]
    private static partial Regex Target();

    [GeneratedRegex(@"(?<name>[\w.]+) v(?<version>[\d.]+), checksum 0x(?<checksum>[0-9A-Fa-f]{8})")]
    private static partial Regex Native();
}
