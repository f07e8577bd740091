using RiskLqr.Compiler;
using RiskLqr.Shared;

namespace RiskLqr.Formats;

/// <summary>Reads [autopilot], and the sensors and outputs of the kind "mavlink".</summary>
internal static class AutopilotReader
{
    public const string Kind = "mavlink";

    public static AutopilotSettings Read(TomlTable root, Output[] outputs)
    {
        var defaults = new AutopilotSettings();
        if (!outputs.OfType<AutopilotOutput>().Any())
        {
            root.Forbid($"no output goes to an autopilot. Add [[outputs]] with kind = \"{Kind}\".", "autopilot");
        }

        if (root["autopilot"]?.Table("tx_pin", "rx_pin", "baud", "system", "max_jump") is not { } table)
        {
            return defaults;
        }

        return new AutopilotSettings
        {
            TransmitPin = PinReader.ReadOptional(table["tx_pin"]),
            ReceivePin = PinReader.ReadOptional(table["rx_pin"]),
            BaudRate = table["baud"]?.Integer(AutopilotBinding.MinBaudRate, AutopilotBinding.MaxBaudRate)
                ?? defaults.BaudRate,
            SystemId = table["system"]?.Integer(1, AutopilotBinding.MaxSystem),
            MaxJump = table["max_jump"]?.Number("metres, from 0.01 to 1000", metres => metres is >= 0.01 and <= 1000)
                ?? defaults.MaxJump,
        };
    }

    /// <summary>Gives a sensor its channel, unit and scale. Its checks are those of any sensor.</summary>
    public static Sensor ReadSensor(TomlTable table, Sensor sensor)
    {
        table.Forbid(
            "this key is for an encoder or a sensor on I2C.",
            [.. I2cSensorReader.Keys, "measures", "zero_while_disarmed", "driven_by"]);
        table.Forbid("the autopilot's pins belong under [autopilot].", "pin", "pins");
        table.Forbid("the autopilot sends metres and m/s, so there is nothing to scale.", "scale", "offset");
        int channel = ReadChannel(table, AutopilotSettings.SensorChannels);
        return sensor with
        {
            AutopilotChannel = channel,
            Unit = sensor.Unit.Length > 0 ? sensor.Unit : channel < AutopilotBinding.Axes ? "m" : "m/s",
            Scale = AutopilotSettings.Step,
        };
    }

    /// <param name="keys">All that an output of any kind may have.</param>
    public static AutopilotOutput ReadOutput(TomlTable table, string name, string[] keys)
    {
        table.Forbid(
            "an output to an autopilot takes only a name and a channel. Its pins belong under [autopilot].",
            [.. keys.Except(["name", "kind", "channel"])]);
        return new AutopilotOutput(name, ReadChannel(table, AutopilotSettings.OutputChannels));
    }

    private static int ReadChannel(TomlTable table, string[] channels) =>
        table.Required("channel", $"one of {string.Join(", ", channels)}").OneOf(channels);
}
