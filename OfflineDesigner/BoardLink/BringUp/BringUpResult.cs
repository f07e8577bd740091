using RiskLqr.Compiler;
using RiskLqr.Identification;
using RiskLqr.Messages;

namespace RiskLqr.BoardLink;

/// <summary>What a bring-up check found, under the user's names.</summary>
/// <param name="Checked">The sensors that the diagnosis counts.</param>
/// <param name="Stop">What ended the check early, if anything did.</param>
internal sealed record BringUpResult(Description Signals, int[] Checked, Diagnosis Diagnosis, int Nudges, RunEnd? Stop)
{
    public bool HasPassed => Stop is null && Diagnosis.Findings.Count == 0 && Diagnosis.Unproven.Count == 0;

    /// <summary>The sensors that, by the model, tell nothing about a nudge.</summary>
    public IEnumerable<string> Unchecked => Signals.Sensors
        .Where((_, i) => Array.IndexOf(Checked, i) is var at
            && (at < 0 || double.IsNaN(Diagnosis.Ratio(Side.Sensor, at))))
        .Select(sensor => sensor.Name);

    /// <summary>The names stand in JSON, so they must not change.</summary>
    public static string KindOf(WiringFault fault) => fault switch
    {
        { SwappedWith: not null } => "swapped",
        { Factor: 0 } => "dead",
        _ => fault.Factor > 0 || Answers.IsFarOff(fault.Factor) ? "scale" : "reversed",
    };

    public static string NameOf(Side side) => side == Side.Output ? "output" : "sensor";

    public string NameOf(Side side, int index) =>
        side == Side.Output ? Signals.Outputs[index] : Signals.Sensors[Checked[index]].Name;

    public string[] NamesIn(WiringFault fault) =>
        [.. new[] { fault.Index, fault.SwappedWith }.OfType<int>().Select(index => NameOf(fault.Side, index))];

    /// <summary>Each finding with its way out, and then what is left in doubt.</summary>
    public IEnumerable<string> Sentences()
    {
        foreach (IReadOnlyList<WiringFault> causes in Diagnosis.Findings.Select(finding => finding.Causes))
        {
            yield return causes is [var only]
                ? $"T{Describe(only)[1..]}. {Remedy(only)}"
                : $"Either {string.Join(", or ", causes.Select(Describe))}. The nudges cannot tell which: watch the "
                    + "robot during one, and move it by hand while 'risklqr run' shows its sensors.";
        }

        foreach (Side side in (Side[])[Side.Output, Side.Sensor])
        {
            int count = side == Side.Output ? Signals.Outputs.Count : Checked.Length;
            if (count > 1 && count == Diagnosis.Findings.Count(
                finding => finding.Causes[0].Side == side && KindOf(finding.Causes[0]) == "reversed"))
            {
                yield return $"With every {NameOf(side)} reversed, it may as well be every "
                    + $"{NameOf(side == Side.Output ? Side.Sensor : Side.Output)} "
                    + "that is. Watch which way the robot moves.";
            }
        }

        if (Diagnosis.Findings.Count == 0 && Diagnosis.Unproven.Count > 0 && Stop is null)
        {
            yield return "The answer is too faint to judge for "
                + Wording.List(
                    Diagnosis.Unproven.Select(at => $"the {NameOf(at.Side)} {NameOf(at.Side, at.Index)}"), "and")
                + ". Check that the robot is free to move, or nudge it harder.";
        }
    }

    private static string Remedy(WiringFault fault) => (KindOf(fault), fault.Side) switch
    {
        ("swapped", _) => "Exchange their wires, or their pins in the design file.",
        ("dead", Side.Output) => "Check its power and its wires, and that friction does not hold it at this level.",
        ("dead", _) => "Check its power and its wires.",
        ("reversed", Side.Output) => "Exchange the motor's wires, or change the sign of its row in the mixer.",
        ("reversed", _) => "Change the sign of its scale.",
        (_, Side.Output) => "Check its row in the mixer, and the model's constants.",
        _ => "Check its scale, and the model's constants.",
    };

    private string Describe(WiringFault fault)
    {
        string who = $"the {NameOf(fault.Side)} {NameOf(fault.Side, fault.Index)}";
        bool isOutput = fault.Side == Side.Output;
        return KindOf(fault) switch
        {
            "swapped" => $"the {NameOf(fault.Side)}s {Wording.List(NamesIn(fault), "and")} are swapped",
            "dead" => who + (isOutput ? " moves nothing" : " does not answer"),
            "reversed" => $"{who} is reversed",
            _ => $"{who} {(fault.Factor < 0 ? "is reversed and " : "")}{(isOutput ? "does" : "reads")} "
                + $"{Format.Number(Math.Abs(fault.Factor), 2)} times as much as the model says",
        };
    }
}
