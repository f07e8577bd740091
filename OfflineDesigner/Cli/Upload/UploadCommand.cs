using System.CommandLine;
using RiskLqr.BoardLink;
using RiskLqr.Compiler;
using RiskLqr.Formats;
using RiskLqr.Messages;
using RiskLqr.Shared;

namespace RiskLqr.Cli;

/// <summary>`upload`: stores a gains file on a board, and reads it back.</summary>
internal static class UploadCommand
{
    public static Command Create(Terminal terminal, CancellationToken cancellation)
    {
        Argument<string> path = CommonOptions.GainsFile();
        Option<string> port = PortOption.Create();
        var options = new VirtualOptions();
        var command = new Command("upload", "Store gains on a board, and read them back.")
        {
            path, port, options.Slots,
        };
        command.SetAction(parsed =>
        {
            GainsFile file = StoredGains.Open(parsed.GetRequiredValue(path));
            string? name = parsed.GetValue(port);
            VirtualSetup? setup = PortOption.IsVirtual(parsed, name, options.Slots)
                ? options.Read(parsed, design: null) with { Chip = file.Gains.Wiring.Chip }
                : null;
            using BoardClient client = PortOption.Connect(name!, setup, cancellation);
            Upload(terminal, client, file);
            if (setup?.Slots is MemorySlots)
            {
                terminal.Warn("This virtual board ends with the command. Give --slots DIR to keep its gains.");
            }
        });
        return command;
    }

    private static void Upload(Terminal terminal, BoardClient client, GainsFile file)
    {
        bool hasRestarted;
        try
        {
            hasRestarted = GainsTransfer.Store(client, file.Gains);
        }
        catch (OperationCanceledException)
        {
            terminal.Warn("The board holds its old gains or all of the new; 'risklqr status' tells which.");
            throw;
        }

        terminal.Output.WriteLine(Format.Printable(
            $"Stored {file.Description.Name} (CRC {DesignWords.Crc(file.Gains.Crc)}, "
            + $"{Format.Count(4 * file.Gains.File.Length, "byte")}) on {client.PortName}, and read it back."));
        if (hasRestarted)
        {
            terminal.Output.WriteLine("The board has restarted to set up its new pins.");
        }

        if (client.GetStatus().Blockers.HasFlag(Reasons.HardwareFailed))
        {
            throw new ImpossibleJobException($"The board cannot run them:{BoardWords.Lines(Reasons.HardwareFailed)}");
        }
    }
}
