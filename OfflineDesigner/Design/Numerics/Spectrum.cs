using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Complex = System.Numerics.Complex;

namespace RiskLqr.Design.Numerics;

/// <summary>
/// Math.NET's eigenvalues, after the two preparations that it lacks. Without them, states in very different units lose
/// every digit, and a chain of integrators scatters about 1 (both are in SpectrumTests).
/// </summary>
internal static class Spectrum
{
    private const int MaxBalancingSweeps = 200;

    /// <inheritdoc cref="Radius(Dense)"/>
    public static double Radius(Matrix<double> matrix) => Radius(matrix.ToDense());

    /// <summary>The largest magnitude of an eigenvalue; infinite when an entry is not finite.</summary>
    public static double Radius(Dense matrix) =>
        matrix.IsFinite ? Eigenvalues(matrix)[0].Magnitude : double.PositiveInfinity;

    /// <summary>The eigenvalues, largest magnitude first.</summary>
    /// <exception cref="ImpossibleDesignException">The iteration does not converge.</exception>
    public static Complex[] Eigenvalues(Dense matrix)
    {
        var found = new List<Complex>(matrix.Rows);
        Dense coupled = WithoutIsolatedEigenvalues(matrix, found);
        Balance(coupled);
        try
        {
            found.AddRange(coupled.Rows == 0 ? [] : coupled.ToMatrix().Evd(Symmetricity.Asymmetric).EigenValues);
        }
        catch (NonConvergenceException)
        {
            throw new ImpossibleDesignException(
                DesignObstacle.NoVerifiedSolution,
                "The poles could not be computed. Check the matrices for entries of extreme size.");
        }

        return [.. found.OrderByDescending(value => value.Magnitude)];
    }

    // A diagonal entry alone in its row or column is an eigenvalue. Chains of integrators come out exactly so.
    private static Dense WithoutIsolatedEigenvalues(Dense matrix, List<Complex> found)
    {
        List<int> coupled = [.. Enumerable.Range(0, matrix.Rows)];
        for (int at = 0; at < coupled.Count; at++)
        {
            int i = coupled[at];
            if (coupled.All(j => j == i || matrix[i, j] == 0) || coupled.All(j => j == i || matrix[j, i] == 0))
            {
                found.Add(matrix[i, i]);
                coupled.RemoveAt(at);
                at = -1;
            }
        }

        return matrix.Principal(coupled);
    }

    // Scales by powers of two until each row is about as large as its column.
    private static void Balance(Dense h)
    {
        bool changed = true;
        for (int sweep = 0; changed && sweep < MaxBalancingSweeps; sweep++)
        {
            changed = false;
            for (int i = 0; i < h.Rows; i++)
            {
                double row = 0, column = 0;
                for (int j = 0; j < h.Rows; j++)
                {
                    row += j == i ? 0 : Math.Abs(h[i, j]);
                    column += j == i ? 0 : Math.Abs(h[j, i]);
                }

                int shift = row > 0 && column > 0 ? (Math.ILogB(row) - Math.ILogB(column)) / 2 : 0;
                changed |= shift != 0;
                for (int j = 0; shift != 0 && j < h.Rows; j++)
                {
                    h[i, j] = Math.ScaleB(h[i, j], -shift);
                    h[j, i] = Math.ScaleB(h[j, i], shift);
                }
            }
        }
    }
}
