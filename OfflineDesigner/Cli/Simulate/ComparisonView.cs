using System.Text.Json;
using RiskLqr.BoardLink;
using RiskLqr.Design;
using RiskLqr.Formats;
using RiskLqr.Messages;
using RiskLqr.Simulation;

namespace RiskLqr.Cli;

/// <summary>A finished comparison as a table with its verdict, and as JSON.</summary>
/// <param name="written">The files that the run wrote.</param>
internal sealed class ComparisonView(Comparison comparison, IReadOnlyList<string> written) : IView
{
    private readonly Verdict _verdict = new(comparison, "--x0");

    public IReadOnlyList<string> Warnings => _verdict.Warnings();

    public void Write(Terminal terminal)
    {
        terminal.WriteParagraph($"{DesignWords.Title(comparison.File)}: {_verdict.Setting}");
        terminal.Output.WriteLine();
        ScoreTable scores = _verdict.Scores;
        if (scores.HasFigures)
        {
            var table = new TextTable(null, scores.Headings);
            foreach (IReadOnlyList<string> row in scores.Rows)
            {
                table.Add(row);
            }

            table.Write(terminal);
        }

        _verdict.Notes().ForEach(terminal.WriteParagraph);
        if (scores.HasFigures)
        {
            terminal.Output.WriteLine();
        }

        terminal.WriteParagraph(_verdict.Headline);
        foreach (string path in written)
        {
            terminal.Output.WriteLine($"Wrote {Format.OneLine(path)}.");
        }
    }

    public void Write(Utf8JsonWriter json)
    {
        DesignView.WriteNames(json, comparison.File);
        json.WriteNumber("steps", comparison.Steps);
        json.WriteNumber("seed", comparison.Seed);
        json.WriteString("truth", comparison.TruthFile?.Path);
        json.WriteReal("recordSteps", comparison.RecordLength);
        json.WriteReal("horizon", comparison.File.Horizon?.Steps);
        json.WriteReal("mu", comparison.Mu);
        json.WriteString("leadingState", comparison.File.Plant.StateNames[comparison.LeadingState]);
        json.WriteObject("controllers", () =>
        {
            foreach (ComparedController compared in comparison.Controllers)
            {
                json.WriteObject(compared.Key, () => Write(json, compared));
            }
        });
        json.WriteStrings("notes", [_verdict.Headline, .. _verdict.Notes()]);
    }

    private static void WriteSignals(Utf8JsonWriter json, string name, IEnumerable<double>? values)
    {
        if (values is null)
        {
            json.WriteNull(name);
        }
        else
        {
            json.WriteVector(name, values);
        }
    }

    private void Write(Utf8JsonWriter json, ComparedController compared)
    {
        Score? score = compared.Score;
        json.WriteReal("cost", score?.Cost);
        json.WriteReal("risk", score?.Risk);
        json.WriteObject("penalty", () =>
        {
            json.WriteReal("mean", score?.Mean);
            json.WriteReal("std", score?.Std);
            json.WriteReal("p99", score?.P99);
            json.WriteReal("max", score?.Max);
        });
        SimulatedRun? finished = score is null ? null : compared.Run;
        WriteSignals(json, "stateMean", finished?.States.Mean);
        WriteSignals(json, "stateRms", finished?.States.Rms);
        WriteSignals(json, "statePeak", finished?.States.Peak);
        json.WriteReal("leadingStateP99", finished?.Distance.Quantile(0.99));
        WriteSignals(json, "inputRms", finished?.Inputs.Rms);
        WriteSignals(json, "inputPeak", finished?.Inputs.Peak);

        // On another plant, what the model predicts is not exact.
        Prediction predicted = compared.Prediction;
        Prediction? exact = comparison.TruthFile is null ? predicted : null;
        json.WriteObject("exact", () =>
        {
            json.WriteReal("cost", exact?.Cost);
            json.WriteReal("risk", exact?.Risk);
        });
        json.WriteObject("predicted", () =>
        {
            json.WriteReal("cost", predicted.Cost);
            json.WriteReal("risk", predicted.Risk);
            WriteSignals(json, "stateRms", predicted.StateRms);
            WriteSignals(json, "inputRms", predicted.InputRms);
        });
        json.WriteReal("spectralRadius", compared.SpectralRadius);
        Disarming? disarming = compared.Run.Disarming;
        json.WriteReal("disarmedAfter", disarming?.After);
        json.WriteString("disarmReason", disarming is null ? null : BoardWords.List(disarming.Reason));
        json.WriteString("disarmSignal", disarming?.Signal);
        json.WriteNumber("saturatedSteps", compared.Run.SaturatedSteps);
        json.WriteNumber("stateLimitSteps", compared.Run.StateLimitSteps);
        json.WriteReal("divergedAfter", score is null ? compared.Run.Steps : null);
        if (compared.SteadyState is LeqgBaseline leqg)
        {
            json.WriteReal("theta", leqg.Theta);
            json.WriteReal("breakdownTheta", leqg.BreakdownTheta);
        }
        else if (compared.SteadyState is ScaledLqrBaseline scaled)
        {
            json.WriteReal("scale", scaled.Scale);
            json.WriteBoolean("reachesCost", scaled.ReachesCost);
        }
    }
}
