using MathNet.Numerics.LinearAlgebra;

namespace RiskLqr.Simulation;

/// <summary>
/// A matrix for the inner loop of a simulation: one list of the entries that are not zero. At a controller's sizes
/// Math.NET's products, dense or sparse, cost more in dispatch than in arithmetic (MatrixBenchmarks).
/// </summary>
internal sealed class SparseMatrix
{
    private readonly (int Row, int Column, double Value)[] _entries;
    private readonly double[] _zeros;

    public SparseMatrix(Matrix<double> matrix)
    {
        // Column by column, so that a sum seldom waits for the entry before it.
        _entries = [.. matrix.EnumerateIndexed().Where(entry => entry.Item3 != 0).OrderBy(entry => entry.Item2)];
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

        foreach ((int row, int column, double value) in _entries)
        {
            y[row] += value * x[column];
        }
    }

    /// <summary>x'Mx.</summary>
    public double QuadraticForm(ReadOnlySpan<double> x)
    {
        double sum = 0;
        foreach ((int row, int column, double value) in _entries)
        {
            sum += value * x[row] * x[column];
        }

        return sum;
    }
}
