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
    private readonly OutputsView _outputs;

    public WiringView(GainsFile file)
    {
        _file = file;
        _sensors = [.. Wiring.Sensors.Select(DescribeSensor)];
        _outputs = new OutputsView(file);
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
            DesignView.WriteNote(
                terminal,
                "A glitch is a reading that leaves its range or takes a larger step. The board disarms after more of "
                + "them in a row than this, or when a reading stays stuck for that long while it is driven.");
        }

        _outputs.Write(terminal);
        new AutopilotView(Wiring.Autopilot).Write(terminal);
        SafetyTable().Write(terminal);
        if (Wiring.Outputs.Length == 0)
        {
            terminal.Output.WriteLine("There are no outputs: the board reports its inputs and drives no motor.");
        }
    }

    public void Write(Utf8JsonWriter json)
    {
        json.WriteString("chip", RobotReader.Chips[(int)Wiring.Chip]);
        json.WriteObjects("sensors", _sensors, sensor => Write(json, sensor));
        _outputs.Write(json);
        new AutopilotView(Wiring.Autopilot).Write(json);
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

    private void Write(Utf8JsonWriter json, Sensor sensor)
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
        json.WriteBoolean("speedFromCount", sensor.IsSpeed);
        json.WriteBoolean("zeroWhileDisarmed", sensor.IsZeroWhileDisarmed);
        json.WriteReal("address", AddressOf(sensor));
        if (sensor.AutopilotChannel is { } channel)
        {
            json.WriteString("channel", AutopilotSettings.SensorChannels[channel]);
        }
    }

    private int? AddressOf(Sensor sensor) => Wiring.Sensors[Array.IndexOf(_sensors, sensor)].Word is { } word
        ? Wiring.I2cDevices[word.Device].Address
        : null;

    private string SourceOf(Sensor sensor) => sensor.AutopilotChannel is { } channel
        ? $"{AutopilotReader.Kind} {AutopilotSettings.SensorChannels[channel]}"
        : $"{SensorReader.Kinds[(int)sensor.Kind]} {string.Join(", ", sensor.Pins)}".TrimEnd()
            + (AddressOf(sensor) is { } address ? $" at 0x{address:X2}" : "")
            + (sensor.IsSpeed ? ", speed" : "");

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
            IsSpeed = binding.IsSpeed,
            IsZeroWhileDisarmed = binding.IsZeroWhileDisarmed,
            AutopilotChannel =
                binding.Kind == SensorKind.Autopilot ? Array.IndexOf(Wiring.Autopilot!.Sensors, index) : null,
        };
    }

    private TextTable SensorTable()
    {
        var table = new TextTable("Sensors", "sensor", "unit", "from", "per count", "offset", "accepted range");
        foreach (Sensor sensor in _sensors)
        {
            table.Add(
                sensor.Name,
                sensor.Unit,
                SourceOf(sensor),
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
