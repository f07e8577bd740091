using System.CommandLine;
using RiskLqr.BoardLink;
using RiskLqr.Formats;
using RiskLqr.Messages;
using RiskLqr.Shared;

namespace RiskLqr.Cli;

/// <summary>`board`: a virtual board on a pseudo-terminal.</summary>
internal static class BoardCommand
{
    public static Command Create(Terminal terminal, CancellationToken cancellation)
    {
        var path = new Argument<string?>("FILE")
        {
            Description = "A design file whose robot and disturbances are simulated. Default: nothing is connected.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var options = new VirtualOptions();
        var chip = new Option<string>("--chip") { Description = "Default: the design file's, or esp32." };
        chip.AcceptOnlyFromAmong(RobotReader.Chips);
        var autopilot = new AutopilotOption();
        var command = new Command("board", "Run a virtual board on a pseudo-terminal.")
        {
            path, options.Slots, options.Speed, options.Seed, options.Held, chip, autopilot.Flag,
        };
        command.SetAction(parsed =>
        {
            if (!PseudoTerminal.IsAvailable)
            {
                throw new ImpossibleJobException(
                    "This system has no pseudo-terminals. Give --port virtual to the other commands instead.");
            }

            // Warnings wait, so that the port's name comes first even where both streams go to one place.
            CompiledDesign? design = parsed.GetValue(path) is { } file ? CompiledDesign.Load(file) : null;
            VirtualSetup setup = options.Read(parsed, design);
            if (parsed.GetValue(chip) is { } name)
            {
                setup = setup with { Chip = (Chip)Array.IndexOf(RobotReader.Chips, name) };
            }

            setup = autopilot.Apply(parsed, setup, options);
            using AutopilotSerialPort? port = setup.AutopilotPort;
            Serve(terminal, setup, design?.File.Warnings ?? [], cancellation);
        });
        return command;
    }

    private static void Serve(
        Terminal terminal, VirtualSetup setup, IEnumerable<string> warnings, CancellationToken end)
    {
        var notices = new Notices();
        using var line = new PseudoTerminal();
        using var board = new VirtualBoard(line, setup with { Tell = notices.Add });
        terminal.Output.WriteLine(line.Name);
        warnings.ToList().ForEach(terminal.Warn);

        string robot = setup.Model is { } model ? $"simulates {model.Robot.Name}"
            : setup.AutopilotPort is { } port ? $"has an autopilot's UART on {port.Name}"
            : "has no robot connected";
        notices.Add($"This virtual board {robot}. Ctrl-C ends it.");
        notices.Add($"Give --port {line.Name} to upload, status, check, run or hil.");
        bool hasHungUp = false;
        do
        {
            if (!hasHungUp && (hasHungUp = setup.AutopilotPort?.HasHungUp == true))
            {
                notices.Add($"{setup.AutopilotPort!.Name} is gone. Bring it back, and start this board again.");
            }

            notices.WriteTo(terminal.Error);
        }
        while (!board.Running.IsCompleted && !end.WaitHandle.WaitOne(100));

        // What happened last may be why the user has ended it.
        board.Dispose();
        notices.WriteTo(terminal.Error);
    }
}
