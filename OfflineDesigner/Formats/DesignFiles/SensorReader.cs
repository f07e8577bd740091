using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Compiler;
using RiskLqr.Design;
using RiskLqr.Shared;

namespace RiskLqr.Formats;

/// <summary>Reads [[sensors]].</summary>
internal static class SensorReader
{
    /// <summary>In the order of <see cref="SensorKind"/>.</summary>
    public static readonly string[] Kinds = ["link", "encoder", "adc", "i2c", AutopilotReader.Kind];

    private static readonly string[] Keys =
    [
        "name", "unit", "kind", "pin", "pins", "scale", "offset", "range", "max_step", "glitches", "stuck_after",
        "driven_by", "measures", "zero_while_disarmed", "noise", "channel", .. I2cSensorReader.Keys,
    ];

    /// <summary>The sensors as their own tables describe them, which needs nothing of the plant.</summary>
    public static Sensor[] Read(TomlTable root)
    {
        var i2c = new I2cSensorReader(DeviceReader.Read(root["devices"]), RobotReader.ReadChip(root));
        return NamedTables.Read(root["sensors"], "y", Keys, (table, name) => ReadSensor(table, name, root, i2c));
    }

    /// <summary>The same, with what the plant and the filter's noise say about each.</summary>
    public static Sensor[] Read(TomlTable root, DesignProblem problem, MatrixReader matrices)
    {
        Plant plant = problem.Plant;
        Matrix<double> c = problem.Measurement?.C ?? Matrix<double>.Build.DenseIdentity(plant.States);
        var states = new Lazy<SpeedStates>(() => SpeedStates.Of(root["plant"]!, plant, matrices));
        return [.. Read(root).Select((sensor, i) => sensor with
        {
            Noise = problem.Measurement?.Noise[i, i],
            IsCountTakenForSpeed = (sensor.Kind == SensorKind.Encoder || sensor.I2c?.Channel.Wraps == true)
                && root["sensors"]!.Items()[i].Child("measures") is null
                && states.Value.IsSpeed(sensor.Unit, c.Row(i)),
        })];
    }

    private static Sensor ReadSensor(TomlTable table, string name, TomlTable root, I2cSensorReader i2c)
    {
        var kind = (SensorKind)table
            .Required("kind", "kind = \"encoder\", \"i2c\", \"adc\", \"mavlink\" or \"link\"").OneOf(Kinds);
        var sensor = new Sensor(name, kind)
        {
            Unit = table["unit"] is { } unit ? Names.Label(unit) : "",
            Offset = table["offset"]?.Number() ?? 0,
            Range = table["range"] is { } range ? LimitsReader.ReadInterval(range) : null,
            MaxStep = table["max_step"]?.Positive(),
            Glitches = table["glitches"]?.Integer(0, GainsFormat.MaxGlitches),
            StuckAfter = table["stuck_after"]?.Positive(),
            DrivenBy =
                table["driven_by"] is { } driver ? ReadMotorName(driver, OutputReader.Read(root["outputs"])) : null,
            IsSpeed = table["measures"]?.OneOf("position", "speed") == 1,
            IsZeroWhileDisarmed = table["zero_while_disarmed"]?.Flag() ?? false,
            Noise = table["noise"]?.Positive(),
        };
        if (sensor.IsSpeed)
        {
            table.Forbid(
                "a speed is zero when the shaft stands still. Take this key out.", "zero_while_disarmed", "offset");
        }

        return kind == SensorKind.I2c ? i2c.Read(table, sensor)
            : kind == SensorKind.Autopilot ? AutopilotReader.ReadSensor(table, sensor)
            : ReadWired(table, sensor);
    }

    private static Sensor ReadWired(TomlTable table, Sensor sensor)
    {
        SensorKind kind = sensor.Kind;
        table.Forbid("this key is for kind = \"i2c\".", I2cSensorReader.Keys);
        table.Forbid("this key is for kind = \"i2c\" or \"mavlink\".", "channel");
        if (kind != SensorKind.Encoder)
        {
            table.Forbid("this key is for an encoder, or for an angle on I2C.", "measures", "zero_while_disarmed");
        }

        TomlValue? scale = kind == SensorKind.Link ? table["scale"] : table.Required("scale", "the units per count");
        return sensor with
        {
            Pins = PinReader.Read(table, kind switch { SensorKind.Encoder => 2, SensorKind.Adc => 1, _ => 0 }),
            Scale = scale?.Number("the units per count, other than 0", number => number != 0),
        };
    }

    private static string ReadMotorName(TomlValue value, Output[] outputs)
    {
        string[] motors = [.. outputs.OfType<DutyOutput>().Select(motor => motor.Name)];
        return motors.Length > 0
            ? motors[value.OneOf(motors)]
            : throw value.Expected("the name of a bridge or a pwm output, but there is none in [[outputs]]");
    }
}
