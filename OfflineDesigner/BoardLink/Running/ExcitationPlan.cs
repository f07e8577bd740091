using RiskLqr.Compiler;
using RiskLqr.Shared;

namespace RiskLqr.BoardLink;

/// <summary>What a board plays while it is armed, as <see cref="ExcitationFormat"/> describes it.</summary>
/// <param name="Levels">In counts.</param>
internal sealed record ExcitationPlan(int NudgeTicks, int TicksPerBit, int[] Pattern, int[] Levels)
{
    /// <summary>The largest level, as a share of half a signal's range.</summary>
    public const double MaxShare = 0.3;

    // A level lasts for one to four bits, and so for two and a half on average.
    private const int MaxBitsPerLevel = 4;

    public int[] Words => [NudgeTicks, TicksPerBit, .. Pattern, .. Levels];

    /// <summary>A random binary sequence on each input, which is added to the law's.</summary>
    /// <param name="seconds">The mean time between two changes of sign.</param>
    public static ExcitationPlan ForInputs(GainsFile file, double share, double seconds, int seed)
    {
        var random = new Random(seed);
        int[] pattern = new int[ExcitationFormat.PatternWords];
        for (int bit = 0, sign = 1; bit < ExcitationFormat.PatternBits; sign ^= 1)
        {
            int end = Math.Min(bit + 1 + random.Next(MaxBitsPerLevel), ExcitationFormat.PatternBits);
            for (; bit < end; bit++)
            {
                pattern[bit / 32] |= sign << (bit % 32);
            }
        }

        double ticksPerBit = seconds / file.SampleTime / ((1 + MaxBitsPerLevel) / 2.0);
        return new ExcitationPlan(
            0,
            (int)Math.Clamp(Math.Round(ticksPerBit), 1, GainsFormat.MaxTicks),
            pattern,
            Array.ConvertAll(file.Gains.Law, row => LevelOf(row, share)));
    }

    public static int LevelOf(MapRow range, double share) => (int)(share * ((long)range.Max - range.Min) / 2);

    /// <summary>What a tick added to a channel, in counts and before any limit.</summary>
    public int ValueIn(TickReport report, int channel) => report.ExcitationSign(channel) * Levels[channel];
}
