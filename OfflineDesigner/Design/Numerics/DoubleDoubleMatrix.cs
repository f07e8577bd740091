using System.Numerics;
using System.Runtime.CompilerServices;

namespace RiskLqr.Design.Numerics;

/// <summary>
/// A matrix of <see cref="DoubleDouble"/> entries. Math.NET stops at doubles, in which the Riccati equation loses
/// many digits on the problems of RiccatiTests.Hard_problems_agree_with_512_bit_arithmetic.
/// </summary>
internal sealed class DoubleDoubleMatrix(Dense high, Dense low) : IMatrix<DoubleDoubleMatrix>
{
    private readonly Dense _low = low;

    private DoubleDoubleMatrix(int rows, int columns)
        : this(new Dense(rows, columns), new Dense(rows, columns))
    {
    }

    public Dense Rounded { get; } = high;

    public int Rows => Rounded.Rows;

    public int Columns => Rounded.Columns;

    public DoubleDouble this[int row, int column]
    {
        get => new(Rounded[row, column], _low[row, column]);
        private set => (Rounded[row, column], _low[row, column]) = (value.High, value.Low);
    }

    public static implicit operator DoubleDoubleMatrix(Dense value) => value.Widened();

    public static DoubleDoubleMatrix From(DoubleDoubleMatrix value) => value;

    public static DoubleDoubleMatrix operator +(DoubleDoubleMatrix left, DoubleDoubleMatrix right)
    {
        var result = new DoubleDoubleMatrix(left.Rows, left.Columns);
        for (int i = 0; i < left.Rows; i++)
        {
            for (int j = 0; j < left.Columns; j++)
            {
                result[i, j] = left[i, j] + right[i, j];
            }
        }

        return result;
    }

    public static DoubleDoubleMatrix operator -(DoubleDoubleMatrix value) => new(-value.Rounded, -value._low);

    public static DoubleDoubleMatrix operator -(DoubleDoubleMatrix left, DoubleDoubleMatrix right) => left + -right;

    public static DoubleDoubleMatrix operator *(DoubleDoubleMatrix left, DoubleDoubleMatrix right)
    {
        if (left.Columns != right.Rows)
        {
            throw new ArgumentException("The factors' sizes do not match.", nameof(right));
        }

        return right.Columns < Vector<double>.Count
            ? Multiply(left, right.Resized(right.Rows, Vector<double>.Count)).Resized(left.Rows, right.Columns)
            : Multiply(left, right);
    }

    public DoubleDoubleMatrix Times(DoubleDouble factor)
    {
        var result = new DoubleDoubleMatrix(Rows, Columns);
        for (int i = 0; i < Rows; i++)
        {
            for (int j = 0; j < Columns; j++)
            {
                result[i, j] = factor * this[i, j];
            }
        }

        return result;
    }

    public DoubleDoubleMatrix Widened() => this;

    public DoubleDoubleMatrix Transposed() => new(Rounded.Transposed(), _low.Transposed());

    public DoubleDoubleMatrix Resized(int rows, int columns) =>
        new(Rounded.Resized(rows, columns), _low.Resized(rows, columns));

    public DoubleDoubleMatrix Beside(DoubleDoubleMatrix right) =>
        new(Rounded.Beside(right.Rounded), _low.Beside(right._low));

    public DoubleDoubleMatrix Symmetrized()
    {
        DoubleDoubleMatrix twice = this + Transposed();
        return new DoubleDoubleMatrix(0.5 * twice.Rounded, 0.5 * twice._low);
    }

