using System.Text.Json;
using RiskLqr.Design;
using RiskLqr.Formats;
using RiskLqr.Messages;

namespace RiskLqr.Cli;

/// <summary>A finite-horizon design as tables and as JSON, beside plain LQR over the same horizon.</summary>
internal sealed class HorizonView(DesignFile file, HorizonDesign design, HorizonDesign lqr) : IView
{
    private const int RowsAtEachEnd = 5;

    public void Write(Terminal terminal)
    {
        string steps = Format.Count(design.Stages.Count, "step");
        DesignView.WriteHeading(terminal, file);
        DesignView.Comparison($"Predicted totals over {steps}", design.Mu, design.Cost, design.Risk, lqr.Cost, lqr.Risk)
            .Write(terminal);
        DesignView.WriteNote(terminal, DesignWords.CostAndRisk);
        if (design.Budgets.Count > 0)
        {
            string title = $"Budgets: {design.Budgets.Count(budget => budget.Binds)} of {design.Budgets.Count} bind";
            DesignView.BudgetTable(FirstAndLast(design.Budgets.Count).Select(i => design.Budgets[i]), title)
                .Write(terminal);
            DesignView.WriteNote(terminal, DesignWords.Budgets);
        }

        StageTable($"The laws u = Kx + l + h over {steps}{DesignWords.WithMu(design.Mu)}").Write(terminal);
        terminal.WriteParagraph(DesignWords.LawTerms);
        if (Math.Max(design.Stages.Count, design.Budgets.Count) > 2 * RowsAtEachEnd)
        {
            terminal.Output.WriteLine($"The tables show the first and last {RowsAtEachEnd}. --json gives them all.");
        }
    }

    public void Write(Utf8JsonWriter json)
    {
        DesignView.WriteNames(json, file);
        json.WriteReal("mu", design.Mu);
        json.WriteReal("cost", design.Cost);
        json.WriteReal("risk", design.Risk);
        DesignView.WriteOutcomes(json, lqr.Cost, lqr.Risk, design.Budgets);
        json.WriteObjects("stages", design.Stages, law => DesignView.WriteLaw(json, law));
        json.WriteVector("stageRisks", design.StageRisks);

        CostToGo start = design.CostToGo[0];
        json.WriteObject("costToGo", () =>
        {
            json.WriteMatrix("V", start.V);
            json.WriteVector("linear", start.Linear);
            json.WriteReal("constant", start.Constant);
        });
    }

    private static IEnumerable<int> FirstAndLast(int count) =>
        Enumerable.Range(0, count).Where(i => i < RowsAtEachEnd || i >= count - RowsAtEachEnd);

    private TextTable StageTable(string title)
    {
        IEnumerable<string> gains = design.Problem.Loop.StateNames.Select(state => $"K: {state}");
        var table = new TextTable(title, ["step", "input", .. gains, "l", "h"]) { NamingColumns = 2 };
        foreach (int t in FirstAndLast(design.Stages.Count))
        {
            AffineLaw law = design.Stages[t];
            double[][] k = law.K.ToRowArrays();
            for (int i = 0; i < k.Length; i++)
            {
                string step = i == 0 ? Format.Exact(t) : "";
                table.Add([step, file.Plant.InputNames[i], .. DesignView.Cells([.. k[i], law.L[i], law.H[i]])]);
            }

            if (t == RowsAtEachEnd - 1 && design.Stages.Count > 2 * RowsAtEachEnd)
            {
                table.Add("…");
            }
        }

        return table;
    }
}
