using System.Numerics;
using System.Runtime.CompilerServices;

namespace RiskLqr.Design.Numerics;

/// <summary>
/// A small row-major matrix; a vector is one column. Math.NET's products are several times slower at every size
/// (MatrixBenchmarks). Each entry here is summed in one order with fused multiply-adds, so results are the same to the
/// bit whatever the processor's vector width.
/// </summary>
internal sealed class Dense(int rows, int columns, double[] entries) : IMatrix<Dense>
{
    public Dense(int rows, int columns)
        : this(rows, columns, new double[rows * columns])
    {
    }

    public int Rows { get; } = rows;

    public int Columns { get; } = columns;

    public double[] Entries { get; } = entries;

    public Dense Rounded => this;

    public bool IsFinite => double.IsFinite(MaxAbs());

    public ref double this[int row, int column] => ref Entries[(row * Columns) + column];

    public static Dense From(DoubleDoubleMatrix value) => value.Rounded;

    public static Dense Column(ReadOnlySpan<double> values) => new(values.Length, 1, values.ToArray());

    public static Dense Diagonal(ReadOnlySpan<double> values)
    {
        var result = new Dense(values.Length, values.Length);
        for (int i = 0; i < values.Length; i++)
        {
            result[i, i] = values[i];
        }

        return result;
    }

    public static Dense Identity(int size)
    {
        var result = new Dense(size, size);
        for (int i = 0; i < size; i++)
        {
            result[i, i] = 1;
        }

        return result;
    }

    public static Dense operator +(Dense left, Dense right) => left.Plus(1, right);

    public static Dense operator -(Dense left, Dense right) => left.Plus(-1, right);

    public static Dense operator -(Dense value) => -1 * value;

    public static Dense operator *(double factor, Dense value) =>
        new Dense(value.Rows, value.Columns).Plus(factor, value);

    public static Dense operator *(Dense left, Dense right)
    {
        if (left.Columns != right.Rows)
        {
            throw new ArgumentException("The factors' sizes do not match.", nameof(right));
        }

        return right.Columns < Vector<double>.Count
            ? Multiply(left, right.Resized(right.Rows, Vector<double>.Count)).Resized(left.Rows, right.Columns)
            : Multiply(left, right);
    }

    /// <summary>target += factor · source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        source = source[..target.Length];
        var factors = new Vector<double>(factor);
        int i = 0;
        for (; i <= target.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            Vector.FusedMultiplyAdd(factors, Vector.LoadUnsafe(in source[i]), Vector.LoadUnsafe(in target[i]))
                .StoreUnsafe(ref target[i]);
        }

