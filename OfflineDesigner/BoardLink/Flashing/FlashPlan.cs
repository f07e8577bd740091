using RiskLqr.Messages;

namespace RiskLqr.BoardLink;

/// <summary>One call of nanoff, and what to try if it fails.</summary>
internal sealed record FlashStep(string Job, string[] Arguments, string Advice);

/// <summary>What the user asked to have flashed.</summary>
internal sealed record FlashPlan(
    string Port, string Image, string? Target, string? RuntimeVersion, bool SkipRuntime, bool Erase)
{
    private static readonly string[] OtherChips = ["_C3", "_C5", "_C6", "_H2", "_P4", "_S2"];

    public IReadOnlyList<FlashStep> Steps()
    {
        Check();
        return SkipRuntime ? [Deploy()] : [InstallRuntime(), Deploy()];
    }

    private FlashStep InstallRuntime() => new(
        "install the runtime",
        [
            "--update",
            .. Target is null ? ["--platform", "esp32"] : new[] { "--target", Target },
            "--serialport", Port,
            .. RuntimeVersion is null ? [] : new[] { "--fwversion", RuntimeVersion },
            .. Erase ? ["--masserase"] : Array.Empty<string>(),
        ],
        "Close other programs that use the port, and hold the board's BOOT button while nanoff connects. "
            + "On Linux you must be in the dialout group. The commands are those of nanoff 2.");

    // With --nanodevice the board says where its deployment area is. With --target, nanoff assumes an address
    // that is wrong on the original ESP32, and reports success.
    private FlashStep Deploy() => new(
        "deploy the image",
        ["--nanodevice", "--deploy", "--serialport", Port, "--image", Image],
        "Press the board's reset button, check that its port kept its name, and run again with --skip-runtime.");

    private void Check()
    {
        CheckWord("--port", Port);
        CheckWord("--target", Target);
        if (Port == "virtual")
        {
            throw new MalformedInputException("A virtual board needs no flashing. Go on with 'risklqr upload'.");
        }

        if (Target is not null && OtherChips.Any(chip => Target.Contains(chip, StringComparison.OrdinalIgnoreCase)))
        {
            throw new MalformedInputException(
                $"{Target} is for another chip. The firmware runs on the original ESP32 and the ESP32-S3.");
        }

        if (RuntimeVersion is not null && !Version.TryParse(RuntimeVersion, out _))
        {
            throw new MalformedInputException($"--runtime-version is '{RuntimeVersion}'; give four numbers with dots.");
        }

        if (SkipRuntime && (Erase || Target is not null || RuntimeVersion is not null))
        {
            throw new MalformedInputException(
                "--erase, --target and --runtime-version install a runtime, so they cannot go with --skip-runtime.");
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
}
