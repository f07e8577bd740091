using System.Text.Json;
using RiskLqr.Design;
using RiskLqr.Messages;
using RiskLqr.Simulation;

namespace RiskLqr.Cli;

/// <summary>A finished comparison as a table with its verdict, and as JSON.</summary>
/// <param name="written">The files that the run wrote.</param>
internal sealed class ComparisonView(Comparison comparison, IReadOnlyList<string> written) : IView
{
    private const string Legend = "Cost and risk per step, each beside its exact value, and the spread of x'Qx";
    private const int LineWidth = 80;

    private readonly Verdict _verdict = new(comparison);

    public IReadOnlyList<string> Warnings => _verdict.Warnings();

    public void Write(Terminal terminal)
    {
        terminal.Output.WriteLine($"{Format.OneLine(comparison.File.Name)}: {_verdict.Setting}\n");
        var table = new TextTable(Legend, ScoreTable.Headings);
        foreach (ComparedController compared in comparison.Controllers)
        {
            table.Add(ScoreTable.Cells(compared));
        }

        table.Write(terminal);
        WriteWrapped(terminal, _verdict.Headline);
        foreach (string note in _verdict.Notes())
        {
            WriteWrapped(terminal, note);
        }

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
        json.WriteReal("horizon", comparison.File.Horizon?.Steps);
        json.WriteReal("mu", comparison.Mu);
        json.WriteObject("controllers", () =>
        {
            foreach (ComparedController compared in comparison.Controllers)
            {
                json.WriteObject(compared.Key, () => Write(json, compared));
            }
        });
        json.WriteStrings("notes", [_verdict.Headline, .. _verdict.Notes()]);
    }

    private static void Write(Utf8JsonWriter json, ComparedController compared)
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
        json.WriteObject("exact", () =>
        {
            json.WriteReal("cost", compared.ExactCost);
            json.WriteReal("risk", compared.ExactRisk);
        });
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

    /// <summary>Breaks lines between words, but never between a number and its sign or unit.</summary>
    private static void WriteWrapped(Terminal terminal, string text)
    {
        int width = Math.Min(terminal.ScreenWidth ?? LineWidth, LineWidth);
        string rest = Format.OneLine(text).Trim();
        while (rest.Length > width)
        {
            int end = width;
            while (end > 0 && (rest[end] != ' ' || rest[end + 1] is '%' or '×' or '=' || rest[end - 1] is '×' or '='))
            {
                end--;
            }

            if (end == 0)
            {
                break;
            }

            terminal.Output.WriteLine(rest[..end]);
            rest = rest[(end + 1)..];
        }

        terminal.Output.WriteLine(rest);
    }
}
