using System.Text.Json;
using RiskLqr.Formats;
using RiskLqr.Identification;
using RiskLqr.Messages;

namespace RiskLqr.Cli;

/// <summary>Prints the fit of columns of samples.</summary>
/// <param name="designPath">The file that was written, if any.</param>
internal sealed class ColumnsView(
    LogTable table, SampleFit fit, MemoryView memory, string? designPath, IEnumerable<string> warnings) : IView
{
    public IReadOnlyList<string> Warnings { get; } = [.. table.Warnings, .. SampleWarnings.For(fit), .. warnings];

    public void Write(Terminal terminal)
    {
        terminal.Output.WriteLine($"{Format.Count(fit.Count, "row")} used, {table.Skipped:N0} skipped.\n");
        FitReport.Write(terminal, fit);
        memory.Write(terminal);
        if (designPath is not null)
        {
            terminal.Output.WriteLine(Format.Printable($"Wrote {designPath}."));
        }
    }

    public void Write(Utf8JsonWriter json)
    {
        FitReport.WriteJson(json, fit, table.Skipped);
        memory.Write(json);
        json.WriteString("designFile", designPath);
        json.WriteStrings("warnings", Warnings);
    }
}
