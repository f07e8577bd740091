using RiskLqr.Compiler;
using RiskLqr.Shared;

namespace RiskLqr.Formats;

/// <summary>Reads [devices], where a design file describes I2C devices for which there is no preset.</summary>
internal static class DeviceReader
{
    private const double LongestWaitSeconds = 10;

    public static DeviceTable[] Read(TomlValue? devices) =>
        devices is null ? [] : [.. Entries(devices, "[devices.NAME]").Select(each => ReadDevice(each.Key, each.Value))];

    public static int ReadAddress(TomlValue value) => (int)value.Number(
        "a 7-bit address from 0x08 to 0x77. Halve an address that includes the read/write bit",
        number => double.IsInteger(number) && number is >= I2cBinding.MinAddress and <= I2cBinding.MaxAddress);

    public static int[] ReadIdentities(TomlValue value) => value.Items().Count is > 0 and <= I2cBinding.MaxIdentities
        ? [.. value.Items().Select(ReadByte)]
        : throw value.Expected($"1 to {I2cBinding.MaxIdentities} values that the identity register may hold");

    private static OrderedDictionary<string, TomlValue> Entries(TomlValue value, string example) =>
        value.Content is OrderedDictionary<string, TomlValue> { Count: > 0 } entries
            ? entries
            : throw value.Expected($"at least one table with a name, as in {example}");

    private static int ReadByte(TomlValue value) => value.Integer(0, byte.MaxValue);

    private static DeviceTable ReadDevice(string name, TomlValue value)
    {
        TomlTable table = value.Table(
            "address", "identity", "start", "burst", "byte_order", "frozen_after", "asleep_word", "status", "channels");
        TomlTable burst = table.Required("burst", "burst = { register = ..., bytes = ... }, which each tick reads")
            .Table("register", "bytes");
        int bytes = burst.Required("bytes", "the burst's length").Integer(1, I2cBinding.MaxBurstBytes);
        bool isBigEndian =
            table.Required("byte_order", "byte_order = \"big\" or \"little\"").OneOf("big", "little") == 0;
        TomlTable? identity = table["identity"]?.Table("register", "values");
        if (table["frozen_after"] is null)
        {
            table.Forbid("this is checked only with frozen_after.", "asleep_word");
        }

        return new DeviceTable(
            name,
            ReadAddress(table.Required("address", "the device's 7-bit address")),
            ReadByte(burst.Required("register", "the burst's first register")),
            bytes)
        {
            IdentityRegister =
                identity is null ? 0 : ReadByte(identity.Required("register", "the identity's register")),
            Identities = identity is null ? [] : ReadIdentities(identity.Required("values", "what it may hold")),
            Start = table["start"] is { } start ? ReadStart(start) : [],
            FrozenAfter = table["frozen_after"]?.Positive(),
            AsleepWord = table["asleep_word"]?.Integer(0, ushort.MaxValue) ?? 0,
            Status = table["status"] is { } status ? ReadStatus(status, bytes) : default,
            Channels = Entries(table.Required("channels", "where each value lies"), "channels.NAME = { at = 0, ... }")
                .ToDictionary(each => each.Key, each => ReadChannel(each.Value, bytes, isBigEndian)),
        };
    }

    private static StartWrite[] ReadStart(TomlValue list) => list.Items().Count > I2cBinding.MaxWrites
        ? throw list.Expected($"at most {I2cBinding.MaxWrites} writes")
        : [.. list.Items().Select(item => item.Table("register", "value", "mask", "wait")).Select(ReadWrite)];

    private static StartWrite ReadWrite(TomlTable table)
    {
        (int mask, int bits) = ReadMaskedValue(table);
        return new StartWrite(
            ReadByte(table.Required("register", "the register to write")),
            bits,
            table["wait"]?.Number(
                $"seconds from 0 to {LongestWaitSeconds}", seconds => seconds is >= 0 and <= LongestWaitSeconds) ?? 0,
            mask);
    }

    private static (int At, int Mask, int Value) ReadStatus(TomlValue value, int burstBytes)
    {
        TomlTable table = value.Table("at", "mask", "value");
        (int mask, int bits) = ReadMaskedValue(table);
        return (table.Required("at", "the status byte's place in the burst").Integer(0, burstBytes - 1), mask, bits);
    }

    private static (int Mask, int Value) ReadMaskedValue(TomlTable table)
    {
        int mask = table["mask"]?.Integer(1, byte.MaxValue) ?? byte.MaxValue;
        TomlValue value = table.Required("value", "the value of the bits");
        return (ReadByte(value) & ~mask) == 0
            ? (mask, ReadByte(value))
            : throw value.Expected($"a value with no bit outside the mask 0x{mask:X2}");
    }

    private static DeviceChannel ReadChannel(TomlValue value, int burstBytes, bool isBigEndian)
    {
        TomlTable table = value.Table(
            "at", "scale", "unit", "bytes", "bits", "shift", "signed", "wraps", "noise", "rest_offset");
        int bytes = table["bytes"]?.Integer(1, I2cWord.MaxBits / 8) ?? 2;
        if (bytes > burstBytes)
        {
            throw value.Mistake(
                $"a word of {bytes} bytes does not fit into the burst. Set bytes, or lengthen the burst.");
        }

        int shift = table["shift"]?.Integer(0, (8 * bytes) - 2) ?? 0;
        bool wraps = table["wraps"]?.Flag() ?? false;
        if (wraps)
        {
            table.Forbid("an angle need not be zero at rest, so it has no offset to measure there.", "rest_offset");
        }

        return new DeviceChannel(
            table.Required("at", "the place of its first byte in the burst, from 0").Integer(0, burstBytes - bytes),
            table.Required("scale", "the units per count").Number("a number other than 0", double.IsNormal),
            table["unit"] is { } unit ? Names.Label(unit) : "")
        {
            Bytes = bytes,
            IsBigEndian = isBigEndian,
            Shift = shift,
            Bits = table["bits"]?.Integer(2, (8 * bytes) - shift) ?? (8 * bytes) - shift,
            IsSigned = table["signed"]?.Flag() ?? !wraps,
            Wraps = wraps,
            Noise = table["noise"]?.NotNegative() ?? 0,
            RestOffset = table["rest_offset"]?.Positive(),
        };
    }
}
