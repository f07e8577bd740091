namespace RiskLqr.Design.Solving;

/// <summary>Theorem 3: risk falls as μ rises, so one budget's multiplier can be bracketed.</summary>
/// <param name="solve">The optimal law for a μ.</param>
/// <param name="plain">That for μ = 0.</param>
/// <param name="index">Which of the solutions' risks μ prices.</param>
internal sealed class SingleBudget<T>(Func<double, T> solve, T plain, int index = 0)
    where T : class, ILagrangianMinimum
{
    private const double Rung = 100;
    private const int MaxRungs = 40;

    // So far above its natural size, μ has bought all that doubles can show.
    private const double MaxOverNaturalSize = 1e16;

    // The rungs climbed so far, by rising μ.
    private readonly List<T> _ladder = [];
    private bool _isLadderComplete;
    private double _top;

    /// <summary>The least risk that a verified design reaches.</summary>
    public double Floor() => Ladder().Append(plain).Min(Risk);

    /// <summary>From where 2 % of the risk that can be removed is gone to where 99.9 % is.</summary>
    public MuRange Range()
    {
        double floor = Floor(), removable = Risk(plain) - floor;
        double MuLeaving(double share) => Mu(Meet(floor + (share * removable), 1e-5 * removable / Risk(plain))!);

        return removable > 1e-9 * floor ? new(MuLeaving(0.98), MuLeaving(0.001), floor) : new(0, 0, floor);
    }

    /// <summary>
    /// The design whose risk is at most the limit, and within the tolerance of it unless μ = 0; or null.
    /// </summary>
    public T? Meet(double limit, double tolerance)
    {
        if (Risk(plain) <= limit)
        {
            return plain;
        }

        T over = plain;
        foreach (T rung in Ladder())
        {
            if (Risk(rung) <= limit)
            {
                return Narrow(over, rung, limit, tolerance);
            }

            over = rung;
        }

        return null;
    }

    private T Narrow(T over, T under, double limit, double tolerance)
    {
        for (int k = 0; over == plain; k++)
        {
            if (k == MaxRungs || Risk(under) >= limit * (1 - tolerance))
            {
                return under;
            }

            T lower = solve(Mu(under) / Rung);
            (over, under) = Risk(lower) > limit ? (lower, under) : (over, lower);
        }

        return LogSearch.Narrow((Mu(over), over), (Mu(under), under), solve, at => Risk(at) - limit, tolerance * limit);
    }

    private IEnumerable<T> Ladder()
    {
        for (int k = 0; k < _ladder.Count || Climb(); k++)
        {
            yield return _ladder[k];
        }
    }

    private bool Climb()
    {
        double mu = _ladder.Count == 0 ? FirstRung() : Rung * Mu(_ladder[^1]);
        _isLadderComplete |= !(mu > 0 && mu <= _top) || _ladder.Count == MaxRungs;
        if (_isLadderComplete)
        {
            return false;
        }

        T? rung = Refusals.UnlessUnverified(() => solve(mu));
        _isLadderComplete = rung is null;
        if (rung is not null)
        {
            _ladder.Add(rung);
        }

        return rung is not null;
    }

    // μ has two natural sizes: where μ·risk equals the cost, and where the risk's first slope would use it all up.
    private double FirstRung()
    {
        double risk = Risk(plain), slope = risk > 0 ? plain.Curvature([index])[0, 0] : 0;
        if (!(slope > 0))
        {
            // The risk is convex in the law, so a law at which it is level has the least there is.
            return 0;
        }

        double bySlope = risk / slope, byCost = plain.Cost > 0 ? plain.Cost / risk : bySlope;
        _top = Math.Min(MaxOverNaturalSize * Math.Max(bySlope, byCost), 1e300);
        return Math.Min(bySlope, byCost);
    }

    private double Mu(T solution) => solution.Multipliers[index];

    private double Risk(T solution) => solution.Risks[index];
}
