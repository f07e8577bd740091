using System;

namespace RiskLqr.Device.Bench;

/// <summary>
/// Runs a board through several garbage collections, and times the turn of its loop in which each one falls. An object
/// that nothing refers to shows when that is, whoever asked for the collection.
/// </summary>
internal sealed class CollectionPauses
{
    private const int MaxTicksBetween = 1000000;

    public readonly double MedianMicros;
    public readonly int LongestRun;

    public CollectionPauses(WiredBoard board, int collections)
    {
        double[] pauses = new double[collections];
        for (int i = -1; i < collections; i++)
        {
            WeakReference canary = NewCanary();
            long start, end;
            int ticks = 0;
            do
            {
                Job.Require(++ticks < MaxTicksBetween, "no garbage is collected");
                start = DateTime.UtcNow.Ticks;
                board.Tick();
                end = DateTime.UtcNow.Ticks;
            }
            while (canary.IsAlive);

            // The first takes away what came before.
            if (i >= 0)
            {
                pauses[i] = (end - start) * 1000.0 / TimeSpan.TicksPerMillisecond;
                LongestRun = ticks > LongestRun ? ticks : LongestRun;
            }
        }

        board.Check();
        MedianMicros = Race.Median(pauses);
    }

    private static WeakReference NewCanary() => new(new object());
}
