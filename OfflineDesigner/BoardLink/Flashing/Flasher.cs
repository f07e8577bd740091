using System.Text;
using RiskLqr.Messages;

namespace RiskLqr.BoardLink;

/// <summary>Sentences that tell the user how to ask for something else, which only the caller knows.</summary>
internal sealed record FlashAdvice(string DeployAlone, string OtherRuntime, string OtherTarget);

/// <param name="IsCompared">Whether the runtime is known to have the native code that the image needs.</param>
internal sealed record FlashResult(string? Runtime, bool IsCompared, IReadOnlyList<string> Warnings);

/// <summary>Installs the runtime, checks that the image can start on it, and deploys the image.</summary>
/// <param name="show">Takes each command, and what nanoff prints where that is read here.</param>
internal sealed class Flasher(string nanoff, FlashAdvice advice, Action<string> show, CancellationToken cancellation)
{
    /// <param name="needs">From <see cref="FirmwareImage.ReadNativeNeeds"/>.</param>
    public FlashResult Flash(FlashPlan plan, IReadOnlyDictionary<string, uint> needs)
    {
        if (plan.ChoosesTarget)
        {
            // Without an answer nanoff chooses as it installs, and says so if it cannot reach the chip.
            string? suggested = RequireOurChip(Runtimes.Suggested(Ask(plan.Identify)));
            plan = plan with { Target = suggested == Runtimes.Slow ? Runtimes.Fast : suggested };
        }

        if (!plan.SkipRuntime)
        {
            Do(
                "install the runtime",
                plan.InstallRuntime,
                "Close other programs that use the port, and hold the board's BOOT button while nanoff connects. "
                + "On Linux you must be in the dialout group. The commands are those of nanoff 2.");
        }

        // Before the deployment, so that an image that cannot start replaces nothing.
        string details = needs.Count == 0 ? "" : Ask(plan.Describe);
        string? runtime = RequireOurChip(Runtimes.Installed(details)) ?? plan.Target;
        string[]? mismatches = Runtimes.Mismatches(details, needs);
        if (mismatches is { Length: > 0 })
        {
            throw new ImpossibleJobException(
                "The runtime on the board does not have the native code that the image needs, so the firmware would "
                + $"not start, and it was not deployed.{string.Concat(mismatches.Select(line => "\n  " + line))}\n"
                + $"The firmware of this release is built for runtime {Runtimes.Series}. {advice.OtherRuntime}");
        }

        Do(
            "deploy the image",
            plan.Deploy,
            $"Press the board's reset button, and check that its port kept its name. {advice.DeployAlone}");
        return new FlashResult(runtime, mismatches is not null, [.. Warnings(runtime, needs, mismatches)]);
    }

    private static string? RequireOurChip(string? target) => target is not null && Runtimes.IsForOtherChip(target)
        ? throw new ImpossibleJobException($"The board's runtime {Runtimes.OtherChip(target)}")
        : target;

    private IEnumerable<string> Warnings(string? runtime, IReadOnlyDictionary<string, uint> needs, string[]? mismatches)
    {
        if (runtime == Runtimes.Slow)
        {
            yield return $"{Runtimes.Slow} runs the chip at 160 MHz, and {Runtimes.Fast} runs it at 240 MHz. "
                + advice.OtherTarget;
        }

        if (mismatches is null)
        {
            yield return (needs.Count == 0 ? "The image's headers could not be read" : "nanoff listed no native code")
                + ", so the image was not compared with the runtime. If the board stays silent, its runtime is "
                + $"probably not {Runtimes.Series}. {advice.OtherRuntime}";
        }
    }

    private void Do(string job, string[] arguments, string otherwise)
    {
        show(Nanoff.CommandLine(nanoff, arguments));
        int exitCode = Nanoff.Run(nanoff, arguments, null, cancellation);
        if (exitCode != 0)
        {
            throw new ImpossibleJobException($"nanoff could not {job} (exit code {exitCode}). {otherwise}");
        }
    }

    /// <summary>What nanoff prints, or nothing if it fails.</summary>
    private string Ask(string[] arguments)
    {
        var printed = new StringBuilder();
        void Read(string line)
        {
            printed.Append(line).Append('\n');
            show(Format.Printable(line));
        }

        show(Nanoff.CommandLine(nanoff, arguments));
        return Nanoff.Run(nanoff, arguments, Read, cancellation) == 0 ? printed.ToString() : "";
    }
}
