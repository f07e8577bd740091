using System.Text.Json;
using RiskLqr.Compiler;
using RiskLqr.Formats;
using RiskLqr.Messages;
using RiskLqr.Shared;

namespace RiskLqr.Cli;

/// <summary>The sensors, outputs and safety settings of a gains file, in the words of a design file.</summary>
internal sealed class WiringView : IView
{
    private readonly GainsFile _file;
    private readonly Sensor[] _sensors;
    private readonly Output[] _outputs;

    public WiringView(GainsFile file)
    {
        _file = file;
        _sensors = [.. Wiring.Sensors.Select(DescribeSensor)];
        _outputs = [.. Wiring.Outputs.Select(DescribeOutput)];
    }

    private Wiring Wiring => _file.Gains.Wiring;

    private (string Key, string Label, int Pin)[] SafetyPins =>
    [
        ("enablePin", "enable", Wiring.EnablePin),
        ("heartbeatPin", "heartbeat", Wiring.HeartbeatPin),
        ("armSwitchPin", "arm switch", Wiring.ArmSwitchPin),
        ("emergencyStopPin", "emergency stop", Wiring.EmergencyStopPin),
    ];

    private (string Key, string Label, double Seconds)[] Times =>
    [
        ("linkTimeout", "link timeout", Seconds(_file.Gains.LinkTimeoutTicks)),
        ("sensorTimeout", "sensor timeout", Seconds(_file.Gains.SensorTimeoutTicks)),
        ("settleTime", "settling before it arms", Seconds(_file.Gains.SettleTicks)),
    ];

    public void Write(Terminal terminal)
    {
        SensorTable().Write(terminal);
        if (_sensors.Any(sensor => sensor.MaxStep is not null || sensor.Glitches > 0 || sensor.StuckAfter is not null))
        {
            CheckTable().Write(terminal);
        }

        if (_outputs.Length > 0)
        {
            OutputTable().Write(terminal);
            MixerTable().Write(terminal);
        }

        SafetyTable().Write(terminal);
        if (_outputs.Length == 0)
        {
            terminal.Output.WriteLine("There are no outputs: the board reports its inputs and drives no motor.");
        }
    }

    public void Write(Utf8JsonWriter json)
    {
        json.WriteString("chip", RobotReader.Chips[(int)Wiring.Chip]);
        json.WriteObjects("sensors", _sensors, sensor => Write(json, sensor));
        json.WriteObjects("outputs", _outputs, output => Write(json, output));
        json.WriteMatrix("mixer", _file.Mixer);
        json.WriteObject("safety", () =>
        {
            foreach ((string key, _, int pin) in SafetyPins)
            {
                json.WriteReal(key, pin == Wiring.NoPin ? null : pin);
            }

            foreach ((string key, _, double seconds) in Times)
            {
                json.WriteReal(key, seconds);
            }

            json.WriteNumber("maxOverruns", _file.Gains.MaxOverruns);
        });
    }

    private static void Write(Utf8JsonWriter json, Sensor sensor)
    {
        json.WriteString("name", sensor.Name);
        json.WriteString("unit", sensor.Unit);
        json.WriteString("kind", SensorReader.Kinds[(int)sensor.Kind]);
        json.WriteVector("pins", sensor.Pins.Select(pin => (double)pin));
        json.WriteReal("scale", sensor.Scale);
        json.WriteReal("offset", sensor.Offset);
        json.WriteVector("range", DesignView.Ends(sensor.Range!.Value));
        json.WriteReal("maxStep", sensor.MaxStep);
        json.WriteReal("glitches", sensor.Glitches);
        json.WriteReal("stuckAfter", sensor.StuckAfter);
        json.WriteString("drivenBy", sensor.DrivenBy);
    }

    private static void Write(Utf8JsonWriter json, Output output)
    {
        json.WriteString("name", output.Name);
        json.WriteString("kind", output is PulseOutput ? "pulse" : "bridge");
        json.WriteNumber("hertz", output.Hertz);
        if (output is PulseOutput pulse)
        {
            json.WriteVector("pins", [pulse.Pin]);
            json.WriteReal("safe", pulse.Safe);
            json.WriteVector("range", DesignView.Ends(pulse.Range));
            json.WriteReal("neutral", pulse.Neutral);
        }
        else if (output is BridgeOutput bridge)
        {
            json.WriteVector("pins", [bridge.PinA, bridge.PinB]);
            json.WriteString("safe", SafeWord(bridge));
            json.WriteReal("deadBand", bridge.DeadBand);
            json.WriteReal("maxDuty", bridge.MaxDuty);
            json.WriteString("decay", DecayWord(bridge));
        }
    }

    private static string SafeWord(BridgeOutput bridge) => bridge.BrakesWhenSafe ? "brake" : "coast";

    private static string DecayWord(BridgeOutput bridge) => bridge.SlowDecay ? "slow" : "fast";

    private double Seconds(int ticks) => (double)ticks * _file.Gains.PeriodMicros / 1e6;

