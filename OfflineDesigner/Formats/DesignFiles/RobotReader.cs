using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Compiler;
using RiskLqr.Design;
using RiskLqr.Shared;

namespace RiskLqr.Formats;

/// <summary>Reads the tables that say what is wired to the board: sensors, outputs, mixer, safety and board.</summary>
internal static class RobotReader
{
    // Which pins and frequencies a chip can use is for the compiler to say; it gives the reason too.
    private const int HighestPin = 255;
    private const int HighestHertz = 40_000_000;
    private const int MaxOverruns = 1000;

    /// <summary>In the order of <see cref="SensorKind"/>.</summary>
    public static readonly string[] SensorKinds = ["link", "encoder", "adc"];

    /// <summary>In the order of <see cref="Chip"/>.</summary>
    public static readonly string[] Chips = ["esp32", "esp32-psram", "esp32-s3", "esp32-s3-octal"];

    private static readonly string[] SensorKeys =
    [
        "name", "unit", "kind", "pin", "pins", "scale", "offset", "range", "max_step", "glitches", "stuck_after",
        "driven_by",
    ];

    private static readonly string[] OutputKeys =
        ["name", "kind", "pin", "pins", "hertz", "safe", "range", "neutral", "dead_band", "max_duty", "decay"];

    /// <summary>The robot without its states and inputs, which come with their limits.</summary>
    public static Robot Read(TomlTable root, string name, DesignProblem problem, MatrixReader matrices)
    {
        var bare = new Robot(name, [], []);
        Output[] outputs = ReadNamed(root["outputs"], "out", OutputKeys, ReadOutput);
        return bare with
        {
            Sensors = ReadSensors(root["sensors"], problem, outputs),
            Outputs = outputs,
            Mixer = ReadMixer(root, outputs.Length, problem.Plant.Inputs, matrices),
            Safety = root["safety"] is { } safety ? ReadSafety(safety) : bare.Safety,
            Chip = root["board"]?.Table("chip")["chip"] is { } chip ? (Chip)chip.OneOf(Chips) : bare.Chip,
        };
    }

    private static T[] ReadNamed<T>(TomlValue? list, string stem, string[] keys, Func<TomlTable, string, T> read)
    {
        var items = new List<T>();
        var names = new Names();
        foreach (TomlValue item in list?.Items() ?? [])
        {
            TomlTable table = item.Table(keys);
            items.Add(read(table, table["name"] is { } name ? names.Add(name) : stem + (items.Count + 1)));
        }

        return [.. items];
    }

    private static Sensor[] ReadSensors(TomlValue? list, DesignProblem problem, Output[] outputs)
    {
        int? measurements = problem.Measurement?.Sensors;
        Sensor[] sensors = ReadNamed(list, "y", SensorKeys, (table, name) => ReadSensor(table, name, outputs));
        if (list is not null && sensors.Length != (measurements ?? problem.Plant.States))
        {
            throw list.Mistake($"found {sensors.Length} sensors; expected " + (measurements is null
                ? $"{problem.Plant.States}, one for each state. To measure less than the state, add [estimator]."
                : $"{measurements}, one for each row of estimator.C."));
        }

        return sensors;
    }

    private static Sensor ReadSensor(TomlTable table, string name, Output[] outputs)
    {
        var kind = (SensorKind)table.Required("kind", "kind = \"encoder\", \"adc\" or \"link\"").OneOf(SensorKinds);
        TomlValue? scale = kind == SensorKind.Link ? table["scale"] : table.Required("scale", "the units per count");
        return new Sensor(name, kind)
        {
            Unit = table["unit"] is { } unit ? Names.Label(unit) : "",
            Pins = ReadPins(table, kind switch { SensorKind.Encoder => 2, SensorKind.Adc => 1, _ => 0 }),
            Scale = scale?.Number("the units per count, other than 0", number => number != 0),
            Offset = table["offset"]?.Number() ?? 0,
            Range = table["range"] is { } range ? LimitsReader.ReadInterval(range) : null,
            MaxStep = table["max_step"]?.Positive(),
            Glitches = table["glitches"]?.Integer(0, GainsFormat.MaxGlitches),
            StuckAfter = table["stuck_after"]?.Positive(),
            DrivenBy = table["driven_by"] is { } driver ? ReadBridgeName(driver, outputs) : null,
        };
    }

    private static string ReadBridgeName(TomlValue value, Output[] outputs)
    {
        string[] bridges = [.. outputs.OfType<BridgeOutput>().Select(bridge => bridge.Name)];
        return bridges.Length > 0
            ? bridges[value.OneOf(bridges)]
            : throw value.Expected("the name of a bridge, but there is none in [[outputs]]");
    }

