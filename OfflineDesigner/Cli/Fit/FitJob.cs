using RiskLqr.Formats;
using RiskLqr.Identification;
using RiskLqr.Messages;

namespace RiskLqr.Cli;

/// <summary>One use of the fit command, from the log to what is printed.</summary>
internal sealed class FitJob(
    Terminal terminal, string path, LogOptions options, bool printsJson, CancellationToken cancellation)
{
    private const double ShareOfReading = 0.8;

    /// <param name="target">Where to write a design file that uses the columns, if anywhere.</param>
    public void FitColumns(IReadOnlyList<string> columns, SampledDesign design, string? target, bool replaces)
    {
        design.Check(Math.Max(1, columns.Count), target, replaces);
        using LogReader log = LogReader.Open(path, options, columns);
        if (columns.Count > SampleFit.MaxColumns || (columns.Count == 0 && log.ColumnCount > 1))
        {
            throw new MalformedInputException(
                $"Choose from 1 to {SampleFit.MaxColumns} columns with --column, or give --design for the log of " +
                $"a run. {path} has {log.ListNames()}.");
        }

        LogTable table;
        SampleFit fit;
        ChannelMemory[] memory;
        using (var bar = new ProgressBar(terminal, "Fitting"))
        {
            table = log.Read(columns.Count == 0 ? [0] : [.. columns.Select(log.Find)], ProgressOn(bar));
            design.Scale(table);
            fit = SampleFit.Of(table.Names, table.Columns, cancellation);
            memory = ChannelMemory.Of(fit, table.Columns, table.Gaps);
        }

        IEnumerable<string> warnings = target is null
            ? SampleWarnings.Correlation(fit)
            : design.Write(target, replaces, columns, hasMemory: memory.Any(channel => channel.Model.Order > 0));
        var view =
            new MemoryView(fit, memory, design.SampleTime ?? design.Original?.Plant.SampleTime);
        terminal.Show(new ColumnsView(table, fit, view, target, warnings), printsJson);
    }

    /// <param name="target">Where to write the samples and a new design file, if anywhere.</param>
    public void FitRun(string designPath, RunChoices choices, string? target, bool replaces)
    {
        DesignFile file = DesignFile.Load(designPath, terminal.Warn);
        Redesign? redesign = target is null ? null : new Redesign(file, path, target, replaces);
        RunFit fit;
        using (var bar = new ProgressBar(terminal, "Fitting"))
        {
            RecordedRun run = RecordedRunReader.Read(path, options, file.Problem, ProgressOn(bar));
            var design = new RunDesign(
                file.Path, file.Problem, file.Goal, file.SolveSteadyState, [.. file.Sensors.Select(each => each.Name)]);
            file.Explaining(() => file.Problem.Loop);
            fit = new RunFit(run, design, choices, cancellation);
        }

        fit.Warnings.AddRange(redesign?.Write(fit) ?? []);
        terminal.Show(new RunView(fit, redesign?.DesignPath, redesign?.SamplesPath), printsJson);
    }

    private Action<double> ProgressOn(ProgressBar bar) => fraction =>
    {
        cancellation.ThrowIfCancellationRequested();
        bar.Report(ShareOfReading * fraction);
    };
}
