using System.CommandLine;
using RiskLqr.BoardLink;
using RiskLqr.Messages;

namespace RiskLqr.Cli;

/// <summary>`flash`: installs the runtime and the firmware through nanoff.</summary>
internal static class FlashCommand
{
    private static readonly FlashAdvice Advice = new(
        DeployAlone: "Then run again with --skip-runtime.",
        OtherRuntime: $"Install one of that series with --runtime-version {Runtimes.Series}.N; "
            + "'nanoff --listtargets --platform esp32' lists the recent ones.",
        OtherTarget: $"Flash again with --target {Runtimes.Fast} for faster ticks.");

    public static Command Create(Terminal terminal, CancellationToken cancellation)
    {
        var port = new Option<string>("--port")
        {
            Description = "The board's own USB port (not the link's adapter), such as /dev/ttyUSB0 or COM3.",
            HelpName = "P",
        };
        var image = new Option<string>("--image")
        {
            Description = $"The firmware image. Default: {FirmwareImage.BuiltPath} in this checkout, or else the "
                + "one that came with the tool.",
            HelpName = "BIN",
        };
        var target = new Option<string>("--target")
        {
            Description = "The runtime, such as ESP32_REV0, ESP32_PSRAM_REV3, ESP32_S3_QUAD or ESP32_S3_OCTAL. "
                + "Default: one that suits the chip, and runs it at 240 MHz.",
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
                ImagePath(parsed.GetValue(image)),
                parsed.GetValue(target),
                parsed.GetValue(runtimeVersion),
                parsed.GetValue(skipRuntime),
                parsed.GetValue(erase));
            Check(plan);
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

    private static MalformedInputException NoPort() =>
        new MalformedInputException("Name the board's own USB port with --port.");

    private static string ImagePath(string? named) => named switch
    {
        null => FirmwareImage.Locate(),
        "" => throw new MalformedInputException("--image is empty."),
        _ => Path.GetFullPath(named),
    };

    private static string NoImage(string path) =>
        $"There is no firmware image at {path}. The tool comes with one only if it was packed where nanoFramework's "
        + "packages can be had. In a checkout of RiskLqr, build it with 'dotnet build Firmware/Image -c Release'; "
        + "from elsewhere, name it with --image.";

    private static void Check(FlashPlan plan)
    {
        CheckWord("--port", plan.Port);
        CheckWord("--target", plan.Target);
        string? mistake = plan switch
        {
            { Port: "virtual" } => "A virtual board needs no flashing. Go on with 'risklqr upload'.",
            { Target: { } target } when Runtimes.IsForOtherChip(target) => Runtimes.OtherChip(target),
            { RuntimeVersion: { } version } when !Version.TryParse(version, out _) =>
                $"--runtime-version is '{version}'; give four numbers with dots.",
            { SkipRuntime: true } and ({ Erase: true } or { Target: not null } or { RuntimeVersion: not null }) =>
                "--erase, --target and --runtime-version install a runtime, so they cannot go with --skip-runtime.",
            _ => null,
        };
        if (mistake is not null)
        {
            throw new MalformedInputException(mistake);
        }
    }

    // nanoff would take a value that begins with a dash for one of its own options.
    private static void CheckWord(string option, string? value)
    {
        if (value is not null && (string.IsNullOrWhiteSpace(value) || value.StartsWith('-')))
        {
            throw new MalformedInputException($"{option} needs a name, not '{value}'.");
        }
    }

    private static void Show(FlashPlan plan, string? nanoff, Terminal terminal)
    {
        foreach (string[] step in plan.Steps)
        {
            terminal.Output.WriteLine(Nanoff.CommandLine(nanoff ?? "nanoff", step));
        }

        if (plan.ChoosesTarget)
        {
            terminal.Error.WriteLine(
                "A real run installs the target that the first command names, but "
                + $"{Runtimes.Fast} in place of {Runtimes.Slow}.");
        }

        if (!File.Exists(plan.Image))
        {
            terminal.Warn(NoImage(plan.Image));
        }

        if (Nanoff.Find(nanoff) is null)
        {
            terminal.Warn(Nanoff.Missing(nanoff));
        }
    }

    private static void Flash(FlashPlan plan, string? nanoff, Terminal terminal, CancellationToken cancellation)
    {
        // All that can be checked is checked before the board is touched.
        IReadOnlyDictionary<string, uint> needs = File.Exists(plan.Image)
            ? FirmwareImage.ReadNativeNeeds(plan.Image)
            : throw new ImpossibleJobException(NoImage(plan.Image));
        string program = Nanoff.Find(nanoff) ?? throw new ImpossibleJobException(Nanoff.Missing(nanoff));

        terminal.Warn(
            "Motor power must be off. While the image is deployed, every pin keeps its last level or PWM; while the "
            + "runtime is installed, no pin is driven.");
        FlashResult result = new Flasher(program, Advice, terminal.Error.WriteLine, cancellation).Flash(plan, needs);
        foreach (string warning in result.Warnings)
        {
            terminal.Warn(warning);
        }

        terminal.Output.WriteLine(result.IsCompared
            ? $"Flashed. The runtime{$" {result.Runtime}".TrimEnd()} has the native code that the image needs."
            : "The image is on the board, but it is not known whether it can start.");
        terminal.Output.WriteLine("Check that the firmware answers: risklqr status --port <the link's port>");
    }
}
