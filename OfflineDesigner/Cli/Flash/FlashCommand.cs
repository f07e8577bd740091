using System.CommandLine;
using RiskLqr.BoardLink;
using RiskLqr.Messages;

namespace RiskLqr.Cli;

/// <summary>`flash`: installs the runtime and the firmware through nanoff.</summary>
internal static class FlashCommand
{
    public static Command Create(Terminal terminal, CancellationToken cancellation)
    {
        var port = new Option<string>("--port")
        {
            Description = "The board's own USB port (not the link's adapter), such as /dev/ttyUSB0 or COM3.",
            HelpName = "P",
        };
        var image = new Option<string>("--image")
        {
            Description = $"The firmware image. Default: {FirmwareImage.BuiltPath} in this checkout.",
            HelpName = "BIN",
        };
        var target = new Option<string>("--target")
        {
            Description = "The runtime, such as ESP32_REV3, ESP32_PSRAM_REV3, ESP32_S3_QUAD or ESP32_S3_OCTAL. "
                + "Default: nanoff chooses by the chip that it finds.",
            HelpName = "NAME",
        };
        var runtimeVersion = new Option<string>("--runtime-version")
        {
            Description = "The runtime's version. Default: the latest stable one.",
            HelpName = "V",
        };
        var skipRuntime = new Option<bool>("--skip-runtime") { Description = "Deploy the image only." };
        var erase = new Option<bool>("--erase") { Description = "Erase the whole flash first, stored gains too." };
        var nanoff = new Option<string>("--nanoff")
        {
            Description = "The nanoff program. Default: the one on the PATH or among the .NET global tools.",
            HelpName = "FILE",
        };
        var dryRun = new Option<bool>("--dry-run") { Description = "Print the commands and run nothing." };

        var command = new Command("flash", "Install the nanoFramework runtime and the firmware on an ESP32.")
        {
            port, image, target, runtimeVersion, skipRuntime, erase, nanoff, dryRun,
        };
        command.SetAction(parsed =>
        {
            var plan = new FlashPlan(
                parsed.GetValue(port) ?? throw NoPort(),
                FirmwareImage.Locate(parsed.GetValue(image)),
                parsed.GetValue(target),
                parsed.GetValue(runtimeVersion),
                parsed.GetValue(skipRuntime),
                parsed.GetValue(erase));
            if (parsed.GetValue(dryRun))
            {
                Show(plan, parsed.GetValue(nanoff), terminal);
            }
            else
            {
                Flash(plan, parsed.GetValue(nanoff), terminal, cancellation);
            }
        });
        return command;
    }

    private static RefusalException NoPort() =>
        new MalformedInputException("Name the board's own USB port with --port.");

    private static void Show(FlashPlan plan, string? nanoff, Terminal terminal)
    {
        foreach (FlashStep step in plan.Steps())
        {
            terminal.Output.WriteLine(Nanoff.CommandLine(nanoff ?? "nanoff", step.Arguments));
        }

        if (!File.Exists(plan.Image))
        {
            terminal.Warn(FirmwareImage.Missing(plan.Image));
        }

        if (Nanoff.Find(nanoff) is null)
        {
            terminal.Warn(Nanoff.Missing(nanoff));
        }
    }

    private static void Flash(FlashPlan plan, string? nanoff, Terminal terminal, CancellationToken cancellation)
    {
        // All that can be checked is checked before the board is touched.
        IReadOnlyList<FlashStep> steps = plan.Steps();
        FirmwareImage.Check(plan.Image);
        string program = Nanoff.Find(nanoff) ?? throw new ImpossibleJobException(Nanoff.Missing(nanoff));

        terminal.Warn("The pins float while the board is flashed. Motor power must be off.");
        foreach (FlashStep step in steps)
        {
            terminal.Error.WriteLine(Nanoff.CommandLine(program, step.Arguments));
            int exitCode = Nanoff.Run(program, step.Arguments, cancellation);
            if (exitCode != 0)
            {
                throw new ImpossibleJobException($"nanoff could not {step.Job} (exit code {exitCode}). {step.Advice}");
            }
        }

        terminal.Output.WriteLine("Flashed. Check that the firmware answers: risklqr status --port <the link's port>");
    }
}
