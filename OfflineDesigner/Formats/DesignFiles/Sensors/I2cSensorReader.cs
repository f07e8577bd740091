using RiskLqr.Compiler;
using RiskLqr.Messages;
using RiskLqr.Shared;

namespace RiskLqr.Formats;

/// <summary>Reads what is particular to the I2C sensors of one design file, in their order.</summary>
internal sealed class I2cSensorReader(DeviceTable[] described, Chip chip)
{
    public static readonly string[] Keys = ["device", "address", "identities", "hertz", "up", "track_offset"];

    private static readonly string[] Directions = ["x", "y", "z", "-x", "-y", "-z"];

    private readonly Dictionary<string, Sensor> _lastOfDevice = [];

    /// <summary>Unless it says otherwise, a sensor is on the same chip as the last one that named its device.</summary>
    public Sensor Read(TomlTable table, Sensor sensor)
    {
        table.Forbid("the device gives the scale. To reverse a channel, write a minus before its name.", "scale");
        DeviceTable device = FindDevice(table.Required("device", "the chip's name, such as device = \"mpu6050\""));
        Sensor? last = _lastOfDevice.GetValueOrDefault(device.Name);
        device = last?.I2c!.Device ?? device;
        if (table["identities"] is { } identities)
        {
            device = device.Identities.Count == 0 ? throw identities.Mistake("this device has no identity register.")
                : last is not null ? throw identities.Mistake($"give this with the first {device.Name}, {last.Name}.")
                : device with { Identities = DeviceReader.ReadIdentities(identities) };
        }

        DeviceChannel channel = ReadChannel(table, device);
        if (channel.RestOffset is null)
        {
            table.Forbid("this key is for a gyro.", "track_offset");
        }

        if (channel.RestOffset is not null || channel.Up is not null)
        {
            table.Forbid("this key is for an encoder or an angle.", "measures", "zero_while_disarmed");
        }

        return _lastOfDevice[device.Name] = sensor with
        {
            Unit = table["unit"] is not null || channel.Unit == "" ? sensor.Unit
                : channel.Unit + (sensor.IsSpeed ? "/s" : ""),
            Pins = table["pins"] is not null || table["pin"] is not null ? PinReader.Read(table, 2)
                : last?.Pins ?? (new Pinout(chip).IsS3 ? [8, 9] : [21, 22]),
            Scale = channel.Scale,
            TracksOffset = channel.RestOffset is not null && (table["track_offset"]?.Flag() ?? true),
            I2c = new I2cSource(
                device,
                table["address"] is { } address ? DeviceReader.ReadAddress(address)
                    : last?.I2c!.Address ?? device.Address,
                (int?)table["hertz"]
                    ?.Number("100000 or 400000", hertz => hertz is I2cBus.StandardHertz or I2cBus.FastHertz)
                    ?? I2cBus.FastHertz,
                channel),
        };
    }

    private static DeviceChannel ReadChannel(TomlTable table, DeviceTable device)
    {
        string[] tilts = TiltChannel.NamesOf(device);
        string[] names = [.. device.Channels.Keys.Union(tilts)];
        TomlValue? value = names.Length == 1 ? table["channel"]
            : table.Required("channel", $"one of {TomlValue.Alternatives(names)}");
        string word = value?.Text().Trim() ?? names[0];
        string bare = word.StartsWith('-') ? word[1..] : word;
        string name = Array.Find(names, each => each.Equals(bare, StringComparison.OrdinalIgnoreCase))
            ?? throw value!.Expected(
                $"a channel of the {device.Name}: {TomlValue.Alternatives(names)}", Suggestion.DidYouMean(bare, names));
        if (device.Channels.TryGetValue(name, out DeviceChannel? channel))
        {
            table.Forbid("this key is for a tilt channel.", "up");
        }
        else
        {
            int about = Array.IndexOf(tilts, name), up = table["up"]?.OneOf(Directions) ?? 2;
            channel = up % 3 != about ? TiltChannel.For(device, about, up % 3, up < 3 ? 1 : -1)
                : throw (table["up"] ?? value!).Mistake(
                    "gravity does not show a turn about the vertical. Say which of the chip's axes points up when the "
                    + "robot is upright, as in up = \"x\", and take the tilt about another.");
        }

        return bare == word ? channel : channel with { Scale = -channel.Scale };
    }

    private DeviceTable FindDevice(TomlValue value)
    {
        string name = value.Text().Trim();
        string[] known = [.. described.Concat(DevicePresets.All).Select(device => device.Name).Distinct()];
        return Array.Find(described, device => device.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? DevicePresets.Find(name)
            ?? throw value.Expected(
                TomlValue.Alternatives(known.Select(each => $"\"{each}\"")),
                $"{Suggestion.DidYouMean(name, known)} Describe any other chip under [devices].");
    }
}
