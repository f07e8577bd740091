namespace RiskLqr.Formats;

/// <summary>Collects a column of unknown length without the spare room and the copies of a doubling list.</summary>
internal sealed class ColumnBuffer
{
    private const int LongestChunk = 1 << 16;
    private const int LongColumn = 1 << 21;

    private readonly List<double[]> _full = [];
    private double[] _chunk = new double[256];
    private int _used;

    public void Add(double value)
    {
        if (_used == _chunk.Length)
        {
            _full.Add(_chunk);
            (_chunk, _used) = (new double[Math.Min(2 * _used, LongestChunk)], 0);
        }

        _chunk[_used++] = value;
    }

    /// <summary>Hands over the values and lets go of them.</summary>
    public double[] Drain()
    {
        double[] values = GC.AllocateUninitializedArray<double>(_full.Sum(part => part.Length) + _used);
        int copied = 0;
        foreach (double[] part in _full)
        {
            part.CopyTo(values, copied);
            copied += part.Length;
        }

        Array.Copy(_chunk, 0, values, copied, _used);
        _full.Clear();
        _used = 0;

        // Left to itself the collector frees the chunks too late for the next column, which doubles the peak memory.
        if (values.Length > LongColumn)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }

        return values;
    }
}
