namespace RiskLqr.Design.Numerics;

/// <summary>V with its gain K = −H⁻¹B'VA and the input's curvature H = B'VB + R.</summary>
internal sealed record RiccatiSolution(DoubleDoubleMatrix V, DoubleDoubleMatrix K, DoubleDoubleMatrix H)
{
    /// <summary>Whether a pole is so near the unit circle that rounding alone may have moved it inside.</summary>
    public bool IsMarginal { get; init; }
}

/// <summary>
/// The stabilizing solution of V = A'VA + Q − A'VB(B'VB + R)⁻¹B'VA. Doubling gives a first answer. Newton steps,
/// with the residual formed in double-double arithmetic, then correct it and measure the error that is left.
/// Math.NET has no Riccati or Lyapunov solver, nor the ordered Schur form that the usual ones are built on.
/// </summary>
internal sealed class Riccati(Dense a, Dense b, DoubleDoubleMatrix q, Dense r)
{
    private const int MaxPolishingSteps = 12;

    // Far from the solution a Newton step only halves the error.
    private const int MaxDistantSteps = 120;

    // Near the limit of double-double precision a correction can be small by chance.
    private const int DistantConfirmations = 3;

    // A loop that takes more than 2²⁴ steps to die out is marginal.
    private const int MarginalSquarings = 24;

    /// <summary>
    /// The verified solution, or null. Doubles are enough for nearly every plant, and are tried first.
    /// </summary>
    /// <param name="diagnose">Called on a sign that there may be no solution, to throw if it finds the reason.</param>
    public RiccatiSolution? Solve(Action diagnose)
    {
        RiccatiSolution? quick = Refine<Dense>(Start<Dense>(q), MaxPolishingSteps, confirmations: 0);
        if (quick is null || quick.IsMarginal)
        {
            diagnose();
        }

        return quick ?? SolveInDoubleDouble(q) ?? SolveInDoubleDouble(NeutralWeight());
    }

    /// <summary>
    /// Solves V = Q + A'V(I + GV)⁻¹A by the structure-preserving doubling of Chu, Fan, Lin and Wang (2004): step k
    /// holds the cost-to-go of 2ᵏ stages. Unverified; null when it does not converge.
    /// </summary>
    public static DoubleDoubleMatrix? SolveByDoubling<T>(T a, T g, T v)
        where T : IMatrix<T>
    {
        T identity = T.From(Dense.Identity(a.Rounded.Rows));
        for (int k = 0; k <= PowerSeries<T>.MaxSquarings; k++)
        {
            double size = a.Rounded.MaxAbs();
            if (size < PowerSeries<T>.Vanished || !double.IsFinite(size))
            {
                return double.IsFinite(size) && v.Rounded.IsFinite ? v.Widened() : null;
            }

            // With M = (I + GV)⁻¹:  V ← V + A'VMA,  G ← G + AMGA',  A ← AMA
            T transposed = a.Transposed(), coupling = identity + (g * v);
            T stepped = coupling.Solve(a);
            v = (v + (transposed * v * stepped)).Symmetrized();
            g = (g + (a * coupling.Solve(g) * transposed)).Symmetrized();
            a *= stepped;
        }

        return null;
    }

    private RiccatiSolution? SolveInDoubleDouble(DoubleDoubleMatrix startingWeight) =>
        Refine<DoubleDoubleMatrix>(Start<DoubleDoubleMatrix>(startingWeight), MaxDistantSteps, DistantConfirmations);

    private DoubleDoubleMatrix? Start<T>(DoubleDoubleMatrix weight)
        where T : IMatrix<T>
    {
        T input = T.From(b);
        return SolveByDoubling(T.From(a), (input * T.From(r).Solve(input.Transposed())).Symmetrized(), T.From(weight));
    }

    // Newton's method converges from any stabilizing gain. This weight makes states and inputs about equally dear,
    // which is where doubling is at its best.
    private Dense NeutralWeight()
    {
        Dense reach = b * r.Solve(b.Transposed());
        return 1 / Math.Max(reach.MaxAbs(), 1e-300) * Dense.Identity(a.Rows);
    }

    // Newton's method. Null if a gain on the way does not stabilize the plant, or the steps stall or run out.
    private RiccatiSolution? Refine<T>(DoubleDoubleMatrix? start, int maxSteps, int confirmations)
        where T : IMatrix<T>
    {
        var progress = new NewtonProgress(confirmations);
        RiccatiSolution? current = start is null ? null : WithGain(start);
        for (int step = 1; current is not null && step <= maxSteps && !progress.HasStalled; step++)
        {
            current = NewtonStep<T>(current, progress);
            if (progress.IsVerified && (!progress.IsImproving || step == maxSteps))
            {
                return current;
            }
        }

        return null;
    }

    private RiccatiSolution? NewtonStep<T>(RiccatiSolution current, NewtonProgress progress)
        where T : IMatrix<T>
    {
        // F = A + BK, which must be stable
        DoubleDoubleMatrix f = a + (b * current.K);
        if (PowerSeries<T>.Of(T.From(f).Transposed()) is not { } powers)
        {
            return null;
        }

        // Δ = F'ΔF + (F'VF + K'RK + Q − V), and V ← V + Δ
        DoubleDoubleMatrix correction = powers.Sum(T.From(Residual(current, f))).Widened();
        RiccatiSolution next = WithGain(current.V + correction);
        progress.Record(correction.Rounded, next.V.Rounded, (next.K - current.K).Rounded, next.K.Rounded);
        return next with { IsMarginal = powers.Squarings > MarginalSquarings };
    }

    // F'VF + K'RK + Q − V
    private DoubleDoubleMatrix Residual(RiccatiSolution at, DoubleDoubleMatrix f)
    {
        if (f.Rounded.MaxAbs() <= 100 * a.MaxAbs())
        {
            return (f.Transposed() * at.V * f) + (at.K.Transposed() * r * at.K) + q - at.V;
        }

        // A mode barely within the inputs' reach makes K and F huge. Multiplied out, with K applied last, the
        // rounding errors stay in directions that the loop does not amplify.
        DoubleDoubleMatrix pushed = at.V * a, cross = b.Transposed() * pushed;
        return (a.Transposed() * pushed) + q - at.V
            + (cross.Transposed() * at.K) + (at.K.Transposed() * (cross + (at.H * at.K)));
    }

    // H = B'VB + R and K = −H⁻¹B'VA
    private RiccatiSolution WithGain(DoubleDoubleMatrix v)
    {
        DoubleDoubleMatrix projected = b.Transposed() * v;
        DoubleDoubleMatrix h = (projected * b) + r;
        return new RiccatiSolution(v, -h.Solve(projected * a), h);
    }
}
