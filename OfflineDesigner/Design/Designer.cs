using RiskLqr.Design.Solving;

namespace RiskLqr.Design;

/// <summary>
/// Risk-constrained LQR (Tsiamis, Kalogerias, Chamon, Ribeiro and Pappas, 2020). For the plant x⁺ = Ax + Bu + w:
/// <code>
/// minimise     cost = E[x'Qx + u'Ru]
/// subject to   risk = E[(x⁺'Qc x⁺ − E[x⁺'Qc x⁺ | now])²] ≤ budget
/// </code>
/// The answer minimises cost + μ·risk for some μ ≥ 0, and is the affine law <b>u = Kx + l + h</b>. K carries its own
/// minus sign: at μ = 0 it is the negative of the gain that MATLAB's dlqr returns. The offset l leans against the
/// disturbance's skew, and h against its mean.
/// </summary>
/// <remarks>
/// Every method is a pure function. A malformed argument throws <see cref="InvalidProblemException"/>, and a problem
/// that has no answer <see cref="ImpossibleDesignException"/>.
/// </remarks>
public static class Designer
{
    private const int MaxStageBudgets = 1000;

    /// <summary>The constant law with the least cost per step for a goal (Corollary 1 and Theorem 3).</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="goal">Any goal but stage budgets.</param>
    public static SteadyStateDesign SteadyState(DesignProblem problem, RiskGoal goal)
    {
        ArgumentNullException.ThrowIfNull(goal);
        if (goal.IsStagewise)
        {
            throw new InvalidProblemException(
                ProblemPart.StageBudgets, $"Stage budgets need a horizon. Add one, or give one budget per step.");
        }

        var regulator = new Regulator(problem);
        return goal.Limits.Count == 0
            ? new SteadyStateDesign(regulator.Solve(goal.FixedMu), [])
            : WithinBudgets(regulator, goal.Limits);
    }

    /// <summary>The time-varying law with the least total cost for a goal (Theorem 2 and Proposition 2).</summary>
    /// <param name="problem">A problem whose whole state is measured. Delayed inputs start at zero.</param>
    /// <param name="goal">Its budgets are totals over the horizon, unless they are stage budgets.</param>
    /// <param name="steps">N: up to 100,000, with N·n² up to 25 million; up to 1,000 with stage budgets.</param>
    /// <param name="initialState">x₀; zero by default.</param>
    public static HorizonDesign Horizon(
        DesignProblem problem, RiskGoal goal, int steps, IEnumerable<double>? initialState = null)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(goal);
        if (problem.Measurement is not null)
        {
            throw new InvalidProblemException(
                ProblemPart.C,
                $"A horizon needs the whole state measured exactly. Leave out the sensors or the horizon.");
        }

        var regulator = new Regulator(problem);
        var horizon = new HorizonProblem(regulator, steps, initialState);
        if (goal.Limits.Count == 0 && !goal.IsStagewise)
        {
            return horizon.Solve([new HorizonRisk(regulator.Risk)], [goal.FixedMu]).ToDesign([]);
        }