        for (; i < target.Length; i++)
        {
            target[i] = Math.FusedMultiplyAdd(factor, source[i], target[i]);
        }
    }

    public Span<double> Row(int row) => Entries.AsSpan(row * Columns, Columns);

    public Dense Copy() => new(Rows, Columns, [.. Entries]);

    public DoubleDoubleMatrix Widened() => new(this, new Dense(Rows, Columns));

    /// <summary>this + factor · other.</summary>
    public Dense Plus(double factor, Dense other)
    {
        Dense result = Copy();
        AddScaled(result.Entries, factor, other.Entries);
        return result;
    }

    /// <summary>The sum of the entries' products: x'y for vectors, tr(X'Y) for matrices.</summary>
    public double Dot(Dense other)
    {
        double sum = 0;
        for (int i = 0; i < Entries.Length; i++)
        {
            sum += Entries[i] * other.Entries[i];
        }

        return sum;
    }

    /// <summary>x'·this·x.</summary>
    public double Quadratic(Dense x) => x.Dot(this * x);

    /// <summary>map·this·map', the covariance of map·x when this is the covariance of x.</summary>
    public Dense MappedBy(Dense map) => (map * this * map.Transposed()).Symmetrized();

    /// <summary>The largest magnitude; NaN if any entry is.</summary>
    public double MaxAbs()
    {
        double largest = 0;
        foreach (double entry in Entries)
        {
            if (!(Math.Abs(entry) <= largest))
            {
                largest = Math.Max(largest, Math.Abs(entry));
            }
        }

        return largest;
    }

    public Dense Transposed()
    {
        var result = new Dense(Columns, Rows);
        for (int i = 0; i < Rows; i++)
        {
            for (int j = 0; j < Columns; j++)
            {
                result[j, i] = this[i, j];
            }
        }

        return result;
    }

    public Dense Symmetrized()
    {
        Dense result = Copy();
        for (int i = 0; i < Rows; i++)
        {
            for (int j = 0; j < i; j++)
            {
                result[i, j] = result[j, i] = (0.5 * this[i, j]) + (0.5 * this[j, i]);
            }
        }

        return result;
    }

    /// <summary>The top left corner, cut off or padded with zeros.</summary>
    public Dense Resized(int rows, int columns)
    {
        var result = new Dense(rows, columns);
        int shared = Math.Min(columns, Columns);
        for (int i = Math.Min(rows, Rows) - 1; i >= 0; i--)
        {
            Row(i)[..shared].CopyTo(result.Row(i));
        }

        return result;
    }

    public Dense Block(int row, int column, int rows, int columns)
    {
        var result = new Dense(rows, columns);
        for (int i = 0; i < rows; i++)
        {
            Row(row + i).Slice(column, columns).CopyTo(result.Row(i));
        }

        return result;
    }

    public void SetBlock(int row, int column, Dense block)
    {
        for (int i = 0; i < block.Rows; i++)
        {
            block.Row(i).CopyTo(Row(row + i)[column..]);
        }
    }

    /// <summary>[this, right].</summary>
    public Dense Beside(Dense right)
    {
        Dense result = Resized(Rows, Columns + right.Columns);
        result.SetBlock(0, Columns, right);
        return result;
    }

    /// <summary>The rows and columns of a square matrix that the indices name.</summary>
    public Dense Principal(IReadOnlyList<int> indices)
    {
        var result = new Dense(indices.Count, indices.Count);
        for (int i = 0; i < indices.Count; i++)
        {
            for (int j = 0; j < indices.Count; j++)
            {
                result[i, j] = this[indices[i], indices[j]];
            }
        }

        return result;
    }

    /// <summary>Gaussian elimination with partial pivoting.</summary>
    public Dense Solve(Dense right)
    {
        int n = Rows;
        Dense work = Beside(right);
        for (int k = 0; k < n; k++)
        {
            work.SwapRows(k, work.PivotRow(k));
            for (int i = k + 1; i < n; i++)
            {
                if (work[i, k] != 0)
                {
                    AddScaled(work.Row(i)[k..], -work[i, k] / work[k, k], work.Row(k)[k..]);
                }
            }
        }

        for (int k = n - 1; k >= 0; k--)
        {
            Span<double> solved = work.Row(k)[n..];
            for (int j = 0; j < solved.Length; j++)
            {
                solved[j] /= work[k, k];
            }

            for (int i = 0; i < k; i++)
            {
                AddScaled(work.Row(i)[n..], -work[i, k], solved);
            }
        }

        return work.Block(0, n, n, right.Columns);
    }

    /// <summary>The row, from the diagonal down, with the largest entry in the column.</summary>
    public int PivotRow(int column)
    {
        int best = column;
        for (int i = column + 1; i < Rows; i++)
        {
            if (Math.Abs(this[i, column]) > Math.Abs(this[best, column]))
            {
                best = i;
            }
        }

        return best;
    }

    public void SwapRows(int first, int second)
    {
        for (int j = 0; first != second && j < Columns; j++)
        {
            (this[first, j], this[second, j]) = (this[second, j], this[first, j]);
        }
    }

    /// <summary>Lower-triangular L with LL' = this, or null unless this is positive definite beyond rounding.</summary>
    public Dense? Cholesky()
    {
        const double SmallestPivot = 1e-15;
        Dense upper = Copy();
        for (int k = 0; k < Rows; k++)
        {
            if (!(upper[k, k] > SmallestPivot * Math.Abs(this[k, k])))
            {
                return null;
            }

            double pivot = Math.Sqrt(upper[k, k]);
            for (int j = 0; j < Rows; j++)
            {
                upper[k, j] = j < k ? 0 : upper[k, j] / pivot;
            }

            for (int i = k + 1; i < Rows; i++)
            {
                AddScaled(upper.Row(i)[i..], -upper[k, i], upper.Row(k)[i..]);
            }
        }

        return upper.Transposed();
    }

    // Four rows by one vector at a time. Blocks that would overhang an edge overlap their neighbours instead.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Dense Multiply(Dense left, Dense right)
    {
        int width = right.Columns, last = left.Rows - 1;
        var result = new Dense(left.Rows, width);
        double[] source = right.Entries;
        for (int i = 0; i <= last; i += 4)
        {
            int i1 = Math.Min(i + 1, last), i2 = Math.Min(i + 2, last), i3 = Math.Min(i + 3, last);
            ReadOnlySpan<double> row0 = left.Row(i), row1 = left.Row(i1), row2 = left.Row(i2), row3 = left.Row(i3);
            for (int start = 0; start < width; start += Vector<double>.Count)
            {
                int j = Math.Min(start, width - Vector<double>.Count);
                Vector<double> sum0 = default, sum1 = default, sum2 = default, sum3 = default;
                for (int k = 0, at = j; k < row0.Length; k++, at += width)
                {
                    Vector<double> strip = Vector.LoadUnsafe(in source[at]);
                    sum0 = Vector.FusedMultiplyAdd(new Vector<double>(row0[k]), strip, sum0);
                    sum1 = Vector.FusedMultiplyAdd(new Vector<double>(row1[k]), strip, sum1);
                    sum2 = Vector.FusedMultiplyAdd(new Vector<double>(row2[k]), strip, sum2);
                    sum3 = Vector.FusedMultiplyAdd(new Vector<double>(row3[k]), strip, sum3);
                }

                sum0.StoreUnsafe(ref result[i, j]);
                sum1.StoreUnsafe(ref result[i1, j]);
                sum2.StoreUnsafe(ref result[i2, j]);
                sum3.StoreUnsafe(ref result[i3, j]);
            }
        }

        return result;
    }
}