    private static Output ReadOutput(TomlTable table, string name) =>
        table.Required("kind", "kind = \"pulse\" or \"bridge\"").OneOf("pulse", "bridge") == 0
            ? ReadPulse(table, name)
            : ReadBridge(table, name);

    private static PulseOutput ReadPulse(TomlTable table, string name)
    {
        table.Forbid("this key is for a bridge, and this output is a pulse.", "dead_band", "max_duty", "decay");
        var pulse = new PulseOutput(
            name,
            ReadPins(table, 1)[0],
            table["hertz"]?.Integer(1, HighestHertz) ?? 50,
            table.Required("safe", "the pulse width in µs that stops this output, or 0 for no pulse").NotNegative());
        if (table["range"] is { IsList: false } lone)
        {
            throw lone.Expected("a pair [shortest, longest] in µs");
        }

        return pulse with
        {
            Range = table["range"] is { } range ? LimitsReader.ReadInterval(range) : pulse.Range,
            Neutral = table["neutral"]?.Positive() ?? pulse.Neutral,
        };
    }

    private static BridgeOutput ReadBridge(TomlTable table, string name)
    {
        table.Forbid("this key is for a pulse, and this output is a bridge.", "range", "neutral");
        int[] pins = ReadPins(table, 2);
        var bridge = new BridgeOutput(name, pins[0], pins[1], table["hertz"]?.Integer(1, HighestHertz) ?? 20_000);
        return bridge with
        {
            DeadBand = table["dead_band"]?.Number("a duty from 0 to below 1", duty => duty is >= 0 and < 1)
                ?? bridge.DeadBand,
            MaxDuty = table["max_duty"]?.Number("a duty above 0, up to 1", duty => duty is > 0 and <= 1)
                ?? bridge.MaxDuty,
            SlowDecay = table["decay"] is { } decay ? decay.OneOf("slow", "fast") == 0 : bridge.SlowDecay,
            BrakesWhenSafe = table["safe"] is { } safe ? safe.OneOf("coast", "brake") == 1 : bridge.BrakesWhenSafe,
        };
    }

    private static int[] ReadPins(TomlTable table, int count)
    {
        if (count == 0)
        {
            table.Forbid("a measurement that comes over the link has no pin.", "pin", "pins");
            return [];
        }

        string key = table.AtMostOneOf("pin", "pins") ?? (count == 1 ? "pin" : "pins");
        string allowed = count == 1 ? "one GPIO number" : "two GPIO numbers, as in pins = [25, 26]";
        TomlValue pins = table.Required(key, allowed);
        return pins.Items().Count == count ? [.. pins.Items().Select(ReadPin)] : throw pins.Expected(allowed);
    }

    private static int ReadPin(TomlValue value) => value.Integer(0, HighestPin);

    private static Matrix<double>? ReadMixer(TomlTable root, int outputs, int inputs, MatrixReader matrices)
    {
        const string Meaning = "[mixer] with a matrix that has a row for each output and a column for each input";
        if (outputs == 0)
        {
            root.Forbid("there is nothing to mix for. Add [[outputs]], or take [mixer] out.", "mixer");
            return null;
        }

        TomlValue mixer = root["mixer"] ?? throw root["outputs"]!.Mistake($"outputs need a mixer. Add {Meaning}.");
        TomlValue value = mixer.Table("matrix").Required("matrix", Meaning);
        Matrix<double> matrix = matrices.WithRows(value, outputs, "output");
        return matrix.ColumnCount == inputs
            ? matrix
            : throw value.Mistake($"found {matrix.ColumnCount} columns; expected {inputs}, one for each input.");
    }

    private static Safety ReadSafety(TomlValue value)
    {
        TomlTable table = value.Table(
            "enable_pin", "heartbeat_pin", "arm_switch_pin", "emergency_stop_pin", "link_timeout", "sensor_timeout",
            "max_overruns");
        var defaults = new Safety();
        return new Safety
        {
            EnablePin = table["enable_pin"]?.Integer(0, HighestPin),
            HeartbeatPin = table["heartbeat_pin"]?.Integer(0, HighestPin),
            ArmSwitchPin = table["arm_switch_pin"]?.Integer(0, HighestPin),
            EmergencyStopPin = table["emergency_stop_pin"]?.Integer(0, HighestPin),
            LinkTimeout = table["link_timeout"]?.Positive() ?? defaults.LinkTimeout,
            SensorTimeout = table["sensor_timeout"]?.Positive() ?? defaults.SensorTimeout,
            MaxOverruns = table["max_overruns"]?.Integer(0, MaxOverruns) ?? defaults.MaxOverruns,
        };
    }
}
