using RiskLqr.Design.Numerics;

namespace RiskLqr.Design.Solving;

/// <summary>A risk summed over the whole horizon, or that of the state at one stage alone.</summary>
internal sealed record HorizonRisk(RiskTerm Term, int? Stage = null)
{
    public bool Covers(int stage) => Stage is null || Stage == stage;
}

/// <summary>One stage's law, with F = A + BK and H = B'VB + R.</summary>
internal sealed record HorizonStage(AffineLaw Law, Dense Transition, DoubleDoubleMatrix H);

/// <summary>Theorem 2: the backward recursion over a finite horizon.</summary>
internal sealed class HorizonProblem
{
    public const int MaxSteps = 100_000;

    private const int MaxStoredEntries = 25_000_000;

    // Once μP is this much larger than Q, doubles would round away too much of Q.
    private const double WeightSpreadForDoubles = 1e5;

    public HorizonProblem(Regulator regulator, int steps, IEnumerable<double>? initialState)
    {
        int n = regulator.Problem.Plant.States, size = regulator.Loop.States;
        if (regulator.Loop.AddedStates.Count > 0 || regulator.Problem.Integral is not null)
        {
            string other = regulator.Problem.Integral is null ? "the disturbance's memory" : "integral action";
            throw new InvalidProblemException(
                ProblemPart.Steps,
                $"A horizon cannot be combined with {other}, which needs a filter in steady state. Leave one out.");
        }

        Regulator = regulator;
        Steps = Require.Within(
            ProblemPart.Steps, "The number of steps", steps, 1, Math.Min(MaxSteps, MaxStoredEntries / (size * size)));
        Dense start = initialState is null ? new Dense(n, 1) : Dense.Column([.. initialState]);
        Start = start.Rows == n && start.IsFinite
            ? start.Resized(size, 1)
            : throw new InvalidProblemException(
                ProblemPart.InitialState,
                $"x0 has {start.Rows} entries; it needs {n} finite ones, one for each state.");
    }

    public Regulator Regulator { get; }

    public int Steps { get; }

    /// <summary>x₀, with no input on its way yet.</summary>
    public Dense Start { get; }

    public HorizonSolution Solve(HorizonRisk[] risks, double[] multipliers)
    {
        double largest = risks.Select((risk, i) => multipliers[i] * risk.Term.Quadratic.Rounded.MaxAbs()).Max();
        return largest <= WeightSpreadForDoubles * Regulator.Q.MaxAbs()
            ? Solve<Dense>(risks, multipliers)
            : Solve<DoubleDoubleMatrix>(risks, multipliers);
    }

    private HorizonSolution Solve<T>(HorizonRisk[] risks, double[] multipliers)
        where T : IMatrix<T>
    {
        (T Quadratic, T Linear)[] weights = StageWeights<T>(risks, multipliers);
        T a = T.From(Regulator.A), b = T.From(Regulator.B), r = T.From(Regulator.R), projection = b.Transposed();
        Dense mean = Regulator.Loop.Mean;
        T drift = T.From(mean);
        var stages = new HorizonStage[Steps];
        var costToGo = new CostToGo[Steps + 1];

        // The cost-to-go is x'Vx + 2(lean + carry)'x + c, with lean = 2μ S M3 and carry = T w̄.
        (T v, T lean) = weights[Steps];
        T carry = T.From(new Dense(mean.Rows, 1));
        double c = 0;
        costToGo[Steps] = new CostToGo(v.Rounded, 2 * lean.Rounded, c);
        for (int t = Steps - 1; t >= 0; t--)
        {
            // K = −H⁻¹B'VA,  l = −2μ H⁻¹B'S M3,  h = −H⁻¹B'(V + T)w̄
            T curvature = (projection * v * b) + r, response = -curvature.Solve(projection);
            T pushed = (v * drift) + carry, k = response * v * a;
            var law = new AffineLaw(k.Rounded, (response * lean).Rounded, (response * pushed).Rounded);

            // c ← c + tr(WV) + w̄'(V + 2T)w̄ + 4μ M3'S'w̄ − (l + h)'H(l + h), with this stage's S and not S_N.
            c += Regulator.W.Dot(v.Rounded) + mean.Dot((pushed + carry + lean + lean).Rounded)
                - curvature.Rounded.Quadratic(law.RiskOffset + law.MeanOffset);

            // V ← F'VF + K'RK + Qμ, a form of the Riccati step that rounding cannot make indefinite.
            T f = a + (b * k), back = f.Transposed();
            v = ((back * v * f) + (k.Transposed() * r * k) + weights[t].Quadratic).Symmetrized();
            (lean, carry) = ((back * lean) + weights[t].Linear, back * pushed);
            stages[t] = new HorizonStage(law, f.Rounded, curvature.Widened());
            costToGo[t] = new CostToGo(v.Rounded, 2 * (lean + carry).Rounded, c);
        }

        var solution = new HorizonSolution(this, risks, multipliers, stages, costToGo);
        return v.Rounded.IsFinite && double.IsFinite(c + solution.Cost + solution.Risks.Sum())
            ? solution
            : throw new ImpossibleDesignException(
                DesignObstacle.NoVerifiedSolution,
                "The cost overflows over this horizon. Shorten it, or check that the plant is stabilizable and "
                + "that Q weighs every state that can grow.");
    }

    // Qμ = Q + Σ μP and Σ μp, over the risks that cover each of the stages 0 … N.
    private (T Quadratic, T Linear)[] StageWeights<T>(HorizonRisk[] risks, double[] multipliers)
        where T : IMatrix<T>
    {
        (T Quadratic, T Linear) With((T Quadratic, T Linear) weight, int i) => (
            weight.Quadratic + T.From(risks[i].Term.Quadratic.Times(multipliers[i])),
            weight.Linear + T.From(risks[i].Term.Linear.Times(multipliers[i])));

        (T, T) common = (T.From(Regulator.Q), T.From(new Dense(Start.Rows, 1)));
        for (int i = 0; i < risks.Length; i++)
        {
            common = risks[i].Stage is null ? With(common, i) : common;
        }

        (T, T)[] weights = [.. Enumerable.Repeat(common, Steps + 1)];
        for (int i = 0; i < risks.Length; i++)
        {
            if (risks[i].Stage is int stage)
            {
                weights[stage] = With(weights[stage], i);
            }
        }

        return weights;
    }
}