    private Sensor DescribeSensor(SensorBinding binding, int index)
    {
        (string name, string unit, Scale scale) = _file.Description.Sensors[index];
        return new Sensor(name, binding.Kind)
        {
            Unit = unit,
            Pins = [.. new[] { binding.PinA, binding.PinB }.Where(pin => pin != Wiring.NoPin)],
            Scale = scale.Step,
            Offset = scale.Offset,
            Range = _file.PlausibleRange(index),
            MaxStep = binding.MaxStep == 0 ? null : binding.MaxStep * Math.Abs(scale.Step),
            Glitches = binding.Glitches,
            StuckAfter = binding.StuckTicks == 0 ? null : Seconds(binding.StuckTicks),
            DrivenBy = _file.Description.Outputs.ElementAtOrDefault(binding.DrivenBy),
        };
    }

    private Output DescribeOutput(OutputBinding binding, int index)
    {
        string name = _file.Description.Outputs[index];
        double step = _file.OutputStep(index);
        return binding.Kind == OutputKind.Pulse
            ? new PulseOutput(name, binding.PinA, binding.Hertz, binding.SafeDuty * step)
            {
                Range = new Interval(binding.Min * step, binding.Max * step),
                Neutral = CommandAtZero(_file.Gains.Mixer[index]) * step,
            }
            : new BridgeOutput(name, binding.PinA, binding.PinB, binding.Hertz)
            {
                DeadBand = (double)binding.DeadBand / OutputBinding.FullDuty,
                MaxDuty = (double)(binding.DeadBand + binding.Max) / OutputBinding.FullDuty,
                SlowDecay = binding.Kind == OutputKind.SlowDecayBridge,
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

    private TextTable SensorTable()
    {
        var table = new TextTable("Sensors", "sensor", "unit", "from", "per count", "offset", "plausible");
        foreach (Sensor sensor in _sensors)
        {
            table.Add(
                sensor.Name,
                sensor.Unit,
                $"{SensorReader.Kinds[(int)sensor.Kind]} {string.Join(", ", sensor.Pins)}".TrimEnd(),
                Format.Number(sensor.Scale!.Value, 4),
                Format.Number(sensor.Offset, 4),
                DesignView.Range(sensor.Range!.Value));
        }

        return table;
    }

    private TextTable CheckTable()
    {
        var table = new TextTable(
            "Checks on the sensors", "sensor", "largest step", "glitches", "stuck after", "driven by");
        foreach (Sensor sensor in _sensors)
        {
            table.Add(
                sensor.Name,
                sensor.MaxStep is { } step ? Format.Number(step, 4) : "any",
                $"{sensor.Glitches}",
                sensor.StuckAfter is { } seconds ? $"{Format.Number(seconds)} s" : "never",
                sensor.DrivenBy ?? "");
        }

        return table;
    }

    private TextTable OutputTable()
    {
        var table = new TextTable("Outputs", "output", "on", "hertz", "range", "at zero", "safe");
        foreach (Output output in _outputs)
        {
            if (output is PulseOutput pulse)
            {
                table.Add(
                    pulse.Name,
                    $"pulse {pulse.Pin}",
                    $"{pulse.Hertz}",
                    $"{DesignView.Range(pulse.Range)} µs",
                    $"{Format.Number(pulse.Neutral)} µs",
                    pulse.Safe == 0 ? "no pulse" : $"{Format.Number(pulse.Safe)} µs");
            }
            else if (output is BridgeOutput bridge)
            {
                table.Add(
                    bridge.Name,
                    $"bridge {bridge.PinA}, {bridge.PinB}",
                    $"{bridge.Hertz}",
                    $"{Format.Number(100 * bridge.DeadBand)} to {Format.Number(100 * bridge.MaxDuty)} %",
                    bridge.SlowDecay ? "brake" : "coast",
                    SafeWord(bridge));
            }
        }

        return table;
    }

    private TextTable MixerTable()
    {
        var table = new TextTable(
            "The mixer: µs of a pulse, or share of a bridge's supply, per unit of input",
            ["output", .. _file.Description.Inputs.Select(input => input.Name)]);
        foreach ((Output output, double[] row) in _outputs.Zip(_file.Mixer.ToRowArrays()))
        {
            table.Add([output.Name, .. DesignView.Cells(row)]);
        }

        return table;
    }

    private TextTable SafetyTable()
    {
        var table = new TextTable($"Safety, on an {BoardRefusals.NameOf(Wiring.Chip)}", "setting", "value");
        foreach ((_, string label, int pin) in SafetyPins)
        {
            table.Add(label, pin == Wiring.NoPin ? "not wired" : $"GPIO {pin}");
        }

        foreach ((_, string label, double seconds) in Times)
        {
            table.Add(label, $"{Format.Number(seconds)} s");
        }

        return table.Add("overruns tolerated", $"{_file.Gains.MaxOverruns}");
    }
}
