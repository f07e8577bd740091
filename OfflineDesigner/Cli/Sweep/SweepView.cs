using System.Text.Json;
using RiskLqr.Formats;
using RiskLqr.Messages;
using RiskLqr.Simulation;

namespace RiskLqr.Cli;

/// <param name="Mu">Null for a design with several budgets.</param>
/// <param name="StateRms">Null over a horizon.</param>
internal sealed record SweepPoint(double? Mu, double Cost, double Risk, double[]? StateRms = null);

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
        int lead = plain.StateRms is { } rms ? Prediction.LeadingState(file.Problem, rms) : 0;
        string leadRms = DesignWords.WithUnit($"{file.Plant.StateNames[lead]} rms", file.StateUnits[lead]);
        var table = new TextTable(
            $"What less risk costs, predicted {span}",
            "budget_ratio", "", "extra cost", leadRms, "cost", "risk", "mu");
        foreach (SweepPoint point in points)
        {
            double ratio = Ratio(point.Risk, plain.Risk);
            table.Add(
                Format.Number(ratio, 4),
                new string('█', (int)Math.Round(BarCells * Math.Clamp(ratio, 0, 1))),
                DesignView.Change(point.Cost, plain.Cost),
                point.StateRms is null ? "" : MeasuredFormat.Number(point.StateRms[lead]),
                MeasuredFormat.Number(point.Cost),
                MeasuredFormat.Number(point.Risk),
                Format.Number(point.Mu ?? 0));
        }

        table.Write(terminal);
        terminal.WriteParagraph(
            "budget_ratio is the risk as a share of plain LQR's, and mu is the price of risk that gives it. To choose a "
            + "row, copy either into [risk].");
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