    /// <summary>Gaussian elimination with partial pivoting.</summary>
    public DoubleDoubleMatrix Solve(DoubleDoubleMatrix right)
    {
        int n = Rows;
        DoubleDoubleMatrix work = Beside(right);
        for (int k = 0; k < n; k++)
        {
            int pivot = work.Rounded.PivotRow(k);
            work.Rounded.SwapRows(k, pivot);
            work._low.SwapRows(k, pivot);
            for (int i = k + 1; i < n; i++)
            {
                work.SubtractRow(i, work[i, k] / work[k, k], k, firstColumn: k + 1);
            }
        }

        for (int k = n - 1; k >= 0; k--)
        {
            for (int j = n; j < work.Columns; j++)
            {
                work[k, j] /= work[k, k];
            }

            for (int i = 0; i < k; i++)
            {
                work.SubtractRow(i, work[i, k], k, firstColumn: n);
            }
        }

        return new(work.Rounded.Block(0, n, n, right.Columns), work._low.Block(0, n, n, right.Columns));
    }

    // Each product's and each sum's rounding error is recovered exactly and gathered in a second sum.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static DoubleDoubleMatrix Multiply(DoubleDoubleMatrix left, DoubleDoubleMatrix right)
    {
        int width = right.Columns;
        var result = new DoubleDoubleMatrix(left.Rows, width);
        double[] rightHigh = right.Rounded.Entries, rightLow = right._low.Entries;
        for (int i = 0; i < left.Rows; i++)
        {
            ReadOnlySpan<double> leftHigh = left.Rounded.Row(i), leftLow = left._low.Row(i);
            for (int start = 0; start < width; start += Vector<double>.Count)
            {
                int j = Math.Min(start, width - Vector<double>.Count);
                Vector<double> sum = default, errors = default;
                for (int k = 0, at = j; k < leftHigh.Length; k++, at += width)
                {
                    Vector<double> a = new(leftHigh[k]), b = Vector.LoadUnsafe(in rightHigh[at]);
                    Vector<double> product = a * b;
                    Vector<double> error = Vector.FusedMultiplyAdd(a, b, -product);
                    error = Vector.FusedMultiplyAdd(a, Vector.LoadUnsafe(in rightLow[at]), error);
                    error = Vector.FusedMultiplyAdd(new Vector<double>(leftLow[k]), b, error);
                    Vector<double> next = sum + product;
                    errors += error + RoundingOfSum(sum, product, next);
                    sum = next;
                }

                Vector<double> total = sum + errors;
                total.StoreUnsafe(ref result.Rounded[i, j]);
                RoundingOfSum(sum, errors, total).StoreUnsafe(ref result._low[i, j]);
            }
        }

        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> RoundingOfSum(Vector<double> a, Vector<double> b, Vector<double> sum)
    {
        Vector<double> share = sum - a;
        return (a - (sum - share)) + (b - share);
    }

    private void SubtractRow(int target, DoubleDouble factor, int source, int firstColumn)
    {
        if (factor.High == 0)
        {
            return;
        }

        for (int j = AddRowInVectors(target, -factor, source, firstColumn); j < Columns; j++)
        {
            this[target, j] += -factor * this[source, j];
        }
    }

    // The operations of DoubleDouble's product and sum, in their order. Returns the first column that is left.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int AddRowInVectors(int target, DoubleDouble factor, int source, int column)
    {
        Span<double> highs = Rounded.Row(target), lows = _low.Row(target);
        ReadOnlySpan<double> sourceHighs = Rounded.Row(source), sourceLows = _low.Row(source);
        Vector<double> a = new(factor.High), aLow = new(factor.Low);
        for (; column <= highs.Length - Vector<double>.Count; column += Vector<double>.Count)
        {
            Vector<double> b = Vector.LoadUnsafe(in sourceHighs[column]), product = a * b;
            Vector<double> error = Vector.FusedMultiplyAdd(a, b, -product)
                + ((a * Vector.LoadUnsafe(in sourceLows[column])) + (aLow * b));
            Vector<double> term = product + error, old = Vector.LoadUnsafe(in highs[column]), sum = old + term;
            Vector<double> rest = RoundingOfSum(old, term, sum)
                + (Vector.LoadUnsafe(in lows[column]) + RoundingOfSum(product, error, term));
            (sum + rest).StoreUnsafe(ref highs[column]);
            RoundingOfSum(sum, rest, sum + rest).StoreUnsafe(ref lows[column]);
        }

        return column;
    }
}
