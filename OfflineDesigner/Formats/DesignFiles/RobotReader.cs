using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Compiler;
using RiskLqr.Design;
using RiskLqr.Shared;

namespace RiskLqr.Formats;

/// <summary>Reads the tables that say what is wired to the board: sensors, outputs, mixer, safety and board.</summary>
internal static class RobotReader
{
    private const int MaxOverruns = 1000;

    /// <summary>In the order of <see cref="Chip"/>.</summary>
    public static readonly string[] Chips = ["esp32", "esp32-psram", "esp32-s3", "esp32-s3-octal"];

    /// <summary>The robot without its states and inputs, which come with their limits.</summary>
    public static Robot Read(TomlTable root, string name, DesignProblem problem, MatrixReader matrices)
    {
        var bare = new Robot(name, [], []);
        Output[] outputs = OutputReader.Read(root["outputs"]);
        return bare with
        {
            Sensors = SensorReader.Read(root, problem, matrices),
            Outputs = outputs,
            Mixer = ReadMixer(root, outputs, problem.Plant.Inputs, matrices),
            Safety = root["safety"] is { } safety ? ReadSafety(safety, problem.Plant) : bare.Safety,
            Autopilot = AutopilotReader.Read(root, outputs),
            Chip = ReadChip(root),
        };
    }

    public static Chip ReadChip(TomlTable root) =>
        root["board"]?.Table("chip")["chip"] is { } chip ? (Chip)chip.OneOf(Chips) : Chip.Esp32;

    private static Matrix<double>? ReadMixer(TomlTable root, Output[] outputs, int inputs, MatrixReader matrices)
    {
        const string Meaning = "[mixer] with a matrix that has a row for each output and a column for each input";
        if (outputs.Length == 0)
        {
            root.Forbid("there is nothing to mix for. Add [[outputs]], or take [mixer] out.", "mixer");
            return null;
        }

        if (root["mixer"] is null && outputs.Length == inputs && outputs.All(output => output is AutopilotOutput))
        {
            return Matrix<double>.Build.DenseIdentity(inputs);
        }

        TomlValue mixer = root["mixer"] ?? throw root["outputs"]!.Mistake($"outputs need a mixer. Add {Meaning}.");
        TomlValue value = mixer.Table("matrix").Required("matrix", Meaning);
        Matrix<double> matrix = matrices.WithRows(value, outputs.Length, "output");
        return matrix.ColumnCount == inputs
            ? matrix
            : throw value.Mistake($"found {matrix.ColumnCount} columns; expected {inputs}, one for each input.");
    }

    private static Safety ReadSafety(TomlValue value, Plant plant)
    {
        TomlTable table = value.Table(
            "enable_pin", "heartbeat_pin", "arm_switch_pin", "emergency_stop_pin", "link_timeout", "sensor_timeout",
            "max_overruns", "arm_within", "arm_switch_wait");
        var defaults = new Safety();
        var safety = new Safety
        {
            EnablePin = PinReader.ReadOptional(table["enable_pin"]),
            HeartbeatPin = PinReader.ReadOptional(table["heartbeat_pin"]),
            ArmSwitchPin = PinReader.ReadOptional(table["arm_switch_pin"]),
            EmergencyStopPin = PinReader.ReadOptional(table["emergency_stop_pin"]),
            LinkTimeout = table["link_timeout"]?.Positive() ?? defaults.LinkTimeout,
            SensorTimeout = table["sensor_timeout"]?.Positive() ?? defaults.SensorTimeout,
            MaxOverruns = table["max_overruns"]?.Integer(0, MaxOverruns) ?? defaults.MaxOverruns,
        };
        return ArmingReader.Read(table, safety, plant.StateNames);
    }
}
