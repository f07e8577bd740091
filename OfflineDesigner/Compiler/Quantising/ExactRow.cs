using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Shared;

namespace RiskLqr.Compiler;

/// <summary>One row of a map in counts, before its coefficients are rounded.</summary>
internal sealed class ExactRow
{
    /// <summary>Covers the rounding of the doubles in which the row and its bound are worked out.</summary>
    private const double DoubleSlack = 1.0 / (1L << 46);

    private readonly IReadOnlyList<FixedSignal> _columns;
    private readonly FixedSignal _result;
    private readonly double[] _coefficients;
    private readonly double _bias;

    /// <summary>result = coefficients · columns + constant, all in physical units.</summary>
    public ExactRow(
        Vector<double> coefficients, IReadOnlyList<FixedSignal> columns, double constant, FixedSignal result)
    {
        _columns = columns;
        _result = result;
        _coefficients = [.. columns.Select((column, j) => coefficients[j] * column.Scale.Step / result.Scale.Step)];
        double atZeroCounts = constant + columns.Select((column, j) => coefficients[j] * column.Scale.Offset).Sum();
        _bias = (atZeroCounts - result.Scale.Offset) / result.Scale.Step;
    }

    /// <summary>The most that the terms can add up to in size, in the result's counts.</summary>
    public double Reach =>
        Math.Abs(_bias) + _columns.Select((column, j) => Math.Abs(_coefficients[j]) * column.Magnitude).Sum();

    public static long Round(double counts, int shift) => (long)Math.Round(Math.ScaleB(counts, shift));

    /// <summary>The bias that makes a shift round to nearest.</summary>
    public static long Half(int shift) => (1L << shift) >> 1;

    /// <summary>Rounds at the largest shift at which a sum of this reach fits; null if none does.</summary>
    public MapRow? Quantise(double reach)
    {
        // Rounding can add half a unit to each coefficient, and the half for rounding to nearest joins the bias.
        double room = (MapRow.SumLimit * (1 - DoubleSlack)) - _columns.Sum(column => (double)column.Magnitude);
        double factor = room / (reach + 4);
        if (!(factor >= 1))
        {
            return null;
        }

        int shift = Math.ILogB(factor);
        return new MapRow(
            [.. _coefficients.Select(coefficient => Round(coefficient, shift))],
            Round(_bias, shift) + Half(shift),
            shift,
            _result.Min,
            _result.Max);
    }

    /// <summary>
    /// How far the rounded row's result can lie from the exact one's, in counts: each coefficient's error times its
    /// signal's largest size, half a count for the bias, half for the shift, and one for a limit between two counts.
    /// </summary>
    public double ErrorBound(MapRow rounded)
    {
        double ofCoefficients = _columns
            .Select((column, j) =>
                Math.Abs(Math.ScaleB(rounded.Coefficients[j], -rounded.Shift) - _coefficients[j]) * column.Magnitude)
            .Sum();
        double offset = Math.Abs(_result.Scale.Offset / _result.Scale.Step) + _columns
            .Select((column, j) => Math.Abs(_coefficients[j] * column.Scale.Offset / column.Scale.Step))
            .Sum();
        return ofCoefficients + Math.ScaleB(0.5, -rounded.Shift) + 1.5 + ((Reach + offset) * DoubleSlack);
    }
}
