using System.CommandLine;
using RiskLqr.Formats;

namespace RiskLqr.Cli;

/// <summary>The arguments and flags that several commands take, worded once.</summary>
internal static class CommonOptions
{
    public static Argument<string> DesignFile() =>
        new("FILE") { Description = "A design file (TOML). 'risklqr init' writes one." };

    public static Argument<string> GainsFile() =>
        new("GAINS") { Description = "A gains file (.rlqr), as 'risklqr design --out' writes it." };

    public static Option<bool> Json() => new("--json") { Description = "Print JSON alone on standard output." };
}
