namespace RiskLqr.Simulation;

/// <summary>
/// The distribution of any number of finite values of zero or more, in fixed memory. Mean, deviation and maximum are
/// exact; quantiles come from a histogram of the values' leading bits, and are within 0.4 % at any scale.
/// </summary>
internal sealed class Distribution
{
    private const int MantissaBits = 52;
    private const int BinBits = 8;
    private const int BinsPerOctave = 1 << BinBits;

    /// <summary>A histogram for each power of two that has occurred.</summary>
    private readonly long[]?[] _octaves = new long[2048][];
    private double _squaredDeviations;

    public long Count { get; private set; }

    public double Mean { get; private set; }

    public double Max { get; private set; }

    public double StandardDeviation => Math.Sqrt(_squaredDeviations / Count);

    public void Add(double value)
    {
        // A semidefinite form can round to just below zero.
        value = value > 0 ? value : 0;
        int bin = (int)(BitConverter.DoubleToInt64Bits(value) >> (MantissaBits - BinBits));
        (_octaves[bin >> BinBits] ??= new long[BinsPerOctave])[bin & (BinsPerOctave - 1)]++;
        Max = value > Max ? value : Max;

        // Welford's update keeps the deviation accurate when it is small beside the mean.
        double deviation = value - Mean;
        Mean += deviation / ++Count;
        _squaredDeviations += deviation * (value - Mean);
    }

    /// <summary>The value that a share of all values, from 0 to 1, does not exceed.</summary>
    public double Quantile(double share)
    {
        double rank = share * Count;
        for (int octave = 0; octave < _octaves.Length; octave++)
        {
            long[] bins = _octaves[octave] ?? [];
            for (int i = 0; i < bins.Length; i++)
            {
                if (bins[i] > 0 && rank <= bins[i])
                {
                    double low = LowerEdge((octave << BinBits) + i), high = LowerEdge((octave << BinBits) + i + 1);
                    return low == 0 ? 0 : Math.Min(Max, low + ((high - low) * rank / bins[i]));
                }

                rank -= bins[i];
            }
        }

        return Max;
    }

    private static double LowerEdge(long bin) => BitConverter.Int64BitsToDouble(bin << (MantissaBits - BinBits));
}
