using System.CommandLine;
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
            Description = "The design file that ran. The disturbance is what its plant leaves unexplained in the log.",
            HelpName = "FILE",
        };
        var target = new Option<string>("--out")
        {
            Description = "With --design: write a new design file here, and the samples that it uses beside it.",
            HelpName = "FILE",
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
            log, columns, design, target, overwrite, perState, trueStates, json,
        };
        flags.AddTo(command);
        command.SetAction(parsed =>
        {
            var job = new FitJob(
                terminal, parsed.GetRequiredValue(log), flags.Read(parsed), parsed.GetValue(json), cancellation);
            if (parsed.GetValue(design) is { } designPath)
            {
                Forbid(parsed, "does not go with --design, whose names choose the columns", columns);
                var choices = new RunChoices(parsed.GetValue(perState), parsed.GetValue(trueStates));
                job.FitRun(designPath, choices, parsed.GetValue(target), parsed.GetValue(overwrite));
            }
            else
            {
                Forbid(parsed, "needs --design FILE", target, overwrite, perState, trueStates);
                job.FitColumns(parsed.GetValue(columns) ?? []);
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
