using MathNet.Numerics.LinearAlgebra;

namespace RiskLqr.Design.Numerics;

/// <summary>Solves X = FXF' + N for a stable F and a symmetric N. Math.NET has no such solver.</summary>
internal static class Lyapunov
{
    // A correction this small leaves an error of about its square.
    private const double TrustedCorrection = 1e-8;

    /// <summary>Null when F is not stable.</summary>
    public static Matrix<double>? Solve(Matrix<double> f, Matrix<double> n) =>
        Solve(f.ToDense().Widened(), n.ToDense().Widened())?.Rounded.ToMatrix();

    /// <summary>
    /// Accurate to a double's last digits, also with poles next to the unit circle. Null if unstable.
    /// </summary>
    public static DoubleDoubleMatrix? Solve(DoubleDoubleMatrix f, DoubleDoubleMatrix n)
    {
        if (PowerSeries<Dense>.Of(f.Rounded) is { } series)
        {
            DoubleDoubleMatrix x = series.Sum(n.Rounded);
            Dense correction = series.Sum(((f * x * f.Transposed()) + n - x).Rounded);
            if (RelativeToDiagonal(correction, x.Rounded) <= TrustedCorrection)
            {
                return x + correction;
            }
        }

        return PowerSeries<DoubleDoubleMatrix>.Of(f)?.Sum(n);
    }

    /// <summary>
    /// The largest |changeᵢⱼ| / √(xᵢᵢxⱼⱼ): a relative size that the units of the states do not affect.
    /// </summary>
    public static double RelativeToDiagonal(Dense change, Dense x)
    {
        double[] roots = new double[x.Rows];
        double largest = 0;
        for (int i = 0; i < x.Rows; i++)
        {
            roots[i] = Math.Sqrt(Math.Abs(x[i, i]));
            for (int j = 0; j <= i; j++)
            {
                if (change[i, j] != 0)
                {
                    largest = Math.Max(largest, Math.Abs(change[i, j]) / roots[i] / roots[j]);
                }
            }
        }

        return largest;
    }
}
