using RiskLqr.Design.Numerics;

namespace RiskLqr.Design.Solving;

/// <summary>
/// One risk as a function of the predicted state m = E[x⁺ | now]: m'Pm + 2p'm + m4, with P = 4 Qc W Qc and
/// p = 2 Qc M3 (Proposition 1). Sized for the loop's moving states.
/// </summary>
internal sealed class RiskTerm
{
    private readonly double _constant;

    public RiskTerm(DesignProblem problem, Dense? ownWeight)
    {
        int n = problem.Plant.States, size = problem.Loop.MovingStates;
        Dense weight = ownWeight is null
            ? problem.RiskWeight
            : Require.Size(ProblemPart.Qc, ownWeight, n, n, "with a row and a column for each state");
        DisturbanceMoments moments = ownWeight is null ? problem.Moments : problem.Disturbance.MomentsFor(weight);

        // Rounded to doubles, a singular P is slightly indefinite, and a large μ would let that outweigh Q.
        DoubleDoubleMatrix weighted = (2 * weight).Widened() * problem.Disturbance.Entry;
        DoubleDoubleMatrix quadratic = weighted * problem.Disturbance.Source.Covariance * weighted.Transposed();
        Quadratic = quadratic.Symmetrized().Resized(size, size);
        Linear = (weighted * moments.SourceThird).Resized(size, 1);
        _constant = moments.M4;
    }

    public DoubleDoubleMatrix Quadratic { get; }

    public DoubleDoubleMatrix Linear { get; }

    /// <summary>The expected risk, given the mean and the covariance of m.</summary>
    public double Expected(Dense mean, Dense covariance)
    {
        Dense p = Quadratic.Rounded;
        return Math.Max(0, p.Dot(covariance) + p.Quadratic(mean) + (2 * Linear.Rounded.Dot(mean)) + _constant);
    }

    /// <summary>Half the risk's gradient at m.</summary>
    public Dense Slope(Dense mean) => (Quadratic.Rounded * mean) + Linear.Rounded;
}
