using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Design;
using RiskLqr.Design.Numerics;

namespace RiskLqr.Identification;

/// <summary>
/// The risk per step of a run whose true states are not known. It comes from a model: the design's law and filter,
/// with nothing saturated, under a disturbance w = Gd that is not the one they were made for.
/// </summary>
internal static class FilteredRisk
{
    public static double Of(SteadyStateDesign design, Matrix<double> g, Cumulants d, Matrix<double> qc)
    {
        LoopModel loop = design.Problem.Loop;
        Matrix<double> a = loop.A, b = loop.B, l = loop.Filter!.L, feedback = b * design.Law.K;
        int size = loop.States, n = g.RowCount;
        Matrix<double> identity = CreateMatrix.DenseIdentity<double>(size), zero = 0 * identity;
        Matrix<double> kept = identity - (l * loop.Filter.C);

        // The state z and the filter's error ε: z⁺ = (A + BK)z − BKε + B(l + h) + w, ε⁺ = (I − LC)(Aε + w − w̄) − Lv.
        Matrix<double> f = (a + feedback).Append(-feedback).Stack(zero.Append(kept * a));
        Matrix<double> byDisturbance = identity.Stack(kept) * g.Resize(size, g.ColumnCount);
        Matrix<double> byNoise = (0 * l).Stack(-l);
        Vector<double> offset =
            CreateVector.Dense([.. b * (design.Law.L + design.Law.H), .. -(kept * loop.DisturbanceMean)]);
        Vector<double> mean = (identity.DiagonalStack(identity) - f).Solve(offset + (byDisturbance * d.Mean));
        Matrix<double>? covariance = Lyapunov.Solve(
            f,
            (byDisturbance * d.Covariance * byDisturbance.Transpose())
                + (byNoise * design.Problem.Measurement!.Noise * byNoise.Transpose()));
        if (covariance is null)
        {
            return double.NaN;
        }

        // risk = E m'Pm + 4 m̄'Qc M3 + m4, with P = 4 Qc W Qc and m the part of x⁺ that the present fixes.
        Matrix<double> p = 4 * qc * g * d.Covariance * g.Transpose() * qc;
        Matrix<double> foreseen = (f * covariance * f.Transpose()).SubMatrix(0, n, 0, n);
        Vector<double> m = mean.SubVector(0, n);
        (Vector<double> m3, double m4) = d.Under(g.Transpose() * qc * g);
        return (p * foreseen).Trace() + (m * p * m) + (4 * (m * qc * g * m3)) + m4;
    }
}
