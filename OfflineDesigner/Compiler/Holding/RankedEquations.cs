using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace RiskLqr.Compiler;

/// <summary>
/// Solves groups of linear equations Mx = Ty in order of rank. Each group is met as well as least squares can within
/// what the earlier ones leave free, and what all leave free is zero.
/// </summary>
internal sealed class RankedEquations(int unknowns, int knowns)
{
    /// <summary>A size below this, relative to 1, is taken for rounding.</summary>
    public const double Negligible = 1e-7;

    /// <summary>Projects onto the directions of x that no equation has fixed yet.</summary>
    private Matrix<double> _free = Matrix<double>.Build.DenseIdentity(unknowns);

    /// <summary>X in x = Xy.</summary>
    public Matrix<double> Solution { get; private set; } = Matrix<double>.Build.Dense(unknowns, knowns);

    public bool IsFree(int unknown) => _free.Row(unknown).L2Norm() > Negligible;

    /// <summary>Adds the equations Mx = 0, each weighed by its size.</summary>
    public void Add(IEnumerable<Vector<double>> m, double leastInfluence = Negligible) =>
        Add(m.Select(row => (row, Vector<double>.Build.Dense(knowns))), leastInfluence);

    /// <summary>Adds equations as rows of M and T, each weighed by the size of its row of M.</summary>
    /// <param name="leastInfluence">
    /// A direction stays free unless it moves the equations, scaled to size 1, by this much.
    /// </param>
    public void Add(IEnumerable<(Vector<double> M, Vector<double> T)> equations, double leastInfluence = Negligible)
    {
        (Vector<double> M, Vector<double> T)[] rows = [.. equations.Where(row => row.M.L2Norm() > 0)];
        if (rows.Length == 0)
        {
            return;
        }

        var m = Matrix<double>.Build.DenseOfRowVectors(rows.Select(row => row.M));
        var t = Matrix<double>.Build.DenseOfRowVectors(rows.Select(row => row.T));
        Svd<double> influence = (m.NormalizeRows(2) * _free).Svd();
        int rank = influence.S.Count(size => size > leastInfluence);
        if (rank > 0)
        {
            Matrix<double> directions = influence.VT.SubMatrix(0, rank, 0, unknowns).Transpose();
            Solution += directions * (m * directions).QR().Solve(t - (m * Solution));
            _free -= directions.TransposeAndMultiply(directions);
        }
    }
}
