using System.Text.Json;
using RiskLqr.Formats;
using RiskLqr.Identification;
using RiskLqr.Messages;

namespace RiskLqr.Cli;

/// <summary>Prints the fit of columns of samples.</summary>
internal sealed class ColumnsView(LogTable table, SampleFit fit) : IView
{
    public IReadOnlyList<string> Warnings { get; } = [.. table.Warnings, .. SampleWarnings.For(fit)];

    public void Write(Terminal terminal)
    {
        terminal.Output.WriteLine($"{Format.Count(fit.Count, "row")} used, {table.Skipped:N0} skipped.\n");
        FitReport.Write(terminal, fit);
    }

    public void Write(Utf8JsonWriter json)
    {
        FitReport.WriteJson(json, fit, table.Skipped);
        json.WriteStrings("warnings", Warnings);
    }
}
