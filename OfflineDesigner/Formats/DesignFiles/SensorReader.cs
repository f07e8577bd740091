using RiskLqr.Compiler;
using RiskLqr.Design;
using RiskLqr.Shared;

namespace RiskLqr.Formats;

/// <summary>Reads [[sensors]].</summary>
internal static class SensorReader
{
    /// <summary>In the order of <see cref="SensorKind"/>.</summary>
    public static readonly string[] Kinds = ["link", "encoder", "adc"];

    private static readonly string[] Keys =
    [
        "name", "unit", "kind", "pin", "pins", "scale", "offset", "range", "max_step", "glitches", "stuck_after",
        "driven_by",
    ];

    public static Sensor[] Read(TomlValue? list, DesignProblem problem, Output[] outputs)
    {
        int? measurements = problem.Measurement?.Sensors;
        Sensor[] sensors = NamedTables.Read(list, "y", Keys, (table, name) => ReadSensor(table, name, outputs));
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
        var kind = (SensorKind)table.Required("kind", "kind = \"encoder\", \"adc\" or \"link\"").OneOf(Kinds);
        TomlValue? scale = kind == SensorKind.Link ? table["scale"] : table.Required("scale", "the units per count");
        return new Sensor(name, kind)
        {
            Unit = table["unit"] is { } unit ? Names.Label(unit) : "",
            Pins = PinReader.Read(table, kind switch { SensorKind.Encoder => 2, SensorKind.Adc => 1, _ => 0 }),
            Scale = scale?.Number("the units per count, other than 0", number => number != 0),
            Offset = table["offset"]?.Number() ?? 0,
            Range = table["range"] is { } range ? LimitsReader.ReadInterval(range) : null,
            MaxStep = table["max_step"]?.Positive(),
            Glitches = table["glitches"]?.Integer(0, GainsFormat.MaxGlitches),
            StuckAfter = table["stuck_after"]?.Positive(),
            DrivenBy = table["driven_by"] is { } driver ? ReadMotorName(driver, outputs) : null,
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
