using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace RiskLqr.Identification;

/// <summary>
/// The circular block bootstrap (Politis and Romano, 1992): whole stretches of rows are drawn, so that correlation in
/// time survives in each resample. The rows are summed once, in short cells, and a resample only weighs those sums.
/// </summary>
internal sealed class BlockBootstrap
{
    private const int Resamples = 1000;
    private const int MaxCells = 500;
    private const int MinBlocks = 8;
    private const int Seed = 1;

    private readonly Matrix<double> _cells;
    private readonly int _rowsPerCell;
    private readonly int _width;
    private readonly PowerSums _whole;
    private readonly Dictionary<int, (PowerSums[] Resamples, double Tail)> _drawn = [];

    public BlockBootstrap(double[][] columns, IReadOnlyList<Centre> centres, CancellationToken cancellation)
    {
        int count = columns[0].Length;
        _width = columns.Length;
        _rowsPerCell = Ceiling(count, MaxCells);
        var sums = new double[Ceiling(count, _rowsPerCell)][];
        Parallel.For(0, sums.Length, new ParallelOptions { CancellationToken = cancellation }, cell =>
        {
            int start = cell * _rowsPerCell;
            sums[cell] = PowerSums.Over(columns, centres, start, Math.Min(count, start + _rowsPerCell));
        });
        _cells = Matrix<double>.Build.DenseOfRowArrays(sums);
        _whole = new PowerSums(_cells.ColumnSums().ToArray(), _width);
    }

    /// <summary>The rows in each block, where stretches of <paramref name="memory"/> rows are unrelated.</summary>
    public int BlockLength(int memory) => CellsPerBlock(memory) * _rowsPerCell;

    public Estimate Estimate(Func<PowerSums, double> statistic, int memory)
    {
        if (_cells.RowCount < MinBlocks)
        {
            return new Estimate(statistic(_whole), double.NaN, double.NaN);
        }

        int cellsPerBlock = CellsPerBlock(memory);
        if (!_drawn.TryGetValue(cellsPerBlock, out (PowerSums[] Resamples, double Tail) draw))
        {
            _drawn[cellsPerBlock] = draw = (Resample(cellsPerBlock), Tail(_cells.RowCount / cellsPerBlock));
        }

        double[] values = [.. draw.Resamples.Select(statistic).Where(double.IsFinite).Order()];
        return new Estimate(
            statistic(_whole),
            SortedArrayStatistics.Quantile(values, draw.Tail),
            SortedArrayStatistics.Quantile(values, 1 - draw.Tail));
    }

    private static int Ceiling(int total, int part) => ((total - 1) / part) + 1;

    // Percentiles of a few blocks are too narrow. They are widened as Student's t widens a normal interval.
    private static double Tail(int blocks) =>
        Normal.CDF(0, 1, -Math.Sqrt(blocks / (blocks - 1.0)) * Identification.Estimate.StudentQuantile(blocks - 1));

    // Correlation that is too weak to detect still narrows the interval, hence blocks well beyond the memory.
    private int CellsPerBlock(int memory) =>
        Math.Clamp(memory == 1 ? 1 : Ceiling(4 * memory, _rowsPerCell), 1, Math.Max(1, _cells.RowCount / MinBlocks));

    private PowerSums[] Resample(int cellsPerBlock)
    {
        var random = new Random(Seed);
        Matrix<double> weights = Matrix<double>.Build.Dense(Resamples, _cells.RowCount);
        for (int resample = 0; resample < Resamples; resample++)
        {
            for (int taken = 0, cell = 0; taken < _cells.RowCount; taken++)
            {
                cell = taken % cellsPerBlock == 0 ? random.Next(_cells.RowCount) : (cell + 1) % _cells.RowCount;
                weights[resample, cell]++;
            }
        }

        return Array.ConvertAll((weights * _cells).ToRowArrays(), sums => new PowerSums(sums, _width));
    }
}
