using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Design.Numerics;
using RiskLqr.Design.Solving;

namespace RiskLqr.Design;

/// <summary>The optimal constant law for a goal, and what it achieves.</summary>
public sealed class SteadyStateDesign : Performance
{
    private readonly Dense _v;

    internal SteadyStateDesign(SteadySolution solution, IReadOnlyList<BudgetResult> budgets)
        : base(solution.Loop)
    {
        Problem = solution.Loop.Regulator.Problem;
        _v = solution.Riccati.V.Rounded.Resized(Problem.Loop.States, Problem.Loop.States);
        Mu = solution.Multipliers is [double only] ? only : null;
        Budgets = budgets;
    }

    /// <summary>The problem that was solved. It holds the moments, and the loop's model and filter.</summary>
    public DesignProblem Problem { get; }

    /// <summary>The multiplier, given or found. Null with several budgets, which have one each.</summary>
    public double? Mu { get; }

    /// <summary>The solution of the Riccati equation, sized for the loop's state: zero for loads and biases.</summary>
    public Matrix<double> V => _v.ToMatrix();

    /// <summary>How each budget fared, in the order given. Empty when μ was given.</summary>
    public IReadOnlyList<BudgetResult> Budgets { get; }
}
