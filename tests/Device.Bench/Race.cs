using System;

namespace RiskLqr.Device.Bench;

/// <summary>Something to time.</summary>
internal abstract class Job
{
    /// <summary>Few enough that one keep-alive keeps a board armed through them.</summary>
    public const int Repeats = 20;

    public static void Require(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new InvalidOperationException("The timing is void: " + otherwise);
        }
    }

    /// <summary>Does the job <see cref="Repeats"/> times.</summary>
    public abstract void Run();

    /// <summary>Throws if what ran was not what was meant to be timed.</summary>
    public virtual void Check()
    {
    }
}

/// <summary>
/// Jobs take many short turns one after another. Neighbouring turns find the machine in the same state, so the median
/// of their ratios holds even while it is busy.
/// </summary>
internal sealed class Race
{
    private const int MaxTurns = 400;
    private const long ShortestTurn = TimeSpan.TicksPerMillisecond / 2;

    /// <summary>For each job, in each turn.</summary>
    private readonly double[][] _micros;

    public Race(params Job[] jobs)
    {
        // With a coarse clock there are fewer turns, each long enough for it.
        long forClock = 200 * ClockStep();
        long turnLength = forClock > ShortestTurn ? forClock : ShortestTurn;
        int turns = 5 + (int)(MaxTurns * ShortestTurn / turnLength);

        _micros = new double[jobs.Length][];
        for (int turn = 0; turn < turns; turn++)
        {
            for (int i = 0; i < jobs.Length; i++)
            {
                _micros[i] ??= new double[turns];
                _micros[i][turn] = TakeTurn(jobs[i], turnLength);
                jobs[i].Check();
            }
        }
    }

    public double Micros(int job) => Median(_micros[job]);

    public double Ratio(int job, int baseline)
    {
        double[] ratios = new double[_micros[job].Length];
        for (int turn = 0; turn < ratios.Length; turn++)
        {
            ratios[turn] = _micros[job][turn] / _micros[baseline][turn];
        }

        return Median(ratios);
    }

    // This mscorlib cannot sort.
    public static double Median(double[] values)
    {
        double[] sorted = new double[values.Length];
        for (int i = 0; i < values.Length; i++)
        {
            int at = i;
            for (; at > 0 && sorted[at - 1] > values[i]; at--)
            {
                sorted[at] = sorted[at - 1];
            }

            sorted[at] = values[i];
        }

        return sorted[sorted.Length / 2];
    }

    private static double TakeTurn(Job job, long length)
    {
        long start = DateTime.UtcNow.Ticks;
        long elapsed;
        int runs = 0;
        do
        {
            // Short jobs share a reading of the clock, and long ones end before the machine is likely to interrupt.
            for (int end = (2 * runs) + 1; runs < end; runs++)
            {
                job.Run();
            }

            elapsed = DateTime.UtcNow.Ticks - start;
        }
        while (elapsed < length);

        return elapsed * 1000.0 / TimeSpan.TicksPerMillisecond / (runs * Job.Repeats);
    }

    private static long ClockStep()
    {
        long least = long.MaxValue;
        for (int i = 0; i < 20; i++)
        {
            long start = DateTime.UtcNow.Ticks;
            long step;
            while ((step = DateTime.UtcNow.Ticks - start) <= 0)
            {
            }

            least = step < least ? step : least;
        }

        return least;
    }
}
