using MathNet.Numerics.LinearAlgebra;

namespace RiskLqr.Simulation;

/// <summary>
/// A matrix for the inner loop of a simulation. It is one list of the entries that are not zero, because at a
/// controller's sizes a loop for each row costs more than the arithmetic. Nothing allocates, and sums run in one order.
/// </summary>
internal sealed class SparseMatrix
{
    private readonly Entry[] _entries;
    private readonly double[] _zeros;

    public SparseMatrix(Matrix<double> matrix)
    {
        // Column by column, so that a sum seldom waits for the entry before it.
        var entries = new List<Entry>();
        double[] values = matrix.ToColumnMajorArray();
        for (int i = 0; i < values.Length; i++)
        {
            if (values[i] != 0)
            {
                entries.Add(new Entry(i % matrix.RowCount, i / matrix.RowCount, values[i]));
            }
        }

        _entries = [.. entries];
        _zeros = new double[matrix.RowCount];
    }

    /// <summary>y = Mx, where x and y must not overlap.</summary>
    public void Multiply(ReadOnlySpan<double> x, Span<double> y) => MultiplyAdd(x, _zeros, y);

    /// <summary>y = Mx + b, where x and y must not overlap. Rows past the end of b are added to y.</summary>
    public void MultiplyAdd(ReadOnlySpan<double> x, ReadOnlySpan<double> b, Span<double> y)
    {
        for (int i = 0; i < b.Length; i++)
        {
            y[i] = b[i];
        }

        foreach (Entry entry in _entries)
        {
            y[entry.Row] += entry.Value * x[entry.Column];
        }
    }

    /// <summary>x'Mx.</summary>
    public double QuadraticForm(ReadOnlySpan<double> x)
    {
        double sum = 0;
        foreach (Entry entry in _entries)
        {
            sum += entry.Value * x[entry.Row] * x[entry.Column];
        }

        return sum;
    }

    private readonly struct Entry(int row, int column, double value)
    {
        public readonly int Row = row;
        public readonly int Column = column;
        public readonly double Value = value;
    }
}
