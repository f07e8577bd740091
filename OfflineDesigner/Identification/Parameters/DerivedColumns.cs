using MathNet.Numerics.LinearAlgebra;

namespace RiskLqr.Identification;

/// <summary>
/// Finds readings that were worked out from another sensor's, as a speed is from the differences of a position. They
/// add nothing, and mislead a fit: the wrong model that only repeats that sum predicts them without any error.
/// </summary>
internal static class DerivedColumns
{
    private const int Reach = 2;
    private const int MaxRows = 2000;
    private const int MinRows = 50;

    // What may be left unexplained, as a share of the column's own noise. It allows for rounding in a file.
    private const double LeftOverShare = 0.05;

    /// <summary>For each output that is derived, the one that it comes from.</summary>
    public static Dictionary<int, int> In(Experiment data)
    {
        int[] rows = [.. data.Stretches
            .SelectMany(stretch => Enumerable.Range(stretch.Start.Value, Experiment.Length(stretch))
                .Skip(Reach).SkipLast(Reach))];
        rows = [.. rows.Where((_, i) => i % (1 + (rows.Length / MaxRows)) == 0)];
        Dictionary<int, int> sources = [];
        double[] noise = rows.Length < MinRows ? [] : Nuisances.SensorSizesIn(data);
        for (int column = noise.Length - 1; column >= 0; column--)
        {
            foreach (int source in Enumerable.Range(0, noise.Length).Where(i => i != column && !sources.ContainsKey(i)))
            {
                if (LeftOver(data.Outputs[column], data.Outputs[source], rows) < LeftOverShare * noise[column])
                {
                    sources.TryAdd(column, source);
                }
            }
        }

        return sources;
    }

    // Least squares on a constant, the source, and its changes around each row.
    private static double LeftOver(double[] column, double[] source, int[] rows)
    {
        Matrix<double> terms = CreateMatrix.DenseOfRows(rows.Select(row => Enumerable.Range(row - Reach, 2 * Reach)
            .Select(at => source[at + 1] - source[at]).Append(source[row] - source[rows[0]]).Append(1)));
        Vector<double> values = CreateVector.Dense(Array.ConvertAll(rows, row => column[row]));
        return (values - (terms * terms.QR().Solve(values))).L2Norm() / Math.Sqrt(rows.Length);
    }
}
