using RiskLqr.Compiler;

namespace RiskLqr.Formats;

/// <summary>Reads [[outputs]].</summary>
internal static class OutputReader
{
    // Which frequencies a chip can use is for the compiler to say; it gives the reason too.
    private const int HighestHertz = 40_000_000;
    private const int MotorHertz = 20_000;

    private static readonly string[] Keys =
    [
        "name", "kind", "pin", "pins", "pwm_pin", "direction_pins", "hertz", "safe", "range", "neutral", "dead_band",
        "max_duty", "decay", "channel",
    ];

    public static Output[] Read(TomlValue? list) => NamedTables.Read(list, "out", Keys, ReadOutput);

    private static Output ReadOutput(TomlTable table, string name)
    {
        int kind = table.Required("kind", "kind = \"pulse\", \"bridge\", \"pwm\" or \"mavlink\"")
            .OneOf("pulse", "bridge", "pwm", AutopilotReader.Kind);
        if (kind == 3)
        {
            return AutopilotReader.ReadOutput(table, name, Keys);
        }

        table.Forbid("this key is for kind = \"mavlink\".", "channel");
        return kind switch
        {
            0 => ReadPulse(table, name),
            1 => ReadDuties(table, ReadBridge(table, name)),
            _ => ReadDuties(table, ReadOneWay(table, name)),
        };
    }

    private static PulseOutput ReadPulse(TomlTable table, string name)
    {
        table.Forbid(
            "this key is for a bridge, and this output is a pulse.",
            "dead_band", "max_duty", "decay", "pwm_pin", "direction_pins");
        var pulse = new PulseOutput(
            name,
            PinReader.Read(table, 1)[0],
            ReadHertz(table, 50),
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

    private static DutyOutput ReadBridge(TomlTable table, string name)
    {
        table.Forbid("this key is for a pulse, and this output is a bridge.", "range", "neutral");
        DutyOutput bridge = table["pwm_pin"] is null && table["direction_pins"] is null
            ? ReadTwoInputBridge(table, name)
            : ReadDirectionBridge(table, name);
        return bridge with { BrakesWhenSafe = table["safe"]?.OneOf("coast", "brake") == 1 };
    }

    private static BridgeOutput ReadTwoInputBridge(TomlTable table, string name)
    {
        if (table["pins"] is null && table["pin"] is null)
        {
            table.Required(
                "pins", "two GPIO numbers, as in pins = [25, 26]; or, for a driver with one PWM input, pwm_pin and "
                + "direction_pins");
        }

        int[] pins = PinReader.Read(table, 2);
        return new BridgeOutput(name, pins[0], pins[1], ReadHertz(table, MotorHertz))
        {
            SlowDecay = table["decay"]?.OneOf("slow", "fast") != 1,
        };
    }

    private static DirectionBridgeOutput ReadDirectionBridge(TomlTable table, string name)
    {
        const string Directions = "one or two GPIO numbers, as in direction_pins = [26, 27]";
        table.Forbid("a bridge has either two PWM inputs in pins, or pwm_pin and direction_pins.", "pin", "pins");
        table.Forbid("with one PWM input, the driver itself decides between slow and fast decay.", "decay");
        int pwmPin = PinReader.ReadPin(table.Required("pwm_pin", "the GPIO number of the driver's PWM input"));
        TomlValue directions = table.Required("direction_pins", Directions);
        int[] pins = directions.Items().Count is 1 or 2
            ? [.. directions.Items().Select(PinReader.ReadPin)]
            : throw directions.Expected(Directions);
        if (pins.Length == 1)
        {
            table.Forbid(
                "with one direction pin the PWM is low while disarmed, and the driver itself decides whether that "
                + "brakes or coasts. Take this key out.",
                "safe");
        }

        return new(name, pwmPin, pins[0], pins.Length == 2 ? pins[1] : null, ReadHertz(table, MotorHertz));
    }

    private static OneWayOutput ReadOneWay(TomlTable table, string name)
    {
        table.Forbid("a pwm output has one pin and drives one way. Use pin, or kind = \"bridge\".",
            "pwm_pin", "direction_pins", "decay");
        table.Forbid("a pwm output is low while disarmed. Take this key out.", "safe");
        table.Forbid("this key is for a pulse. A pwm output has dead_band and max_duty.", "range");
        return new OneWayOutput(name, PinReader.Read(table, 1)[0], ReadHertz(table, MotorHertz))
        {
            Neutral = table["neutral"]?.Number("a duty from 0 to 1", duty => duty is >= 0 and <= 1) ?? 0,
        };
    }

    private static DutyOutput ReadDuties(TomlTable table, DutyOutput output) => output with
    {
        DeadBand = table["dead_band"]?.Number("a duty from 0 to below 1", duty => duty is >= 0 and < 1)
            ?? output.DeadBand,
        MaxDuty = table["max_duty"]?.Number("a duty above 0, up to 1", duty => duty is > 0 and <= 1) ?? output.MaxDuty,
    };

    private static int ReadHertz(TomlTable table, int otherwise) =>
        table["hertz"]?.Integer(1, HighestHertz) ?? otherwise;
}
