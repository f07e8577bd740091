using System.Text.Json;
using RiskLqr.Compiler;

namespace RiskLqr.Cli;

/// <summary>The estimate of a tick's time, as `design` and `status` both give it.</summary>
internal static class TickEstimateView
{
    public static string Sentence(TickEstimate tick) =>
        $"By an estimate from published timings, a tick takes {tick.Range} on an ESP32. A board arms if it measures "
        + $"{StatusView.Duration(tick.AllowedMicros)} or less.";

    public static void WriteTickEstimate(this Utf8JsonWriter json, TickEstimate? tick)
    {
        if (tick is null)
        {
            json.WriteNull("tickEstimate");
            return;
        }

        json.WriteObject("tickEstimate", () =>
        {
            json.WriteReal("lowMicros", tick.LowMicros);
            json.WriteReal("highMicros", tick.HighMicros);
            json.WriteReal("allowedMicros", tick.AllowedMicros);
            json.WriteNumber("vendorCalls", tick.VendorCalls);
            json.WriteString("rate", tick.Verdict.ToString().ToLowerInvariant());
            json.WriteReal("safeSampleTime", tick.SafeSampleTime);
        });
    }
}
