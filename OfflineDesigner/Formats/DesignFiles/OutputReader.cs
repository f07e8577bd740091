using RiskLqr.Compiler;

namespace RiskLqr.Formats;

/// <summary>Reads [[outputs]].</summary>
internal static class OutputReader
{
    // Which frequencies a chip can use is for the compiler to say; it gives the reason too.
    private const int HighestHertz = 40_000_000;

    private static readonly string[] Keys =
        ["name", "kind", "pin", "pins", "hertz", "safe", "range", "neutral", "dead_band", "max_duty", "decay"];

    public static Output[] Read(TomlValue? list) => NamedTables.Read(list, "out", Keys, ReadOutput);

    private static Output ReadOutput(TomlTable table, string name) =>
        table.Required("kind", "kind = \"pulse\" or \"bridge\"").OneOf("pulse", "bridge") == 0
            ? ReadPulse(table, name)
            : ReadBridge(table, name);

    private static PulseOutput ReadPulse(TomlTable table, string name)
    {
        table.Forbid("this key is for a bridge, and this output is a pulse.", "dead_band", "max_duty", "decay");
        var pulse = new PulseOutput(
            name,
            PinReader.Read(table, 1)[0],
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
        int[] pins = PinReader.Read(table, 2);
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
}
