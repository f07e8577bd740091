using RiskLqr.Design.Numerics;

namespace RiskLqr.Design.Solving;

/// <summary>A problem restated on the states of its loop that move, and Corollary 1 on it.</summary>
internal sealed class Regulator
{
    // What is already known, so that a search does not test it again at every step.
    private bool _isDetectableByQ;
    private bool _isStabilizable;

    public Regulator(DesignProblem problem)
    {
        ArgumentNullException.ThrowIfNull(problem);
        (Problem, Loop) = (problem, problem.Loop);
        int size = Loop.MovingStates;
        A = Loop.StateMatrix.Resized(size, size);
        B = Loop.InputMatrix.Resized(size, problem.Plant.Inputs);
        Loads = Loop.StateMatrix.Block(0, size, size, Loop.States - size);
        Q = problem.StateWeight.Resized(size, size);
        W = Loop.Covariance.Resized(size, size);
        Mean = Loop.Mean.Resized(size, 1);
        Risk = new RiskTerm(problem, ownWeight: null);
        _isDetectableByQ = WeighsEveryState(problem.StateWeight);
    }

    public DesignProblem Problem { get; }

    public LoopModel Loop { get; }

    public Dense A { get; }

    public Dense B { get; }

    /// <summary>How each constant state pushes the others. A sensor's bias does not.</summary>
    public Dense Loads { get; }

    /// <summary>w̄.</summary>
    public Dense Mean { get; }

    public Dense Q { get; }

    public Dense R => Problem.InputWeight;

    public Dense W { get; }

    /// <summary>The risk under the problem's own Qc.</summary>
    public RiskTerm Risk { get; }

    public RiskTerm RiskOf(RiskBudget budget) => budget.Weight is null ? Risk : new RiskTerm(Problem, budget.Weight);

    public SteadySolution Solve(double mu) => Solve([Risk], [mu]);

    /// <summary>Minimises the cost, with Q scaled, plus each risk times its multiplier.</summary>
    public SteadySolution Solve(RiskTerm[] risks, double[] multipliers, double scaleOfQ = 1)
    {
        if (!_isDetectableByQ)
        {
            RequireDetectable(risks, multipliers);
        }

        // Qμ = Q + Σ μP, and the linear weight Σ 2μ Qc M3
        DoubleDoubleMatrix weight = Q.Widened().Times(scaleOfQ), linear = new Dense(A.Rows, 1);
        for (int i = 0; i < risks.Length; i++)
        {
            weight += risks[i].Quadratic.Times(multipliers[i]);
            linear += risks[i].Linear.Times(multipliers[i]);
        }

        // V = A'VA + Qμ − A'VB H⁻¹B'VA and K = −H⁻¹B'VA, with H = B'VB + R
        RiccatiSolution riccati = new Riccati(A, B, weight, R).Solve(RequireStabilizable)
            ?? throw Refusals.Unverified("the Riccati equation");

        // Both offsets are −H⁻¹B'(I − F')⁻¹ times a slope of the cost, with F = A + BK.
        DoubleDoubleMatrix settling = (Dense.Identity(A.Rows) - (A + (B * riccati.K))).Transposed();
        Dense Answer(DoubleDoubleMatrix slope) => -riccati.H.Solve(B.Transposed() * settling.Solve(slope)).Rounded;

        // Integral action adds the slope that keeps the mean of its states at zero.
        var integral = IntegralConstraint.Of(this, riccati);
        Dense Offset(DoubleDoubleMatrix slope, Dense? push = null) =>
            integral is null ? Answer(slope) : Answer(slope) + Answer(integral.AddedSlope(slope, push));

        // l = −2μ H⁻¹B'S M3, with S = (I − F')⁻¹Qc
        Dense l = Offset(linear);

        // h = −H⁻¹B'(V + T)w̄, with V + T = (I − F')⁻¹V
        Dense h = Offset(riccati.V * Mean, Mean);

        // An estimated load is answered as w̄ is.
        Dense k = Loads.Columns == 0 ? riccati.K.Rounded : riccati.K.Rounded.Beside(Offset(riccati.V * Loads, Loads));

        var law = new AffineLaw(k, l, h);
        StationaryLoop loop = StationaryLoop.Of(this, law) ?? throw Refusals.Unverified("the Riccati equation");
        return new SteadySolution(risks, multipliers, riccati, loop);
    }

    // True when Q, less a little of its diagonal, is still definite.
    private static bool WeighsEveryState(Dense q)
    {
        Dense lowered = q.Copy();
        for (int i = 0; i < q.Rows; i++)
        {
            lowered[i, i] *= 1 - 1e-9;
        }

        return lowered.Cholesky() is not null;
    }

    // The weights stand side by side, not summed, lest a large multiplier hide what Q sees.
    private void RequireDetectable(RiskTerm[] risks, double[] multipliers)
    {
        int n = Problem.Plant.States;
        Dense weights = Problem.StateWeight;
        for (int i = 0; i < risks.Length; i++)
        {
            weights = multipliers[i] > 0 ? weights.Beside(risks[i].Quadratic.Rounded.Resized(n, n)) : weights;
        }

        Refusals.UnlessDetectableByCost(Problem.Plant, weights);
        _isDetectableByQ = weights.Columns == n;
    }

    private void RequireStabilizable()
    {
        if (!_isStabilizable)
        {
            Refusals.UnlessStabilizable(Problem.Plant);
            _isStabilizable = true;
        }
    }
}
