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
    private readonly TextWriter? _csv;

    public SimulationOutputs(DesignFile file, string? reportPath, string? plotPath, string? csvPath)
    {
        try
        {
            (_report, _plot, _csv) = (Open(reportPath, file), Open(plotPath, file), Open(csvPath, file));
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
        var excerpt = new Excerpt(comparison);
        SimulationLog? log = _csv is null ? null : new SimulationLog(comparison, _csv);
        using (var progress = new ProgressBar(terminal, "Simulating"))
        {
            comparison.Run(
                done =>
                {
                    excerpt.Append();
                    log?.Append();
                    progress.Report((double)done / comparison.Steps);
                },
                cancellation);
        }

        // The report's frontier takes many more designs.
        using var bar = new ProgressBar(terminal, "Drawing");
        var figures = new Figures(comparison, excerpt);
        _report?.Write(Interruption.Abandonable(() => ReportPage.Render(comparison, figures), bar, cancellation));
        _plot?.WriteLine(figures.TailAlone());
        _files.ForEach(file => file.Commit());
    }

    public void Dispose() => _files.ForEach(file => file.Dispose());

    private TextWriter? Open(string? path, DesignFile file)
    {
        if (path is null)
        {
            return null;
        }

        if (path == "-")
        {
            throw new MalformedInputException("simulate prints its table, so '-' cannot be an output. Name a file.");
        }

        _files.Add(OutputFile.Create(path, [.. file.InputPaths, .. _paths]));
        _paths.Add(path);
        return _files[^1].Text;
    }
}
