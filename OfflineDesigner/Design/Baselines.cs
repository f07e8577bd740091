using RiskLqr.Design.Numerics;
using RiskLqr.Design.Solving;

namespace RiskLqr.Design;

/// <summary>
/// Controllers to compare a design with. Each runs on the problem's own loop, filter and delay included, and is
/// judged by the problem's own cost and risk. They throw as <see cref="Designer"/> does.
/// </summary>
public static class Baselines
{
    // Further up, the rounding in a singular Q would begin to act as a weight.
    private const double LargestScale = 1e12;
    private const double CostTolerance = 1e-10;
    private const double CostPromise = 1e-8;

    /// <summary>Plain LQR, with the h that answers the disturbance's mean.</summary>
    public static SteadyStateDesign Lqr(DesignProblem problem) => Designer.SteadyState(problem, RiskGoal.None);

    /// <summary>LEQG, with the disturbance's mean cancelled: its mean state and input are plain LQR's.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="fractionOfBreakdown">θ as a share of the θ at which LEQG breaks down: above 0 and below 1.</param>
    /// <returns>Null when no random disturbance reaches the cost, so that every θ gives plain LQR.</returns>
    public static LeqgBaseline? Leqg(DesignProblem problem, double fractionOfBreakdown)
    {
        if (fractionOfBreakdown is not (> 0 and < 1))
        {
            throw new InvalidProblemException(
                ProblemPart.Setting,
                $"The share of the breakdown is {fractionOfBreakdown}; it must be between 0 and 1.");
        }

        var regulator = new Regulator(problem);
        SteadySolution plain = regulator.Solve(0);
        var leqg = new Leqg(regulator, plain.Riccati.V.Rounded);
        double breakdown = leqg.Breakdown(), theta = fractionOfBreakdown * breakdown;
        if (double.IsInfinity(breakdown))
        {
            return null;
        }

        Dense k = leqg.Gain(theta) ?? throw Refusals.Unverified("the LEQG equation");
        AffineLaw law = plain.Loop.LawWithFeedback(k);
        StationaryLoop loop = StationaryLoop.Of(regulator, law) ?? throw Refusals.Unverified("the LEQG equation");
        return new LeqgBaseline(loop, theta, breakdown);
    }

    /// <summary>LQR with Q scaled up until it costs as much as another design, or as near as any scale comes.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="cost">The cost per step to match. At or below plain LQR's, the scale is 1.</param>
    public static ScaledLqrBaseline ScaledLqr(DesignProblem problem, double cost)
    {
        Require.NotNegative(ProblemPart.Setting, "The cost to match", cost);
        var regulator = new Regulator(problem);
        Scaled Solve(double scale) => new(scale, regulator.Solve([], [], scale).Loop);

        Scaled cheaper = Solve(1);
        if (cheaper.Loop.Cost >= cost * (1 - CostTolerance))
        {
            return new ScaledLqrBaseline(cheaper.Loop, 1, reachesCost: true);
        }

        while (cheaper.Scale < LargestScale && Refusals.UnlessUnverified(() => Solve(100 * cheaper.Scale)) is { } next)
        {
            if (next.Loop.Cost > cost)
            {
                cheaper = LogSearch.Narrow(
                    over: (next.Scale, next),
                    under: (cheaper.Scale, cheaper),
                    Solve,
                    excess: at => at.Loop.Cost - cost,
                    window: CostTolerance * cost);
                break;
            }

            cheaper = next;
        }

        return new ScaledLqrBaseline(cheaper.Loop, cheaper.Scale, cheaper.Loop.Cost >= cost * (1 - CostPromise));
    }

    private sealed record Scaled(double Scale, StationaryLoop Loop);
}
