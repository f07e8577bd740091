using System.CommandLine;
using RiskLqr.Formats;
using RiskLqr.Messages;
using RiskLqr.Simulation;

namespace RiskLqr.Cli;

/// <summary>`identify`: fits a design file's parameters to a log.</summary>
internal sealed class IdentifyCommand(Terminal terminal, CancellationToken cancellation)
{
    private readonly Argument<string> _log = new("LOG")
    {
        Description = "The log of a run, or any table with a column named after each input and each sensor.",
    };

    private readonly Option<string> _design = new("--design")
    {
        Description = "The design file whose plant is fitted. For the log of a run, the one that ran.",
        HelpName = "FILE",
        Required = true,
    };

    private readonly Option<string[]> _parameters = new("--parameter", "-p")
    {
        Description = "The names under [parameters] to fit. Their values there are the first guess.",
        HelpName = "NAME",
        AllowMultipleArgumentsPerToken = true,
        Required = true,
    };

    private readonly Option<string> _out = new("--out")
    {
        Description = "Write a copy of the design file with the fitted values.",
        HelpName = "FILE",
    };

    private readonly Option<bool> _overwrite = new("--overwrite")
    {
        Description = "With --out: replace a file that exists, though never one that the fit reads.",
    };

    private readonly Option<string> _report = new("--report")
    {
        Description = "Write a page with plots of what was measured and what the model predicts.",
        HelpName = "HTML",
    };

    private readonly Option<bool> _json = CommonOptions.Json();
    private readonly LogFlags _flags = new();

    public Command Create()
    {
        var command = new Command("identify", "Fit a design file's parameters to a log.")
        {
            _log, _design, _parameters, _out, _overwrite, _report, _json,
        };
        _flags.AddTo(command);
        command.SetAction(Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        string logPath = parsed.GetRequiredValue(_log);
        (string? outPath, string? reportPath) = (parsed.GetValue(_out), parsed.GetValue(_report));
        DesignFile file = DesignFile.Load(parsed.GetRequiredValue(_design), terminal.Warn);
        string[] names = IdentifiedDesign.Choose(
            file, parsed.GetRequiredValue(_parameters)
                .SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries)));
        string[] inputs = [logPath, .. file.InputPaths];
        if (outPath is not null)
        {
            DesignCopy.RequireFree(outPath, inputs, parsed.GetValue(_overwrite));
        }

        if (outPath is not null && reportPath is not null && Path.GetFullPath(outPath) == Path.GetFullPath(reportPath))
        {
            throw new MalformedInputException("--out and --report name the same file. Give each its own.");
        }

        using OutputFile? copy = outPath is null ? null : OutputFile.Create(outPath, inputs);
        using OutputFile? report = reportPath is null ? null : OutputFile.Create(reportPath, inputs);
        SensorLog log =
            SensorLog.Read(logPath, _flags.Read(parsed), file, _ => cancellation.ThrowIfCancellationRequested());
        var identified = new IdentifiedDesign(file, names, log, cancellation);

        copy?.Text.Write(DesignCopy.TextAt(outPath!, file, identified.Values));
        report?.Text.Write(IdentificationPage.Render(identified));
        copy?.Commit(parsed.GetValue(_overwrite));
        report?.Commit();
        terminal.Show(new IdentifyView(identified, outPath, reportPath), parsed.GetValue(_json));
        return 0;
    }
}
