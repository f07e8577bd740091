using System.Text.Json;
using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Compiler;
using RiskLqr.Design;
using RiskLqr.Formats;
using RiskLqr.Messages;
using RiskLqr.Simulation;

namespace RiskLqr.Cli;

/// <summary>The tables and JSON that steady-state designs, horizons and gains files share.</summary>
internal static class DesignView
{
    public static void WriteHeading(Terminal terminal, DesignFile file)
    {
        Plant plant = file.Plant;
        terminal.Output.WriteLine(DesignWords.Heading(
            DesignWords.Title(file), plant.States, plant.Inputs, plant.SampleTime, file.Problem.InputDelay) + "\n");
    }

    /// <summary>A column for each input, because there are fewer of them than states.</summary>
    /// <param name="otherStates">A sentence on the states that are not the plant's own.</param>
    public static void WriteLaw(
        Terminal terminal, double? mu, IReadOnlyList<string> states, IReadOnlyList<string> inputs, Matrix<double> k,
        IEnumerable<double> l, IEnumerable<double> h, string otherStates)
    {
        var table = new TextTable("The law u = Kx + l + h" + DesignWords.WithMu(mu), ["", .. inputs]);
        DesignWords.LawRows(states, k, l, h).Aggregate(table, (filled, row) => filled.Add(row)).Write(terminal);
        WriteNote(terminal, $"{DesignWords.LawTerms} {otherStates}");
    }

    /// <summary>Explains the table above it.</summary>
    public static void WriteNote(Terminal terminal, string note)
    {
        terminal.WriteParagraph(note);
        terminal.Output.WriteLine();
    }

    /// <summary>A design that is plain LQR is not compared with itself.</summary>
    public static TextTable Comparison(
        string title, double? mu, double cost, double risk, double? lqrCost, double? lqrRisk) =>
        new TextTable(title, "", mu == 0 ? "this design (plain LQR)" : "this design", "plain LQR", "change")
            .Add(mu == 0 ? ["cost", Format.Number(cost)] : Compared("cost", cost, lqrCost))
            .Add(mu == 0 ? ["risk", Format.Number(risk)] : Compared("risk", risk, lqrRisk));

    public static TextTable BudgetTable(IEnumerable<BudgetResult> budgets, string title = "Budgets")
    {
        var table = new TextTable(title, "", "budget", "this design", "plain LQR", "mu", "binds");
        foreach (BudgetResult budget in budgets)
        {
            table.Add(
            [
                budget.Name,
                .. Cells([budget.Budget, budget.Risk, budget.LqrRisk, budget.Multiplier]),
                budget.Binds ? "yes" : "no",
            ]);
        }

        return table;
    }

    /// <summary>The change from a reference, such as "+21.7 %" or "×25"; nothing if the reference is zero.</summary>
    public static string Change(double value, double reference) => !(reference > 0) ? ""
        : value > 10 * reference ? "×" + MeasuredFormat.Number(value / reference)
        : (value > reference ? "+" : "") + Format.Percent(Math.Round((value / reference) - 1, 9));

    public static string Range(Interval range) => DesignWords.Range(range);

    public static double[] Ends(Interval range) => [range.Min, range.Max];

    public static List<string> Cells(IEnumerable<double> values) => [.. values.Select(value => Format.Number(value))];

    public static void WriteNames(Utf8JsonWriter json, DesignFile file)
    {
        json.WriteString("name", file.Name);
        json.WriteReal("sampleTime", file.Plant.SampleTime);
        json.WriteStrings("states", file.Problem.Loop.StateNames);
        json.WriteStrings("inputs", file.Plant.InputNames);
    }

    public static void WriteLaw(Utf8JsonWriter json, AffineLaw law)
    {
        json.WriteMatrix("K", law.K);
        json.WriteVector("l", law.L);
        json.WriteVector("h", law.H);
    }

    public static void WriteOutcomes(
        Utf8JsonWriter json, double? lqrCost, double? lqrRisk, IReadOnlyList<BudgetResult> budgets)
    {
        json.WriteObject("lqr", () =>
        {
            json.WriteReal("cost", lqrCost);
            json.WriteReal("risk", lqrRisk);
        });
        json.WriteObjects("budgets", budgets, budget =>
        {
            json.WriteString("name", budget.Name);
            json.WriteReal("budget", budget.Budget);
            json.WriteReal("risk", budget.Risk);
            json.WriteReal("lqrRisk", budget.LqrRisk);
            json.WriteReal("multiplier", budget.Multiplier);
            json.WriteBoolean("binds", budget.Binds);
        });
    }

    private static string[] Compared(string name, double value, double? plain) => plain is { } reference
        ? [name, Format.Number(value), Format.Number(reference), Change(value, reference)]
        : [name, Format.Number(value), "none exists"];
}
