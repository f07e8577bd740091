using System.Diagnostics;
using RiskLqr.Firmware;

namespace RiskLqr.BoardLink;

/// <summary>
/// Follows the PC's clock between polls and stands still during them. Time in which the PC kept the board from running
/// is left out, so every tick starts on its deadline and takes no time, however busy the PC is.
/// </summary>
internal sealed class VirtualClock : IClock
{
    /// <summary>Sleeps are whole milliseconds, and often a little more.</summary>
    private const long LeastCatchUpMicros = 10_000;
    private const long LongestStepMicros = 100_000;

    private readonly long _origin = Stopwatch.GetTimestamp();
    private long _lostMicros;
    private long _now;

    /// <summary>Where the clock would stand if nothing held it back.</summary>
    public long Target => (long)Stopwatch.GetElapsedTime(_origin).TotalMicroseconds - _lostMicros;

    public long Micros() => _now;

    /// <summary>Moves on, but not past <paramref name="limit"/>.</summary>
    /// <param name="catchUpMicros">How much lost time may be made up for by ticks in quick succession.</param>
    public void Advance(long limit, long catchUpMicros = 0)
    {
        long target = Target;
        _now = Math.Max(_now, Math.Min(target, Math.Min(limit, _now + LongestStepMicros)));
        _lostMicros += Math.Max(0, target - _now - Math.Clamp(catchUpMicros, LeastCatchUpMicros, LongestStepMicros));
    }
}
