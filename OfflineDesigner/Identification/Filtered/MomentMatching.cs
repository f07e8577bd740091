using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace RiskLqr.Identification;

/// <summary>
/// Moves noisy estimates of a disturbance, each step as little as it can, until they have its corrected moments. A
/// design depends on nothing else, so the moved rows stand in for samples that no sensor could take.
/// </summary>
internal static class MomentMatching
{
    private const int MaxGradientEntries = 1_000_000;
    private const int MaxIterations = 60;
    private const double Tolerance = 1e-9;

    /// <summary>Rows with the corrected joint moments up to a degree, or null if none are found.</summary>
    public static double[][]? Match(double[][] estimates, FilterCorrection correction, int degree)
    {
        if (Whitening(estimates, correction) is not var (whiten, restore))
        {
            return null;
        }

        // Any rows will do as a start, so a long run is thinned to keep the work small.
        Cumulants target = correction.Cumulants.MappedBy(whiten);
        int count = estimates[0].Length;
        int kept = Math.Min(count, MaxGradientEntries / target.Values.Count / whiten.RowCount);
        int[] steps = [.. Enumerable.Range(0, kept).Select(index => (int)((long)index * count / kept))];
        double[][] start = Series.Centred(Series.Map(whiten, Series.At(estimates, steps)));
        start = Series.Map(CreateMatrix.DenseOfDiagonalVector(1 / Series.Size(start)), start);

        return Move(start, target, degree) is { } moved
            ? Series.Shifted(Series.Map(restore, moved), correction.Cumulants.Mean)
            : null;
    }

    /// <summary>To and from unit variance, in the directions where the disturbance stands out of the noise.</summary>
    private static (Matrix<double> Whiten, Matrix<double> Restore)? Whitening(
        double[][] estimates, FilterCorrection correction)
    {
        Matrix<double> scale = CreateMatrix.DenseOfDiagonalVector(Series.Size(Series.Centred(estimates)));
        Matrix<double> unscale = scale.Inverse();
        Evd<double> axes = (unscale * correction.Cumulants.Covariance * unscale).Evd(Symmetricity.Symmetric);
        List<Vector<double>> whiten = [], restore = [];
        foreach (Vector<double> axis in axes.EigenVectors.EnumerateColumns())
        {
            Vector<double> direction = unscale * axis;
            Estimate variance = correction.Estimate(d => direction * d.Covariance * direction);
            if (variance.Low > 0)
            {
                whiten.Add(direction / Math.Sqrt(variance.Value));
                restore.Add(scale * axis * Math.Sqrt(variance.Value));
            }
        }

        return whiten.Count == 0
            ? null
            : (CreateMatrix.DenseOfRowVectors(whiten), CreateMatrix.DenseOfColumnVectors(restore));
    }

    // Gauss–Newton: the shortest move of all rows that meets the linearised conditions, cut to one standard deviation.
    private static double[][]? Move(double[][] rows, Cumulants target, int degree)
    {
        int[][] monomials = [.. target.Monomials.All.Where(factors => factors.Length <= degree)];
        int count = rows[0].Length;
        for (int iteration = 0; iteration < MaxIterations; iteration++)
        {
            Vector<double> miss = CreateVector.DenseOfEnumerable(monomials.Select(factors =>
                (count * target.CentralMoment(factors)) - Series.Product(rows, factors).Sum()));
            if (miss.InfinityNorm() < Tolerance * count)
            {
                return rows;
            }

            Matrix<double> gradients = CreateMatrix.DenseOfColumnArrays(
                Array.ConvertAll(monomials, factors => Gradient(rows, factors)));
            Vector<double> move = gradients * gradients.TransposeThisAndMultiply(gradients).Solve(miss);
            if (!move.All(double.IsFinite))
            {
                return null;
            }

            rows = Series.Sum(rows, [.. (move / Math.Max(1, move.InfinityNorm())).Chunk(count)]);
        }

        return null;
    }

    /// <summary>How a monomial's sum changes with each value, variable after variable: the product rule.</summary>
    private static double[] Gradient(double[][] rows, int[] factors)
    {
        int count = rows[0].Length;
        var gradient = new double[rows.Length * count];
        foreach ((int position, int variable) in factors.Index())
        {
            double[] others = Series.Product(rows, [.. factors[..position], .. factors[(position + 1)..]]);
            for (int step = 0; step < count; step++)
            {
                gradient[(variable * count) + step] += others[step];
            }
        }

        return gradient;
    }
}
