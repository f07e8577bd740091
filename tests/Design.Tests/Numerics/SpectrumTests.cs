using RiskLqr.Design.Numerics;
using Complex = System.Numerics.Complex;

namespace RiskLqr.Design.Tests;

public class SpectrumTests
{
    [Fact]
    public void Eigenvalues_do_not_depend_on_the_units() => Assert.All(Enumerable.Range(1, 40), seed =>
    {
        var random = new Random(seed);
        int n = 1 + (seed % 13);
        Mat a = Drawn(random, n, n), units = Mat.Build.DenseDiagonal(n, n, _ => Math.Pow(10, random.Next(-8, 9)));

        Complex[] found = Spectrum.Eigenvalues(units.Solve(a * units).ToDense());

        Assert.Equal(n, found.Length);
        Assert.Equal(found.Select(value => value.Magnitude).OrderDescending(), found.Select(value => value.Magnitude));
        Assert.All(
            a.Evd().EigenValues, expected => Assert.Contains(found, value => (value - expected).Magnitude < 1e-11));
    });

    [Fact]
    public void A_chain_of_integrators_in_any_order_has_its_poles_exactly_at_one()
    {
        int[] place = [2, 0, 4, 1, 3];
        Mat chain = Mat.Build.Dense(5, 5, (i, j) => place[j] < place[i] ? 0 : Math.Pow(0.1, place[j] - place[i]));

        Assert.All(Spectrum.Eigenvalues(chain.ToDense()), value => Assert.Equal(Complex.One, value));
    }

    // The ordinary shifts make no progress on a cyclic permutation.
    [Fact]
    public void A_cycle_has_the_roots_of_unity() => Assert.All(
        Spectrum.Eigenvalues(Mat.Build.Dense(6, 6, (i, j) => j == (i + 1) % 6 ? 1 : 0).ToDense()),
        value => Assert.Equal(0, (Complex.Pow(value, 6) - 1).Magnitude, 1e-13));

    [Fact]
    public void A_matrix_that_is_not_finite_has_no_finite_radius() =>
        Assert.Equal(double.PositiveInfinity, Spectrum.Radius(Rows([double.NaN, 1], [1, 0])));
}
