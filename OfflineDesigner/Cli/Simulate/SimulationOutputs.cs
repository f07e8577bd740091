using RiskLqr.Formats;
using RiskLqr.Messages;
using RiskLqr.Simulation;

namespace RiskLqr.Cli;

/// <summary>
/// The files that `simulate` was asked for. A path that cannot be written is refused before the run, and no file
/// is replaced until all are ready.
/// </summary>
internal sealed class SimulationOutputs : IDisposable
{
    private readonly List<OutputFile> _files = [];
    private readonly List<string> _paths = [];
    private readonly TextWriter? _report;
    private readonly TextWriter? _plot;
    private readonly TextWriter? _timePlot;
    private readonly TextWriter? _csv;

    /// <param name="inputs">The files that no output may replace.</param>
    public SimulationOutputs(IReadOnlyList<string> inputs, string? report, string? plot, string? timePlot, string? csv)
    {
        try
        {
            (_report, _plot) = (Open(report, inputs), Open(plot, inputs));
            (_timePlot, _csv) = (Open(timePlot, inputs), Open(csv, inputs));
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public IReadOnlyList<string> Paths => _paths;

    public void RunAndWrite(Comparison comparison, Terminal terminal, CancellationToken cancellation)
    {
        SimulationLog? log = _csv is null ? null : new SimulationLog(comparison, _csv);
        using (var progress = new ProgressBar(terminal, "Simulating"))
        {
            comparison.Run(
                done =>
                {
                    log?.Append();
                    progress.Report((double)done / comparison.Steps);
                },
                cancellation);
        }

        // The report's frontier takes many more designs.
        using var bar = new ProgressBar(terminal, "Drawing");
        _report?.Write(Interruption.Abandonable(() => ReportPage.Render(comparison), bar, cancellation));
        _timePlot?.WriteLine(Interruption.Abandonable(() => TimePlots.OfLeadingState(comparison), bar, cancellation));
        _plot?.WriteLine(new Figures(comparison).TailAlone());
        _files.ForEach(file => file.Commit());
    }

    public void Dispose() => _files.ForEach(file => file.Dispose());

    private TextWriter? Open(string? path, IReadOnlyList<string> inputs)
    {
        if (path is null)
        {
            return null;
        }

        if (path == "-")
        {
            throw new MalformedInputException("simulate prints its table, so '-' cannot be an output. Name a file.");
        }

        _files.Add(OutputFile.Create(path, [.. inputs, .. _paths]));
        _paths.Add(path);
        return _files[^1].Text;
    }
}
