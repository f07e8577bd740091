using MathNet.Numerics.LinearAlgebra;

namespace RiskLqr.Identification;

/// <summary>
/// A random vector's joint cumulants up to the fourth, one for each monomial. The first three are its mean and
/// central moments. Cumulants of independent vectors add, and those of a Gaussian end at the second.
/// </summary>
internal sealed class Cumulants(Monomials monomials, Vector<double> values)
{
    public Monomials Monomials => monomials;

    public Vector<double> Values => values;

    public Vector<double> Mean => CreateVector.Dense(monomials.Variables, i => this[i]);

    public Matrix<double> Covariance =>
        CreateMatrix.Dense(monomials.Variables, monomials.Variables, (i, j) => this[i, j]);

    public double this[params int[] factors] => values[monomials.IndexOf(factors)];

    /// <param name="moments">The mean of each monomial.</param>
    public static Cumulants FromMoments(Monomials monomials, Vector<double> moments)
    {
        return Build(monomials, factors =>
            factors.Length == 1 ? Moment(factors) : Central([], factors) - GaussianPart(factors, Covariance));

        double Moment(int[] factors) => factors.Length == 0 ? 1 : moments[monomials.IndexOf(factors)];

        double Covariance(int i, int j) => Central([], [i, j]);

        // The mean of a product of plain values and of deviations, multiplied out one deviation at a time.
        double Central(int[] plain, int[] deviations) => deviations is [int first, .. var rest]
            ? Central([.. plain, first], rest) - (Moment([first]) * Central(plain, rest))
            : Moment(plain);
    }

    /// <summary>The mean of a product of deviations from the mean.</summary>
    public double CentralMoment(params int[] factors) =>
        factors.Length == 1 ? 0 : this[factors] + GaussianPart(factors, (i, j) => this[i, j]);

    /// <summary>The cumulants of y = Mx: κ(yᵢ, yⱼ, …) = Σ M[i, a] M[j, b] … κ(xₐ, x_b, …).</summary>
    public Cumulants MappedBy(Matrix<double> matrix) => Build(new Monomials(matrix.RowCount), rows =>
        monomials.Tuples(rows.Length).Sum(columns =>
            rows.Zip(columns, matrix.At).Aggregate(this[columns], (product, entry) => product * entry)));

    /// <summary>
    /// Those of yᵢ(k) = Σₜ hᵢ(t) xᵢ(k − t) about the same mean, for x drawn afresh at each step:
    /// κ(yᵢ, yⱼ, …) = κ(xᵢ, xⱼ, …) Σₜ hᵢ(t) hⱼ(t) ….
    /// </summary>
    public Cumulants Through(double[][] responses) => Build(monomials, factors =>
        this[factors] * (factors.Length == 1 ? 1 : Series.Overlap(responses, factors)));

    /// <summary>With δ the deviation from the mean and a symmetric S: E δ(δ'Sδ) and the variance of δ'Sδ.</summary>
    public (Vector<double> M3, double M4) Under(Matrix<double> s)
    {
        Vector<double> third = CreateVector.Dense(
            monomials.Variables, i => monomials.Tuples(2).Sum(f => s[f[0], f[1]] * this[i, f[0], f[1]]));
        double fourth = monomials.Tuples(4).Sum(f => s[f[0], f[1]] * s[f[2], f[3]] * CentralMoment(f));
        return (third, fourth - Math.Pow((s * Covariance).Trace(), 2));
    }

    private static Cumulants Build(Monomials monomials, Func<int[], double> cumulant) =>
        new(monomials, CreateVector.DenseOfEnumerable(monomials.All.Select(cumulant)));

    // What a Gaussian with the same covariance has as its fourth moment (Isserlis' theorem).
    private static double GaussianPart(int[] factors, Func<int, int, double> w) =>
        factors is [int i, int j, int k, int l] ? (w(i, j) * w(k, l)) + (w(i, k) * w(j, l)) + (w(i, l) * w(j, k)) : 0;
}