        IReadOnlyList<RiskBudget> budgets = goal.IsStagewise ? ForEachStage(goal.Limits, steps) : goal.Limits;
        HorizonRisk[] risks =
            [.. budgets.Select((each, i) => new HorizonRisk(regulator.RiskOf(each), goal.IsStagewise ? i + 1 : null))];
        string[] names = [.. budgets.Select((budget, i) => goal.IsStagewise ? $"stage {i + 1}" : budget.Name)];
        (HorizonSolution solution, BudgetResult[] results) =
            BudgetSearch.Meet(multipliers => horizon.Solve(risks, multipliers), budgets, names);
        return solution.ToDesign(results);
    }

    /// <summary>
    /// Cost against risk in steady state: plain LQR, then μ in equal ratios from where 2 % of the risk that can be
    /// removed is gone to where 99.9 % is.
    /// </summary>
    /// <param name="problem">The problem.</param>
    /// <param name="points">How many designs, from 2 to 1,000.</param>
    public static Frontier Frontier(DesignProblem problem, int points = 25)
    {
        Require.Within(ProblemPart.Setting, "The number of points", points, 2, 1000);
        var regulator = new Regulator(problem);
        SteadySolution plain = regulator.Solve(0);
        MuRange range = new SingleBudget<SteadySolution>(regulator.Solve, plain).Range();
        IEnumerable<SteadySolution> solutions = range.Spread(points - 1).Select(regulator.Solve).Prepend(plain);
        return new Frontier([.. solutions.Select(solution => new SteadyStateDesign(solution, []))], range.RiskFloor);
    }

    /// <summary>The risk per step that is left however large μ is. No budget below it can be met.</summary>
    public static double RiskFloor(DesignProblem problem)
    {
        var regulator = new Regulator(problem);
        return new SingleBudget<SteadySolution>(regulator.Solve, regulator.Solve(0)).Floor();
    }

    /// <summary>The exact cost and risk of any affine law, run on the problem's loop.</summary>
    public static Performance Evaluate(DesignProblem problem, AffineLaw law)
    {
        ArgumentNullException.ThrowIfNull(law);
        var regulator = new Regulator(problem);
        Require.Size(
            ProblemPart.Law,
            law.Gain,
            problem.Plant.Inputs,
            regulator.Loop.States,
            "with a row for each input and a column for each state and delayed input");
        return new Performance(StationaryLoop.Of(regulator, law) ?? throw new ImpossibleDesignException(
            DesignObstacle.UnstableLaw,
            "The law does not stabilize the plant, so it has no steady state. Check the sign of K: u = Kx + l + h."));
    }

    /// <summary>A law with the problem's filter and delay, as one system from measurements to commands.</summary>
    public static LinearController Controller(DesignProblem problem, AffineLaw law)
    {
        // For its refusals of a law that does not fit the problem.
        _ = Evaluate(problem, law);
        return new LinearController(problem, law);
    }

    /// <summary>Each input's stability margins for the whole loop, with its filter and delay.</summary>
    /// <returns>
    /// Null if inputs × states³ is above 2e9, which would take minutes. The states are those of the plant and the
    /// controller together.
    /// </returns>
    public static IReadOnlyList<InputMargins>? Margins(DesignProblem problem, AffineLaw law) =>
        new WholeLoop(problem, Controller(problem, law)).Margins();

    /// <summary>The values of μ that <see cref="Frontier"/> spans.</summary>
    internal static MuRange RangeOfMu(DesignProblem problem)
    {
        var regulator = new Regulator(problem);
        return new SingleBudget<SteadySolution>(regulator.Solve, regulator.Solve(0)).Range();
    }

    /// <summary>The same for the total risk over a horizon, whose plant need have no steady state.</summary>
    internal static MuRange RangeOfMu(DesignProblem problem, int steps, IEnumerable<double> initialState)
    {
        var horizon = new HorizonProblem(new Regulator(problem), steps, initialState);
        HorizonRisk[] risks = [new(horizon.Regulator.Risk)];
        return new SingleBudget<HorizonSolution>(mu => horizon.Solve(risks, [mu]), horizon.Solve(risks, [0])).Range();
    }

    private static SteadyStateDesign WithinBudgets(Regulator regulator, IReadOnlyList<RiskBudget> budgets)
    {
        RiskTerm[] risks = [.. budgets.Select(regulator.RiskOf)];
        try
        {
            (SteadySolution solution, BudgetResult[] results) = BudgetSearch.Meet(
                multipliers => regulator.Solve(risks, multipliers), budgets, [.. budgets.Select(each => each.Name)]);
            return new SteadyStateDesign(solution, results);
        }
        catch (ImpossibleDesignException refusal)
            when (refusal.Obstacle == DesignObstacle.BudgetBelowFloor && regulator.Problem.Integral is not null)
        {
            throw new ImpossibleDesignException(
                refusal.Obstacle,
                $"{refusal.Message} Integral action raises the floor, because the states that it holds cannot lean "
                + "away from a one-sided disturbance.",
                refusal.RiskFloor);
        }
    }

    private static IReadOnlyList<RiskBudget> ForEachStage(IReadOnlyList<RiskBudget> budgets, int steps)
    {
        Require.Within(ProblemPart.Steps, "With stage budgets, the number of steps", steps, 1, MaxStageBudgets);
        if (budgets.Count != 1 && budgets.Count != steps)
        {
            throw new InvalidProblemException(
                ProblemPart.StageBudgets,
                $"There are {budgets.Count} stage budgets for {steps} steps; give one for each, or one for all.");
        }

        return budgets.Count == steps ? budgets : [.. Enumerable.Repeat(budgets[0], steps)];
    }
}
