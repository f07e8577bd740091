using System.Text.Json;
using RiskLqr.BoardLink;
using RiskLqr.Compiler;
using RiskLqr.Formats;
using RiskLqr.Messages;
using RiskLqr.Shared;

namespace RiskLqr.Cli;

/// <summary>A board's status, for people and as JSON.</summary>
/// <param name="file">Null if the board holds no gains, or none that this tool can read.</param>
internal sealed class StatusView(string port, BoardStatus status, GainsFile? file) : IView
{
    public const string VirtualTiming =
        "a virtual board's clock stands still while it works: this says nothing of a chip";

    private const int LabelWidth = 14;

    private readonly TickEstimate? _estimate = file is null ? null : new TickEstimate(file.Gains);

    private string? FaultySensor =>
        file?.Description.Sensors.ElementAtOrDefault(status[StatusField.FaultySensor])?.Name;

    public static string Duration(double micros) =>
        micros < 1e3 ? $"{Format.Number(micros, 3)} µs"
        : micros < 1e6 ? $"{Format.Number(micros / 1e3, 4)} ms"
        : $"{Format.Number(micros / 1e6)} s";

    public void Write(Terminal terminal)
    {
        Row("Port", port);
        Row("Firmware", $"{status.Firmware} for the {BoardRefusals.NameOf(status.Chip)}");
        string name = file?.Description.Name ?? "(unknown)";
        Row("Gains", status.GainsCrc is { } crc ? $"{name}, CRC {DesignWords.Crc(crc)}" : "none");
        Row("State", BoardWords.Of(status.State));
        Row("Last fault", [
            .. BoardWords.Explain(status.LastFault).DefaultIfEmpty("none"),
            .. FaultySensor is { } sensor ? [$"the sensor was {sensor}"] : Array.Empty<string>()]);
        if (!status.IsArmed)
        {
            Row(status.Blockers == Reasons.None ? "Ready to arm" : "Will not arm",
                BoardWords.Explain(status.Blockers).DefaultIfEmpty("yes"));
        }

        Row("Tick timing", Timing());
        Row("Link", $"{Format.Count(Counter(StatusField.DroppedTelemetry), "record")} dropped, "
            + $"{Format.Count(Counter(StatusField.DamagedFrames), "damaged frame")} received");

        void Row(string label, params IEnumerable<string> lines) => terminal.Output.WriteLine(
            label.PadRight(LabelWidth)
            + string.Join("\n" + new string(' ', LabelWidth), lines.Select(FlagHints.Shown)));
    }

    public void Write(Utf8JsonWriter json)
    {
        json.WriteString("port", port);
        json.WriteString("firmware", status.Firmware.ToString());
        json.WriteString("chip", BoardRefusals.NameOf(status.Chip));
        if (status.GainsCrc is { } crc)
        {
            json.WriteObject("gains", () =>
            {
                json.WriteString("name", file?.Description.Name);
                json.WriteString("crc", DesignWords.Crc(crc));
            });
        }
        else
        {
            json.WriteNull("gains");
        }

        json.WriteString("state", BoardWords.Of(status.State));
        json.WriteStrings("lastFault", BoardWords.Names(status.LastFault));
        json.WriteString("faultySensor", FaultySensor);
        json.WriteStrings("blockers", BoardWords.Names(status.Blockers));
        json.WriteObject("timing", () =>
        {
            json.WriteNumber("periodMicros", status[StatusField.PeriodMicros]);
            json.WriteNumber("tick", Counter(StatusField.Tick));
            json.WriteNumber("lastTickMicros", status[StatusField.LastTickMicros]);
            json.WriteNumber("worstTickMicros", status[StatusField.WorstTickMicros]);
            json.WriteNumber("worstJitterMicros", status[StatusField.WorstJitterMicros]);
            json.WriteReal("worstCollectionMicros", status.WorstCollectionMicros);
            json.WriteNumber("overruns", Counter(StatusField.Overruns));
            json.WriteBoolean("virtual", status.HasVirtualTiming);
        });
        json.WriteTickEstimate(_estimate);
        json.WriteNumber("droppedTelemetry", Counter(StatusField.DroppedTelemetry));
        json.WriteNumber("damagedFrames", Counter(StatusField.DamagedFrames));
    }

    private long Counter(StatusField field) => (uint)status[field];

    private IEnumerable<string> Timing()
    {
        if (status[StatusField.PeriodMicros] == 0)
        {
            yield return "the loop is not running";
            yield break;
        }

        yield return $"every {Duration(status[StatusField.PeriodMicros])}, at tick {Counter(StatusField.Tick)}, "
            + Format.Count(Counter(StatusField.Overruns), "overrun");
        if (status.Tick != 0)
        {
            yield return $"last {Duration(status[StatusField.LastTickMicros])}, "
                + $"worst {Duration(status[StatusField.WorstTickMicros])}, "
                + $"worst jitter {Duration(status[StatusField.WorstJitterMicros])}";
        }

        if (status.WorstCollectionMicros is > 0 and int pause)
        {
            yield return $"longest garbage collection {Duration(pause)}, between two ticks";
        }

        if (status.HasVirtualTiming)
        {
            yield return $"({VirtualTiming})";
        }

        if (_estimate is not null && status[StatusField.TestMode] == (int)TestMode.None)
        {
            yield return $"estimated {_estimate.Range} on an ESP32, "
                + $"and the limit is {Duration(_estimate.AllowedMicros)}";
        }
    }
}
