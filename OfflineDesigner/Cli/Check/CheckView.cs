using System.Text.Json;
using RiskLqr.BoardLink;
using RiskLqr.Identification;
using RiskLqr.Messages;

namespace RiskLqr.Cli;

/// <summary>Prints the result of a bring-up check.</summary>
internal sealed class CheckView(BringUpResult result) : IView
{
    public IReadOnlyList<string> Warnings { get; } = result.Unchecked.Any()
        ? [$"The nudges say nothing about {Wording.List(result.Unchecked, "or")}. Move the robot by hand while "
            + "'risklqr run' shows its sensors, and check the sign."]
        : [];

    private IEnumerable<(Side Side, int Index)> Signals => result.Diagnosis.Signals;

    public void Write(Terminal terminal)
    {
        string title = $"The response to {Format.Count(result.Nudges, "nudge")}, where 1 is what the model predicts";
        var table = new TextTable(title, "", "", "measured ÷ model") { NamingColumns = 2 };
        foreach ((Side side, int index) in Signals)
        {
            string ratio = RatioOf(side, index) is { } found ? Format.Number(found, 2) : "too faint";
            table.Add(BringUpResult.NameOf(side), result.NameOf(side, index), ratio);
        }

        table.Write(terminal);
        foreach (string sentence in result.Sentences())
        {
            terminal.Output.WriteLine(Format.Printable(sentence));
        }

        if (result.HasPassed)
        {
            terminal.Output.WriteLine("The wiring agrees with the model.");
        }
    }

    public void Write(Utf8JsonWriter json)
    {
        json.WriteBoolean("passed", result.HasPassed);
        json.WriteNumber("nudges", result.Nudges);
        json.WriteObjects("signals", Signals, at =>
        {
            json.WriteString("side", BringUpResult.NameOf(at.Side));
            json.WriteString("name", result.NameOf(at.Side, at.Index));
            json.WriteReal("ratio", RatioOf(at.Side, at.Index));
        });
        json.WriteObjects("findings", result.Diagnosis.Findings, finding => json.WriteObjects(
            "causes",
            finding.Causes,
            fault =>
            {
                json.WriteString("kind", BringUpResult.KindOf(fault));
                json.WriteString("side", BringUpResult.NameOf(fault.Side));
                json.WriteStrings("names", result.NamesIn(fault));
                json.WriteReal("factor", fault.SwappedWith is null ? fault.Factor : null);
            }));
        json.WriteStrings("warnings", Warnings);
    }

    private double? RatioOf(Side side, int index) =>
        result.Diagnosis.Unproven.Contains((side, index)) || result.Diagnosis.Ratio(side, index) is double.NaN
            ? null
            : result.Diagnosis.Ratio(side, index);
}
