namespace RiskLqr.Shared;

/// <summary>
/// One result of a fixed-point map: y = clamp((Σ cⱼxⱼ + bias) >> shift, min, max), with 32-bit signals and a 64-bit
/// sum. The shift rounds down, so the bias holds the half that makes it round to nearest.
/// </summary>
internal sealed class MapRow(long[] coefficients, long bias, int shift, int min, int max)
{
    public const int MaxShift = 61;

    /// <summary>
    /// The most that a row's terms may add up to in size. A quarter of the 64-bit range, because a setpoint adds two
    /// more sums of this size to the law's.
    /// </summary>
    public const long SumLimit = 1L << 61;

    public readonly long[] Coefficients = coefficients;
    public readonly long Bias = bias;
    public readonly int Shift = shift;
    public readonly int Min = min;
    public readonly int Max = max;

    /// <summary>A bit for each coefficient that is not zero. No map has more than 56 columns.</summary>
    public readonly long UsedColumns = BitsOf(coefficients);

    /// <summary>
    /// The size of the largest number from <paramref name="min"/> to <paramref name="max"/>; at least 1.
    /// </summary>
    public static long Magnitude(long min, long max)
    {
        long larger = max > -min ? max : -min;
        return larger > 1 ? larger : 1;
    }

    /// <summary>
    /// What is left of <paramref name="room"/> after a term; negative, for good, once it does not fit.
    /// </summary>
    public static long Spend(long room, long coefficient, long magnitude)
    {
        // Dividing first keeps this check from overflowing itself.
        long largest = room / magnitude;
        if (room < 0 || coefficient > largest || coefficient < -largest)
        {
            return -1;
        }

        return room - ((coefficient < 0 ? -coefficient : coefficient) * magnitude);
    }

    /// <summary>What is left of <see cref="SumLimit"/> in the worst case; negative if the sum could pass it.</summary>
    public long RoomLeft(long[] signalMagnitudes)
    {
        long room = Spend(SumLimit, Bias, 1);
        for (int j = 0; j < Coefficients.Length; j++)
        {
            room = Spend(room, Coefficients[j], signalMagnitudes[j]);
        }

        return room;
    }

    /// <summary>Σ cⱼxⱼ by a plain loop, for work outside the usual tick.</summary>
    public long Dot(int[] signals)
    {
        long sum = 0;
        for (int j = 0; j < Coefficients.Length; j++)
        {
            sum += Coefficients[j] * signals[j];
        }

        return sum;
    }

    private static long BitsOf(long[] coefficients)
    {
        long bits = 0;
        for (int j = 0; j < coefficients.Length; j++)
        {
            bits |= coefficients[j] == 0 ? 0 : 1L << j;
        }

        return bits;
    }
}
