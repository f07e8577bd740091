using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace RiskLqr.Identification;

/// <summary>Explains a series as a matrix times fewer signals, by least squares that do not depend on units.</summary>
internal sealed class Projection
{
    /// <summary>A residual this much smaller than its state's own movement is rounding, wherever it points.</summary>
    public const double NegligibleShare = 1e-3;

    private const double RankTolerance = 1e-7;

    public Projection(Matrix<double> matrix, double[][] series, double[][] states)
    {
        Matrix<double> weights = Weights(series, states);
        Inverse = PseudoInverse(weights * matrix).Inverse * weights;
        Signals = Series.Map(Inverse, series);
        Unexplained = weights * Series.Size(Series.Difference(series, Series.Map(matrix, Signals)));
    }

    /// <summary>Takes the series to the signals.</summary>
    public Matrix<double> Inverse { get; }

    public double[][] Signals { get; }

    /// <summary>For each entry of the series, the share of its size that the signals do not account for.</summary>
    public Vector<double> Unexplained { get; }

    /// <summary>The size of each entry of a part of a series, as a share of the whole.</summary>
    public static Vector<double> Shares(double[][] part, double[][] series, double[][] states) =>
        Weights(series, states) * Series.Size(part);

    public static bool HasIndependentColumns(Matrix<double> matrix) =>
        PseudoInverse(CreateMatrix.DenseOfDiagonalVector(Reciprocal(matrix.RowNorms(2))) * matrix).Rank
        == matrix.ColumnCount;

    private static Matrix<double> Weights(double[][] series, double[][] states) => CreateMatrix.DenseOfDiagonalVector(
        Reciprocal(Series.Size(series).PointwiseMaximum(NegligibleShare * Series.Size(Series.Centred(states)))));

    private static (Matrix<double> Inverse, int Rank) PseudoInverse(Matrix<double> matrix)
    {
        Matrix<double> columnScale = CreateMatrix.DenseOfDiagonalVector(Reciprocal(matrix.ColumnNorms(2)));
        Svd<double> svd = (matrix * columnScale).Svd();
        int rank = svd.S.Count(value => value > RankTolerance * svd.S[0]);
        Matrix<double> inverted = CreateMatrix.Dense(
            matrix.ColumnCount, matrix.RowCount, (row, column) => row == column && row < rank ? 1 / svd.S[row] : 0);
        return (columnScale * svd.VT.Transpose() * inverted * svd.U.Transpose(), rank);
    }

    private static Vector<double> Reciprocal(Vector<double> sizes) =>
        sizes.Map(size => size > 0 ? 1 / size : 1, Zeros.Include);
}
