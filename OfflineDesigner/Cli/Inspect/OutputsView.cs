using System.Text.Json;
using RiskLqr.Compiler;
using RiskLqr.Messages;
using RiskLqr.Shared;

namespace RiskLqr.Cli;

/// <summary>The outputs and the mixer of a gains file, in the words of a design file.</summary>
internal sealed class OutputsView : IView
{
    private readonly GainsFile _file;
    private readonly Output[] _outputs;

    public OutputsView(GainsFile file)
    {
        _file = file;
        _outputs = [.. file.Gains.Wiring.Outputs.Select(Describe)];
    }

    public void Write(Terminal terminal)
    {
        if (_outputs.Length > 0)
        {
            OutputTable().Write(terminal);
            MixerTable().Write(terminal);
        }
    }

    public void Write(Utf8JsonWriter json)
    {
        json.WriteObjects("outputs", _outputs, output => Write(json, output));
        json.WriteMatrix("mixer", _file.Mixer);
    }

    private static void Write(Utf8JsonWriter json, Output output)
    {
        json.WriteString("name", output.Name);
        json.WriteString("kind", KindWord(output));
        json.WriteNumber("hertz", output.Hertz);
        json.WriteVector("pins", Pins(output).Select(pin => (double)pin));
        if (output is PulseOutput pulse)
        {
            json.WriteReal("safe", pulse.Safe);
            json.WriteVector("range", DesignView.Ends(pulse.Range));
        }
        else if (output is DutyOutput motor)
        {
            json.WriteString("safe", SafeWord(motor));
            json.WriteReal("deadBand", motor.DeadBand);
            json.WriteReal("maxDuty", motor.MaxDuty);
        }

        switch (output)
        {
            case PulseOutput or OneWayOutput:
                json.WriteReal("neutral", output.Neutral);
                break;
            case AutopilotOutput { Axis: var axis }:
                json.WriteString("channel", AutopilotSettings.OutputChannels[axis]);
                break;
            case BridgeOutput bridge:
                json.WriteString("decay", bridge.SlowDecay ? "slow" : "fast");
                break;
            case DirectionBridgeOutput bridge:
                json.WriteNumber("pwmPin", bridge.PwmPin);
                json.WriteVector("directionPins", Pins(bridge).Skip(1).Select(pin => (double)pin));
                break;
        }
    }

    private static string KindWord(Output output) => output switch
    {
        PulseOutput => "pulse",
        OneWayOutput => "pwm",
        AutopilotOutput => "mavlink",
        _ => "bridge",
    };

    private static int[] Pins(Output output) => output switch
    {
        PulseOutput pulse => [pulse.Pin],
        OneWayOutput oneWay => [oneWay.Pin],
        BridgeOutput bridge => [bridge.PinA, bridge.PinB],
        DirectionBridgeOutput { ReversePin: { } reverse } bridge => [bridge.PwmPin, bridge.ForwardPin, reverse],
        DirectionBridgeOutput bridge => [bridge.PwmPin, bridge.ForwardPin],
        _ => [],
    };

    private static string SafeWord(DutyOutput output) =>
        output is OneWayOutput or DirectionBridgeOutput { ReversePin: null } ? "low"
        : output.BrakesWhenSafe ? "brake"
        : "coast";

    private static string Percent(double share) => Format.Number(100 * share);

    private Output Describe(OutputBinding binding, int index)
    {
        string name = _file.Description.Outputs[index];
        double step = _file.OutputStep(index), neutral = CommandAtZero(_file.Gains.Mixer[index]) * step;
        if (binding.Kind == OutputKind.Autopilot)
        {
            return new AutopilotOutput(name, index == _file.Gains.Wiring.Autopilot!.NorthOutput ? 0 : 1);
        }

        if (binding.Kind == OutputKind.Pulse)
        {
            return new PulseOutput(name, binding.PinA, binding.Hertz, binding.SafeDuty * step)
            {
                Range = new Interval(binding.Min * step, binding.Max * step),
                Neutral = neutral,
            };
        }

        DutyOutput motor = binding.Kind switch
        {
            OutputKind.OneWay => new OneWayOutput(name, binding.PinA, binding.Hertz) { Neutral = neutral },
            OutputKind.DirectionBridge => new DirectionBridgeOutput(
                name, binding.PinA, binding.PinB, binding.PinC == Wiring.NoPin ? null : binding.PinC, binding.Hertz),
            _ => new BridgeOutput(name, binding.PinA, binding.PinB, binding.Hertz)
            {
                SlowDecay = binding.Kind == OutputKind.SlowDecayBridge,
            },
        };
        return motor with
        {
            DeadBand = (double)binding.DeadBand / OutputBinding.FullDuty,
            MaxDuty = (double)(binding.DeadBand + binding.Max) / OutputBinding.FullDuty,
            BrakesWhenSafe = binding.SafeDuty != 0,
        };
    }

    /// <summary>Zero is not zero counts for an input whose limits leave it out.</summary>
    private double CommandAtZero(MapRow row)
    {
        IEnumerable<double> zeros = _file.Description.Inputs.Select(input => -input.Scale.Offset / input.Scale.Step);
        double sum = row.Bias + zeros.Zip(row.Coefficients, (counts, coefficient) => counts * coefficient).Sum();
        return Math.Floor(Math.ScaleB(sum, -row.Shift));
    }

    private TextTable OutputTable()
    {
        var table = new TextTable("Outputs", "output", "on", "hertz", "range", "at zero", "safe");
        foreach (Output output in _outputs)
        {
            int[] pins = Pins(output);
            string on = output is DirectionBridgeOutput
                ? $"bridge {pins[0]}, direction {string.Join(", ", pins[1..])}"
                : $"{KindWord(output)} {string.Join(", ", pins)}";
            if (output is PulseOutput pulse)
            {
                table.Add(
                    pulse.Name,
                    on,
                    $"{pulse.Hertz}",
                    $"{DesignView.Range(pulse.Range)} µs",
                    $"{Format.Number(pulse.Neutral)} µs",
                    pulse.Safe == 0 ? "no pulse" : $"{Format.Number(pulse.Safe)} µs");
            }
            else if (output is AutopilotOutput { Axis: var axis })
            {
                string range = $"{DesignView.Range(AutopilotOutput.Range)} m/s²";
                table.Add(output.Name, on + AutopilotSettings.OutputChannels[axis], "", range, "0", "0, then silence");
            }
            else if (output is DutyOutput motor)
            {
                table.Add(
                    motor.Name,
                    on,
                    $"{motor.Hertz}",
                    $"{Percent(motor.DeadBand)} to {Percent(motor.MaxDuty)} %",
                    motor is BridgeOutput bridge ? bridge.SlowDecay ? "brake" : "coast" : $"{Percent(motor.Neutral)} %",
                    SafeWord(motor));
            }
        }

        return table;
    }

    private TextTable MixerTable()
    {
        var table = new TextTable(
            _outputs.Any(output => output is AutopilotOutput)
                ? "The mixer: each output in its own unit, per unit of input"
                : "The mixer: µs of a pulse, or share of a motor's supply, per unit of input",
            ["output", .. _file.Description.Inputs.Select(input => input.Name)]);
        foreach ((Output output, double[] row) in _outputs.Zip(_file.Mixer.ToRowArrays()))
        {
            table.Add([output.Name, .. DesignView.Cells(row)]);
        }

        return table;
    }
}
