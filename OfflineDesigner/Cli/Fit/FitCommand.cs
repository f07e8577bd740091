using System.CommandLine;
using RiskLqr.Formats;
using RiskLqr.Identification;
using RiskLqr.Messages;

namespace RiskLqr.Cli;

/// <summary>`fit`: measures a disturbance from samples, or from the log of a run.</summary>
internal static class FitCommand
{
    public static Command Create(Terminal terminal, CancellationToken cancellation)
    {
        var log = new Argument<string>("LOG") { Description = "A CSV or text file with a sample in each row." };
        var columns = new Option<string[]>("--column", "-c")
        {
            Description = "The columns that hold the disturbance, by name or by position from 1.",
            HelpName = "NAME",
            AllowMultipleArgumentsPerToken = true,
        };
        var design = new Option<string>("--design")
        {
            Description = "The design file that ran: the disturbance is what its plant leaves unexplained in the log. "
                + "With --column, the design file that --out copies.",
            HelpName = "FILE",
        };
        var target = new Option<string>("--out")
        {
            Description = "Write a design file with this disturbance and its memory. A run's samples go beside it.",
            HelpName = "FILE",
        };
        var scale = new Option<string[]>("--scale")
        {
            Description = "For columns of samples: a factor on all of them, or one for each.",
            HelpName = "FACTOR",
            AllowMultipleArgumentsPerToken = true,
        };
        var sampleTime = new Option<string>("--sample-time")
        {
            Description = "For columns of samples: the time from one row to the next. Default: that of the design.",
            HelpName = "SECONDS",
        };
        var overwrite = new Option<bool>("--overwrite")
        {
            Description = "With --out: replace files that exist, though never one that the fit reads.",
        };
        var perState = new Option<bool>("--per-state")
        {
            Description = "With --design: fit the disturbance on each state, whatever the design's 'enters'.",
        };
        var trueStates = new Option<bool>("--true-states")
        {
            Description = "With --design: the log holds the true states, though the design has a filter.",
        };
        Option<bool> json = CommonOptions.Json();
        var flags = new LogFlags();
        var command = new Command("fit", "Measure a disturbance from samples or a run's log.")
        {
            log, columns, design, target, scale, sampleTime, overwrite, perState, trueStates, json,
        };
        flags.AddTo(command);
        command.SetAction(parsed =>
        {
            (string path, LogOptions options) = (parsed.GetRequiredValue(log), flags.Read(parsed));
            var job = new FitJob(terminal, path, options, parsed.GetValue(json), cancellation);
            (string? designPath, string[] chosen) = (parsed.GetValue(design), parsed.GetValue(columns) ?? []);
            if (designPath is not null && chosen.Length == 0)
            {
                Forbid(parsed, "is for columns of samples. Choose them with --column", scale, sampleTime);
                var choices = new RunChoices(parsed.GetValue(perState), parsed.GetValue(trueStates));
                job.FitRun(designPath, choices, parsed.GetValue(target), parsed.GetValue(overwrite));
            }
            else
            {
                Forbid(
                    parsed, "is for a run's log, so it needs --design FILE and no --column", perState, trueStates);
                double[] scales = [.. (parsed.GetValue(scale) ?? []).Select(text =>
                    NumberFlags.Read(scale, text, "a number other than 0", double.IsNormal))];
                DesignFile? original = designPath is null ? null : DesignFile.Load(designPath, terminal.Warn);
                var sampled = new SampledDesign(path, options, original, scales, parsed.Positive(sampleTime));
                job.FitColumns(chosen, sampled, parsed.GetValue(target), parsed.GetValue(overwrite));
            }

            return 0;
        });
        return command;
    }

    private static void Forbid(ParseResult parsed, string reason, params Option[] options)
    {
        if (Array.Find(options, option => parsed.GetResult(option) is { Implicit: false }) is { } given)
        {
            throw new MalformedInputException($"{given.Name} {reason}.");
        }
    }
}
