using RiskLqr.Design.Numerics;

namespace RiskLqr.Design.Solving;

/// <summary>The exponential-cost regulator: each Riccati step sees Ṽ = V(I − θWV)⁻¹ in the place of V.</summary>
internal sealed class Leqg
{
    private const int Bisections = 34;
    private const double ResidualTolerance = 1e-8;

    private readonly Regulator _regulator;
    private readonly Dense _plainV;
    private readonly DoubleDoubleMatrix _reach;
    private readonly DoubleDoubleMatrix _noise;
    private readonly bool _doublesSuffice;

    public Leqg(Regulator regulator, Dense plainV)
    {
        (_regulator, _plainV, _noise) = (regulator, plainV, regulator.W);
        _reach = (regulator.B * regulator.R.Widened().Solve(regulator.B.Transposed())).Symmetrized();

        // At θ = 0 the verified answer is known, which shows how many digits doubling loses on this plant.
        _doublesSuffice = Riccati.SolveByDoubling(regulator.A, _reach.Rounded, regulator.Q) is { } v
            && (v.Rounded - plainV).MaxAbs() <= ResidualTolerance / 100 * plainV.MaxAbs();
    }

    /// <summary>
    /// The largest θ with a solution, to about 1e-8. Infinite if the cost never sees the disturbance.
    /// </summary>
    public double Breakdown()
    {
        // V only grows with θ, so I − θWV is singular at the latest where it is for plain LQR's V.
        double beyond = 1 / Spectrum.Radius(_regulator.W * _plainV), within = beyond / 16;
        if (double.IsInfinity(beyond))
        {
            return beyond;
        }

        for (int k = 0; Gain(within) is null; k++)
        {
            (beyond, within) = k < 32 ? (within, within / 16) : throw Refusals.Unverified("the LEQG equation");
        }

        for (int k = 0; k < Bisections; k++)
        {
            double middle = Math.Sqrt(within) * Math.Sqrt(beyond);
            (within, beyond) = Gain(middle) is null ? (within, middle) : (middle, beyond);
        }

        return within;
    }

    /// <summary>K for a θ, or null beyond the breakdown.</summary>
    public Dense? Gain(double theta) => _doublesSuffice ? Gain<Dense>(theta) : Gain<DoubleDoubleMatrix>(theta);

    private Dense? Gain<T>(double theta)
        where T : IMatrix<T>
    {
        // The step is V ← Q + A'V(I + GV)⁻¹A with G = BR⁻¹B' − θW.
        DoubleDoubleMatrix noise = _noise.Times(theta);
        T a = T.From(_regulator.A), b = T.From(_regulator.B), q = T.From(_regulator.Q), g = T.From(_reach - noise);
        if (Riccati.SolveByDoubling(a, g, q) is not { } solution)
        {
            return null;
        }

        // F = (I + GV)⁻¹A. Written with it, the equation and the gain have no Ṽ, which is huge near the breakdown.
        T v = T.From(solution);
        T Loop() => (T.From(Dense.Identity(noise.Rows)) + (g * v)).Solve(a);
        T Residual(T f) => q + (a.Transposed() * (v * f)) + -v;
        bool Solves(T f) => Residual(f).Rounded.MaxAbs() <= ResidualTolerance * v.Rounded.MaxAbs();

        // A Newton step, Δ = F'ΔF + residual, recovers the digits that doubling loses on an ill-conditioned plant.
        T f = Loop();
        if (!Solves(f) && PowerSeries<T>.Of(f.Transposed()) is { } powers)
        {
            v += powers.Sum(Residual(f));
            f = Loop();
        }

        // K = −R⁻¹B'VF
        T k = -T.From(_regulator.R).Solve(b.Transposed() * (v * f));

        // Past the breakdown, doubling may still settle, but on a V that is indefinite or has θWV ≥ I.
        bool isVerified = Solves(f)
            && IsSemidefinite(v.Rounded)
            && Spectrum.Radius((T.From(noise) * v).Rounded) < 1
            && PowerSeries<T>.Of(a + (b * k)) is not null;
        return isVerified ? k.Rounded : null;
    }

    private static bool IsSemidefinite(Dense v)
    {
        Dense lifted = v.Copy();
        double least = (1e-24 * v.MaxAbs()) + 1e-300;
        for (int i = 0; i < v.Rows; i++)
        {
            lifted[i, i] += (ResidualTolerance * Math.Abs(v[i, i])) + least;
        }

        return lifted.Cholesky() is not null;
    }
}
