using System.CommandLine;
using RiskLqr.BoardLink;
using RiskLqr.Compiler;

namespace RiskLqr.Cli;

/// <summary>`status`: shows what a board holds and does, and changes nothing.</summary>
internal static class StatusCommand
{
    public static Command Create(Terminal terminal, CancellationToken cancellation)
    {
        Option<string> port = PortOption.Create();
        Option<bool> json = CommonOptions.Json();
        var options = new VirtualOptions();
        var command = new Command("status", "Show a board's gains, state, faults and timing.")
        {
            port, options.Slots, json,
        };
        command.SetAction(parsed =>
        {
            string? name = parsed.GetValue(port);
            VirtualSetup? setup = PortOption.IsVirtual(parsed, name, options.Slots) ? options.Read(parsed, null) : null;
            using BoardClient client = PortOption.Connect(name!, setup?.ForStoredChip(), cancellation);
            BoardStatus status = client.GetStatus();
            GainsFile? file = GainsTransfer.TryOpen(GainsTransfer.Read(client, status));
            terminal.Show(new StatusView(client.PortName, status, file), parsed.GetValue(json));
        });
        return command;
    }
}
