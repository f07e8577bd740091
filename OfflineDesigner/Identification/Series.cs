using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Design;

namespace RiskLqr.Identification;

/// <summary>Arithmetic on a vector that changes in time, held as one array for each of its entries.</summary>
internal static class Series
{
    public static double[][] At(double[][] series, int[] rows, int offset = 0) =>
        Array.ConvertAll(series, entry => Array.ConvertAll(rows, row => entry[row + offset]));

    /// <summary>The same steps in a random order, which is the same every time.</summary>
    public static double[][] Shuffled(double[][] series)
    {
        var random = new RandomStream(seed: 1, stream: 0);
        return At(series, [.. Enumerable.Range(0, series[0].Length).OrderBy(_ => random.NextBits())]);
    }

    /// <summary>The matrix times the vector, at every step.</summary>
    public static double[][] Map(Matrix<double> matrix, double[][] series)
    {
        double[][] result = [.. Enumerable.Range(0, matrix.RowCount).Select(_ => new double[series[0].Length])];
        foreach ((int row, int column, double weight) in matrix.EnumerateIndexed().Where(entry => entry.Item3 != 0))
        {
            (double[] sum, double[] term) = (result[row], series[column]);
            for (int step = 0; step < sum.Length; step++)
            {
                sum[step] += weight * term[step];
            }
        }

        return result;
    }

    public static double[][] Sum(double[][] left, double[][] right) =>
        [.. left.Zip(right, (first, second) => first.Zip(second, (a, b) => a + b).ToArray())];

    public static double[][] Difference(double[][] left, double[][] right) =>
        [.. left.Zip(right, (first, second) => first.Zip(second, (a, b) => a - b).ToArray())];

    public static double[][] Shifted(double[][] series, Vector<double> offset) =>
        [.. series.Zip(offset, (entry, shift) => Array.ConvertAll(entry, value => value + shift))];

    public static Vector<double> Mean(double[][] series) =>
        CreateVector.DenseOfEnumerable(series.Select(entry => Centre.Of(entry).Mean));

    public static double[][] Centred(double[][] series) => Shifted(series, -Mean(series));

    /// <summary>The root mean square of each entry.</summary>
    public static Vector<double> Size(double[][] series) =>
        CreateVector.DenseOfEnumerable(series.Select(entry => Math.Sqrt(entry.Average(value => value * value))));

    /// <summary>The product of some entries at every step. An entry may be named more than once.</summary>
    public static double[] Product(double[][] series, int[] entries)
    {
        var result = new double[series[0].Length];
        Array.Fill(result, 1);
        foreach (double[] factor in entries.Select(entry => series[entry]))
        {
            for (int step = 0; step < result.Length; step++)
            {
                result[step] *= factor[step];
            }
        }

        return result;
    }

    /// <summary>The sum of such a product over the steps that all of these entries have.</summary>
    public static double Overlap(double[][] series, params int[] entries) => Enumerable
        .Range(0, entries.Min(entry => series[entry].Length))
        .Sum(step => entries.Aggregate(1.0, (product, entry) => product * series[entry][step]));

    /// <summary>v'Mv at every step.</summary>
    public static double[] Quadratic(Matrix<double> weight, double[][] series)
    {
        var result = new double[series[0].Length];
        foreach ((double[] entry, double[] weighted) in series.Zip(Map(weight, series)))
        {
            for (int step = 0; step < result.Length; step++)
            {
                result[step] += entry[step] * weighted[step];
            }
        }

        return result;
    }
}
