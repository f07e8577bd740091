using System.Text.Json;
using RiskLqr.Design;
using RiskLqr.Formats;
using RiskLqr.Messages;
using RiskLqr.Simulation;

namespace RiskLqr.Cli;

/// <param name="Mu">Null for a design with several budgets.</param>
/// <param name="Predicted">Gives the rms values. Null over a horizon.</param>
internal sealed record SweepPoint(double? Mu, double Cost, double Risk, Prediction? Predicted = null);

/// <summary>Cost against risk as a table, as CSV and as JSON.</summary>
/// <param name="floor">The least risk that any law has, where that is known.</param>
/// <param name="own">The design that the file itself asks for, if there is one.</param>
internal sealed class SweepView(
    DesignFile file, SweepPoint plain, IReadOnlyList<SweepPoint> points, double? floor, SweepPoint? own) : IView
{
    private const int BarCells = 10;
    private const double Rounding = 1e-14;

    private static readonly string[] Keys = ["mu", "cost", "risk", "costRatio", "riskRatio"];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public void Write(Terminal terminal)
    {
        DesignView.WriteHeading(terminal, file);
        string span = file.Horizon is { } horizon ? $"over {Format.Count(horizon.Steps, "step")}" : "for each step";
        Plant plant = file.Plant;
        int state = plain.Predicted?.StateRms is { } rms ? Prediction.LeadingState(file.Problem, rms) : 0;
        int input = Enumerable.Range(0, plant.Inputs)
            .MaxBy(i => file.Problem.R[i, i] * Math.Pow(plain.Predicted?.InputRms![i] ?? 0, 2));
        var table = new TextTable(
            $"What less risk costs, predicted {span}",
            "budget_ratio",
            "",
            DesignWords.WithUnit($"{plant.StateNames[state]} rms", file.StateUnits[state]),
            DesignWords.WithUnit($"{plant.InputNames[input]} rms", file.InputUnits[input]),
            "extra cost",
            "mu");
        foreach (SweepPoint point in points)
        {
            double ratio = Ratio(point.Risk, plain.Risk);
            table.Add(
                Format.Number(ratio, 4),
                new string('█', (int)Math.Round(BarCells * Math.Clamp(ratio, 0, 1))),
                point.Predicted is null ? "" : MeasuredFormat.Number(point.Predicted.StateRms![state]),
                point.Predicted is null ? "" : MeasuredFormat.Number(point.Predicted.InputRms![input]),
                DesignView.Change(point.Cost, plain.Cost),
                Format.Number(point.Mu ?? 0));
        }

        table.Write(terminal);
        terminal.WriteParagraph(
            $"{DesignWords.CostAndRisk} Plain LQR has the cost {MeasuredFormat.Number(plain.Cost)} and the risk "
            + $"{MeasuredFormat.Number(plain.Risk)}.");
        DesignView.WriteNote(
            terminal,
            "budget_ratio and its bar are the risk as a share of plain LQR's, and mu is the price on risk that gives "
            + "it. To choose a row, copy either number into [risk].");
        if (own is not null && own.Mu != 0 && plain.Cost > 0)
        {
            string price = own.Mu is { } mu ? $"mu = {Format.Number(mu)}" : "several budgets";
            terminal.Output.WriteLine(
                $"This file, with {price}: cost {DesignView.Change(own.Cost, plain.Cost)}, "
                + $"{Format.Number(Ratio(own.Risk, plain.Risk), 4)} of plain LQR's risk.");
        }

        if (floor is { } least)
        {
            terminal.Output.WriteLine(points.Count == 1
                ? "No mu lowers the risk of plain LQR here."
                : least <= Rounding * plain.Risk
                ? "The risk tends to zero as mu grows."
                : $"No mu takes the risk below {Format.Number(least)}, "
                    + $"which is {Format.Number(Ratio(least, plain.Risk), 4)} of plain LQR's.");
        }
    }

    public void WriteCsv(TextWriter csv) => csv.Write(string.Concat(
        points.Select(point => Csv.Row(Values(point))).Prepend(Csv.Header(Keys)).Select(line => line + "\n")));

    public void Write(Utf8JsonWriter json)
    {
        json.WriteString("name", file.Name);
        json.WriteReal("riskFloor", floor);
        json.WriteObjects("points", points, point => WritePoint(json, point));
        if (own is not null)
        {
            json.WriteObject("design", () => WritePoint(json, own));
        }
    }

    /// <summary>With no disturbance there is no risk, and every design is plain LQR.</summary>
    private static double Ratio(double value, double reference) => reference > 0 ? value / reference : 1;

    private double[] Values(SweepPoint point) =>
        [point.Mu ?? double.NaN, point.Cost, point.Risk, Ratio(point.Cost, plain.Cost), Ratio(point.Risk, plain.Risk)];

    private void WritePoint(Utf8JsonWriter json, SweepPoint point)
    {
        foreach ((string key, double value) in Keys.Zip(Values(point)))
        {
            json.WriteReal(key, value);
        }
    }
}
