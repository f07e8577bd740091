namespace RiskLqr.Formats;

/// <summary>Reads GPIO numbers. Which of them a chip can use is for the compiler to say.</summary>
internal static class PinReader
{
    private const int HighestPin = 255;

    /// <summary>A table's pin or pins.</summary>
    public static int[] Read(TomlTable table, int count)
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

    public static int ReadPin(TomlValue value) => value.Integer(0, HighestPin);

    public static int? ReadOptional(TomlValue? value) => value is null ? null : ReadPin(value);
}
