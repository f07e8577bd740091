using System.Globalization;

namespace RiskLqr.Messages;

/// <summary>Measured figures, with no more digits than a simulation can vouch for.</summary>
internal static class MeasuredFormat
{
    /// <summary>Three digits, or the whole number where that is as short: 0.0358, 68.1, 2516, 1.79e-5.</summary>
    public static string Number(double value) => Math.Abs(value) switch
    {
        >= 999.5 and < 1e6 => Format.Number(Math.Round(value), 7),
        > 0 and < 0.0009995 => value.ToString("0.##e0", CultureInfo.InvariantCulture),
        _ => Format.Number(value, 3),
    };

    /// <summary>Two digits, and more where those would read as all: 6.2 %, 91 %, 99.7 %.</summary>
    public static string Percent(double fraction) =>
        fraction switch
        {
            < 0.99 => Format.Number(100 * fraction, 2),
            >= 0.999 and < 1 => Format.Number(100 * fraction),
            _ => Number(100 * fraction),
        } + " %";

    public static string Change(double fraction) => (fraction < 0 ? "−" : "+") + Percent(Math.Abs(fraction));

    public static string Whole(long count) => count.ToString("N0", CultureInfo.InvariantCulture);
}
