using RiskLqr.Messages;

namespace RiskLqr.Cli;

/// <summary>Says which flag takes each <see cref="Remedy"/> that a message offers.</summary>
internal static class FlagHints
{
    private static readonly (string Remedy, string Flag)[] Hints =
    [
        (Remedy.AllowReplacing, "--overwrite"),
        (Remedy.CallMissing, "--missing"),
        (Remedy.ClearFault, "risklqr run --clear-fault"),
        (Remedy.FitEachState, "--per-state"),
        (Remedy.CallStatesTrue, "--true-states"),
        (Remedy.UseVirtualBoard, "--port virtual"),
        (Remedy.WatchOnly, "leave out --arm"),
        (Remedy.WriteFittedDesign, "--out"),
        (Remedy.WriteGains, "risklqr design FILE --out GAINS"),
    ];

    /// <summary>The message as the terminal shows it.</summary>
    public static string Shown(string message) => Hints.Aggregate(
        Format.Printable(message),
        (text, hint) => text.Replace(hint.Remedy, $"{hint.Remedy} ({hint.Flag})", StringComparison.Ordinal));
}
