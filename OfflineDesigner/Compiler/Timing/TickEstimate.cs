using RiskLqr.Shared;
using static System.FormattableString;

namespace RiskLqr.Compiler;

internal enum RateVerdict
{
    Likely,
    Doubtful,
    Unlikely,
}

/// <summary>
/// How long a tick should take on an ESP32. The range is wide because the only timings published for that chip, in
/// nanoFramework's Home issue 1013, differ so much between runtimes and between kinds of call.
/// </summary>
internal sealed class TickEstimate
{
    /// <summary>The published loops took this many times as long as the same loops on nanoCLR on the PC.</summary>
    private static readonly Interval Slowdown = new(50, 490);

    // In microseconds: a pin's Toggle, a DAC's Write and a pin's Write.
    private static readonly Interval QuickCall = new(6, 19), DriverCall = new(105, 200), AllocatingCall = new(294, 333);

    /// <summary>The share of a period that a board lets its tick take.</summary>
    private const double UsableShare = 0.75;

    private readonly int _periodMicros;

    public TickEstimate(Gains gains)
    {
        var work = new TickWork(gains);
        double Total(Func<Interval, double> end) => (work.ManagedMicros * end(Slowdown)) + work.WireMicros
            + (work.QuickCalls * end(QuickCall)) + (work.DriverCalls * end(DriverCall))
            + (work.AllocatingCalls * end(AllocatingCall));

        _periodMicros = gains.PeriodMicros;
        LowMicros = TwoDigits(Total(range => range.Min), Math.Floor);
        HighMicros = TwoDigits(Total(range => range.Max), Math.Ceiling);
        VendorCalls = work.QuickCalls + work.DriverCalls + work.AllocatingCalls;
    }

    public double LowMicros { get; }

    public double HighMicros { get; }

    public int VendorCalls { get; }

    public double AllowedMicros => UsableShare * _periodMicros;

    /// <summary>The top of the range takes every step to be as slow as the slowest published call.</summary>
    public RateVerdict Verdict => (LowMicros + HighMicros) / 2 <= AllowedMicros ? RateVerdict.Likely
        : LowMicros <= AllowedMicros ? RateVerdict.Doubtful
        : RateVerdict.Unlikely;

    /// <summary>
    /// In seconds, a whole number of milliseconds: the shortest that leaves room for the whole range.
    /// </summary>
    public double SafeSampleTime => Math.Ceiling(HighMicros / UsableShare / 1000) / 1000;

    public string Range => Invariant($"{LowMicros / 1000} to {HighMicros / 1000} ms");

    /// <summary>Null if the rate is likely to hold.</summary>
    public string? Warning => Verdict switch
    {
        RateVerdict.Doubtful => Warn("may be", "After an upload, 'risklqr status' shows the real time. "),
        RateVerdict.Unlikely => Warn("is almost surely", ""),
        _ => null,
    };

    private string Warn(string doubt, string howToKnow) =>
        Invariant($"{1e6 / _periodMicros:0.#} Hz {doubt} too fast for an ESP32. Its tick is estimated at {Range}, and ")
        + Invariant($"a board arms only if it takes at most {AllowedMicros / 1000:0.###} ms. {howToKnow}")
        + Invariant($"A sample time of {SafeSampleTime} s or longer should do. For a faster loop, 'risklqr export' ")
        + "writes the controller as C.";

    private static double TwoDigits(double value, Func<double, double> round)
    {
        double unit = Math.Pow(10, Math.Floor(Math.Log10(value)) - 1);
        return round(value / unit) * unit;
    }
}
