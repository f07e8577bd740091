using RiskLqr.Design.Numerics;

namespace RiskLqr.Design.Solving;

/// <summary>The optimal constant law for given multipliers.</summary>
internal sealed class SteadySolution(
    RiskTerm[] risks, double[] multipliers, RiccatiSolution riccati, StationaryLoop loop)
    : ILagrangianMinimum
{
    public double[] Multipliers { get; } = multipliers;

    public RiccatiSolution Riccati { get; } = riccati;

    public StationaryLoop Loop { get; } = loop;

    public double Cost => Loop.Cost;

    public double[] Risks { get; } = Array.ConvertAll(risks, loop.RiskOf);

    public Dense Curvature(IReadOnlyList<int> chosen)
    {
        // Risk i still to come is x'Xx + 2λ'(x − x̄) about the mean, with X = F'XF + P and λ = F'λ + Px̄ + p.
        DoubleDoubleMatrix transposed = Loop.Transition.Transposed();
        DoubleDoubleMatrix settling = Dense.Identity(transposed.Rows) - transposed;
        var integral = IntegralConstraint.Of(Loop.Regulator, Riccati);
        var toCome = new Dense[chosen.Count];
        for (int i = 0; i < chosen.Count; i++)
        {
            RiskTerm risk = risks[chosen[i]];
            DoubleDoubleMatrix quadratic =
                Lyapunov.Solve(transposed, risk.Quadratic) ?? throw Refusals.Unverified("the budgets");
            DoubleDoubleMatrix slope = risk.Slope(Loop.Mean);
            slope = integral is null ? slope : slope + integral.AddedSlope(slope);
            toCome[i] = quadratic.Beside(settling.Solve(slope)).Rounded;
        }

        var sensitivity = new InputSensitivity(Loop.Regulator.B, chosen.Count);
        sensitivity.AddStage(Riccati.H, Loop.SteeredCovariance, toCome);
        return sensitivity.Curvature();
    }
}
