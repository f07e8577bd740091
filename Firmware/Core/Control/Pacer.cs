using RiskLqr.Shared;

namespace RiskLqr.Firmware;

/// <summary>Keeps the ticks on absolute deadlines, and judges from their timing whether the rate can be held.</summary>
internal sealed class Pacer
{
    private const int ProofMicros = 500000;
    private const int MinProofTicks = 2;
    private const int MaxProofTicks = 64;

    public readonly int PeriodMicros;

    /// <summary>When the next tick is due; never, if the period is 0.</summary>
    public long Deadline;

    /// <summary>What the timing so far holds against running.</summary>
    public Reasons Verdict = Reasons.MeasuringTiming;

    /// <summary>The number of the last tick. Missed ticks use up their numbers. Wraps.</summary>
    public int Tick;
    public int Overruns;
    public long LastTickMicros;
    public long WorstTickMicros;
    public long WorstJitterMicros;
    public long WorstCollectionMicros;

    /// <summary>How many deadlines the last slow tick passed over.</summary>
    public int Missed;

    /// <summary>The first tick that ends at this time or later is followed by a garbage collection.</summary>
    public long CollectionMicros = long.MaxValue;

    private readonly int _maxOverruns;
    private readonly int _proofTicks;

    /// <summary>A quarter of each period is kept for the link and for the garbage collector.</summary>
    private readonly long _tickBudgetMicros;
    private int _cleanTicksNeeded;
    private long _recentOverruns;
    private int _numberStep;

    // A tick within these two sets no record and is not slow. The first is negative while every tick must be counted.
    private long _usualTickMicros = -1;
    private long _usualJitterMicros;

    public Pacer(int periodMicros, int maxOverruns, long now)
    {
        PeriodMicros = periodMicros;
        Deadline = periodMicros == 0 ? long.MaxValue : now + periodMicros;
        _maxOverruns = maxOverruns;
        _tickBudgetMicros = periodMicros - (periodMicros / 4);
        int ticks = periodMicros == 0 ? 0 : ProofMicros / periodMicros;
        _proofTicks = ticks < MinProofTicks ? MinProofTicks : ticks > MaxProofTicks ? MaxProofTicks : ticks;
        _cleanTicksNeeded = _proofTicks;
    }

    /// <summary>
    /// Books a tick, moves to the first deadline still ahead, and returns whether any were <see cref="Missed"/>.
    /// </summary>
    public bool Complete(long start, long end)
    {
        if (end - start > _usualTickMicros || start - Deadline > _usualJitterMicros)
        {
            return BookUnusualTick(start - Deadline, end - start, end);
        }

        LastTickMicros = end - start;
        Deadline += PeriodMicros;
        Tick++;
        return false;
    }

    /// <summary>
    /// Collections come as often as the timing is proven, so a board whose pause costs a deadline never arms.
    /// </summary>
    public void BookCollection(long micros)
    {
        WorstCollectionMicros = micros > WorstCollectionMicros ? micros : WorstCollectionMicros;
        CollectionMicros = Deadline + ((_proofTicks - 1L) * PeriodMicros);
    }

    private bool BookUnusualTick(long jitter, long duration, long end)
    {
        Tick += _numberStep;
        _numberStep = 1;
        LastTickMicros = duration;
        WorstTickMicros = duration > WorstTickMicros ? duration : WorstTickMicros;
        WorstJitterMicros = jitter > WorstJitterMicros ? jitter : WorstJitterMicros;
        Deadline += PeriodMicros;
        if (end > Deadline || duration > _tickBudgetMicros)
        {
            BookSlowTick(end);
            return Missed != 0;
        }

        if (_cleanTicksNeeded == 0 || --_cleanTicksNeeded == 0)
        {
            long slack = PeriodMicros - _tickBudgetMicros;
            _recentOverruns = 0;
            Verdict = Reasons.None;
            _usualTickMicros = WorstTickMicros < _tickBudgetMicros ? WorstTickMicros : _tickBudgetMicros;
            _usualJitterMicros = WorstJitterMicros < slack ? WorstJitterMicros : slack;
        }

        return false;
    }

    private void BookSlowTick(long end)
    {
        // Catching up would write the outputs in a burst, from readings taken at the wrong times.
        long missed = (end - Deadline + PeriodMicros - 1) / PeriodMicros;
        Deadline += missed * PeriodMicros;
        _recentOverruns += missed;
        _cleanTicksNeeded = _proofTicks;
        Verdict = _recentOverruns > _maxOverruns ? Reasons.TooSlow | Reasons.Overruns : Reasons.TooSlow;

        Missed = missed > GainsFormat.MaxTicks ? GainsFormat.MaxTicks : (int)missed;
        Overruns += Missed;
        _numberStep += Missed;
        _usualTickMicros = -1;
    }
}
