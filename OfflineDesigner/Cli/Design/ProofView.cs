using System.Text.Json;
using RiskLqr.Compiler;
using RiskLqr.Formats;
using RiskLqr.Messages;

namespace RiskLqr.Cli;

/// <summary>What is proven of a design in fixed point, and the gains file that holds it.</summary>
/// <param name="path">Where the gains file was written, if it was.</param>
internal sealed class ProofView(CompiledGains gains, string? path) : IView
{
    private readonly TickEstimate _tick = new(gains.File.Gains);

    public IReadOnlyList<string> Warnings => _tick.Warning is { } doubt ? [.. gains.Warnings, doubt] : gains.Warnings;

    private FixedPointProof Proof => gains.Proof;

    public void Write(Terminal terminal)
    {
        var table = new TextTable(
            "The worst case in the board's fixed point, for all states within their limits",
            "", "rounding error", "share of range", "peak demand");
        for (int i = 0; i < Proof.ErrorBounds.Count; i++)
        {
            ScaledSignal input = gains.File.Description.Inputs[i];
            table.Add(
                DesignWords.WithUnit(input.Name, input.Unit),
                Format.AtMost(Proof.ErrorBounds[i]),
                Format.AtMost(Proof.RelativeErrorBounds[i]),
                Format.AtMost(Proof.Reaches[i]) + " × limit");
        }

        table.Write(terminal);
        terminal.WriteParagraph(DesignWords.PeakDemand);
        terminal.Output.WriteLine(
            $"No sum can overflow: the largest needs {Format.AtMost(Proof.SumBits)} of 63 bits.\n"
            + "The loop with its rounded gains is stable, "
            + $"with the slowest pole at {Format.Pole(Proof.SpectralRadius)}.");
        terminal.WriteParagraph(TickEstimateView.Sentence(_tick));
        terminal.Output.WriteLine(path is null
            ? "To write the gains file, add --out FILE.rlqr."
            : $"Wrote {Format.OneLine(path)}: {DesignWords.SizeAndCrc(gains.File)}.");
    }

    public void Write(Utf8JsonWriter json)
    {
        WriteProof(json);
        json.WriteTickEstimate(_tick);
    }

    private void WriteProof(Utf8JsonWriter json) => json.WriteObject("fixedPoint", () =>
    {
        json.WriteVector("errorBound", Proof.ErrorBounds);
        json.WriteVector("relativeErrorBound", Proof.RelativeErrorBounds);
        json.WriteVector("reach", Proof.Reaches);
        json.WriteReal("sumBits", Proof.SumBits);
        json.WriteReal("spectralRadius", Proof.SpectralRadius);
        GainsView.WriteSizeAndCrc(json, gains.File);
    });
}
