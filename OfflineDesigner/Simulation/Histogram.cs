namespace RiskLqr.Simulation;

/// <summary>
/// Counts any number of finite values of zero or more by their leading bits, in fixed memory. The maximum is exact,
/// and quantiles are within 0.4 % at any scale.
/// </summary>
internal sealed class Histogram
{
    private const int MantissaBits = 52;
    private const int BinBits = 8;
    private const int BinsPerOctave = 1 << BinBits;

    /// <summary>The bins of each power of two that has occurred.</summary>
    private readonly long[]?[] _octaves = new long[2048][];

    public long Count { get; private set; }

    public double Max { get; private set; }

    public void Add(double value)
    {
        int bin = (int)(BitConverter.DoubleToInt64Bits(value) >> (MantissaBits - BinBits));
        (_octaves[bin >> BinBits] ??= new long[BinsPerOctave])[bin & (BinsPerOctave - 1)]++;
        Max = value > Max ? value : Max;
        Count++;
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
