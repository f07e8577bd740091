using System.CommandLine;
using RiskLqr.Formats;

namespace RiskLqr.Cli;

/// <summary>`inspect`: shows what a board would run, from the gains file alone.</summary>
internal static class InspectCommand
{
    public static Command Create(Terminal terminal)
    {
        Argument<string> path = CommonOptions.GainsFile();
        Option<bool> json = CommonOptions.Json();
        var command = new Command("inspect", "Check a gains file, and show it in physical units.") { path, json };
        command.SetAction(parsed =>
            terminal.Show(new GainsView(StoredGains.Open(parsed.GetRequiredValue(path))), parsed.GetValue(json)));
        return command;
    }
}
