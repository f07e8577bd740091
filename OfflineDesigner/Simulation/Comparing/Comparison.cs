using RiskLqr.Compiler;
using RiskLqr.Design;
using RiskLqr.Formats;
using RiskLqr.Messages;

namespace RiskLqr.Simulation;

/// <param name="Steps">Null for a recorded disturbance's own length, or else the default.</param>
/// <param name="LeqgShare">LEQG's θ as a share of the θ at which it breaks down.</param>
internal sealed record SimulationSettings(long? Steps, ulong Seed, double LeqgShare, SimulationPlan Plan)
{
    public const long DefaultSteps = 100_000;

    /// <summary>The file whose plant and disturbance the controllers meet, if that is not their own.</summary>
    public DesignFile? TruthFile { get; init; }
}

/// <summary>A design and its baselines, lined up to run through the same noise.</summary>
internal sealed class Comparison
{
    /// <summary>Enough to tell which state matters most on a plant that no formula describes.</summary>
    private const int PilotSteps = 2000;

    private readonly List<ComparedController> _controllers = [];
    private readonly List<string> _absences = [];

    public Comparison(DesignFile file, SimulationSettings settings)
    {
        (File, TruthFile, Seed, Plan) = (file, settings.TruthFile, settings.Seed, settings.Plan);
        TrueProblem = TruthFile is null ? file.Problem : Truth.Of(TruthFile, file);
        Steps = settings.Steps ?? RecordLength ?? SimulationSettings.DefaultSteps;
        if (file.Horizon is { } horizon)
        {
            Plan = Plan with { Horizon = horizon.Steps, InitialState = horizon.InitialState };
            Steps = (Steps + horizon.Steps - 1) / horizon.Steps * horizon.Steps;
            LineUpOverHorizon();
        }
        else
        {
            Design = file.SolveForBoard();
            Gains = file.Robot is null ? null : file.Compile(Design);
            LineUpInSteadyState(Design, settings.LeqgShare);
        }

        Plan = Plan with { LeadingState = FindLeadingState() };
        _controllers = _controllers.ConvertAll(each => each with { Run = each.Start(TrueProblem, Plan) });
    }

    public DesignFile File { get; }

    /// <summary>Null if the design runs on its own model.</summary>
    public DesignFile? TruthFile { get; }

    /// <summary>What the controllers meet, under the design's weights.</summary>
    public DesignProblem TrueProblem { get; }

    public SimulationPlan Plan { get; }

    /// <summary>As asked for; over a horizon, rounded up to whole runs.</summary>
    public long Steps { get; }

    public ulong Seed { get; }

    /// <summary>The steps of a disturbance that is played in its recorded order; null for one that is drawn.</summary>
    public long? RecordLength => TrueProblem.Disturbance.Record?[0].Length;

    /// <summary>Null over a horizon.</summary>
    public SteadyStateDesign? Design { get; }

    /// <summary>Null in steady state.</summary>
    public HorizonDesign? HorizonDesign { get; private set; }

    /// <summary>Null over a horizon or without limits.</summary>
    public CompiledGains? Gains { get; }

    public double? Mu => Design?.Mu ?? HorizonDesign?.Mu;

    /// <summary>Whether risk has no price in this design, so that it is its own first baseline.</summary>
    public bool IsPlainLqr => Mu is { } mu ? mu == 0 : Budgets.All(budget => budget.Multiplier == 0);

    /// <summary>Over a horizon, that of the first step.</summary>
    public AffineLaw Law => Design?.Law ?? HorizonDesign!.Stages[0];

    public IReadOnlyList<BudgetResult> Budgets => Design?.Budgets ?? HorizonDesign!.Budgets;

    public IReadOnlyList<ComparedController> Controllers => _controllers;

    /// <summary>The design as it will run: the firmware if there is one.</summary>
    public ComparedController Subject => _controllers[0];

    /// <summary>The design with nothing rounded, as the baselines are. Only this is fair to set against them.</summary>
    public ComparedController Unrounded => this[Role.Risk]!;

    /// <summary>The baselines that are neither the design itself nor plain LQR over again.</summary>
    public IEnumerable<ComparedController> Rivals => _controllers.Where(compared => compared.IsBaseline)
        .Where(baseline => baseline.Role == Role.Lqr ? !IsPlainLqr : !RepeatsLqr(baseline))
        .OrderBy(baseline => baseline.Role == Role.Leqg);

    /// <summary>A sentence on each controller that had to be left out.</summary>
    public IReadOnlyList<string> Absences => _absences;

    public bool StartsAtZero => Plan.InitialState.All(value => value == 0);

    /// <summary>
    /// Whether anything moves the robot: a disturbance, the noise of a sensor, or the law itself, which leans against
    /// the disturbance that it expects even on a plant that has none.
    /// </summary>
    public bool IsDisturbed => TrueProblem.Measurement is { IsExact: false }
        || TrueProblem.Moments.W.Trace() > 0
        || TrueProblem.Moments.Mean.Concat(Problem.Moments.Mean).Concat(Law.L).Any(value => value != 0);

    /// <summary>The state that matters most: the one that adds most to plain LQR's penalty.</summary>
    public int LeadingState => Plan.LeadingState;

    private DesignProblem Problem => File.Problem;

    public ComparedController? this[Role role] => _controllers.Find(compared => compared.Role == role);

    /// <summary>Whether a baseline that was tuned came out as plain LQR's own law.</summary>
    public bool RepeatsLqr(ComparedController baseline) =>
        baseline is { Role: > Role.Lqr, SteadyState.Law: var law } && this[Role.Lqr]!.SteadyState!.Law is var lqr
        && (law.K - lqr.K).InfinityNorm() + (law.L + law.H - lqr.L - lqr.H).InfinityNorm()
            <= 1e-5 * (lqr.K.InfinityNorm() + lqr.H.InfinityNorm());

    /// <inheritdoc cref="Simulator.Run"/>
    public void Run(Action<long>? afterBlock, CancellationToken cancellation) => new Simulator(TrueProblem, Seed)
        .Run([.. _controllers.Select(compared => compared.Run)], Steps, afterBlock, cancellation);

    /// <summary>Whether a controller lost the robot, so that its figures only tell how long the run was.</summary>
    public bool HasRunAway(ComparedController compared)
    {
        const double FarBeyond = 10;
        SimulatedRun run = compared.Run;
        if (run.HasDiverged || File.Robot is not { } robot)
        {
            return run.HasDiverged || compared.IsUnstable;
        }

        // A plant with no growing mode drifts off too slowly to get far.
        double[] last = run.State.ToArray();
        return (StartsAtZero && Math.Min(run.SaturatedSteps, run.StateLimitSteps) > 0.9 * run.Steps)
            || robot.States.Where((state, i) => Math.Abs(last[i])
                > FarBeyond * Math.Max(state.Limits.Magnitude, Math.Abs(Plan.InitialState.ElementAtOrDefault(i))))
                .Any();
    }

    private int FindLeadingState()
    {
        ComparedController reference = this[Role.Lqr] ?? Unrounded;
        double[]? predicted = reference.Prediction.StateRms;
        if (predicted is not null && TruthFile is null && (StartsAtZero || IsDisturbed))
        {
            return Prediction.LeadingState(Problem, predicted);
        }

        SimulatedRun pilot = reference.Start(TrueProblem, Plan with { RecordedSteps = 0 });
        new Simulator(TrueProblem, Seed).Run([pilot], PilotSteps);
        return Prediction.LeadingState(
            Problem, pilot.HasDiverged ? predicted ?? new double[Problem.Plant.States] : pilot.States.Rms);
    }

    private void LineUpInSteadyState(SteadyStateDesign design, double leqgShare)
    {
        if (Gains is null)
        {
            _absences.Add("The firmware did not run: its fixed point needs [limits] in the design file.");
        }
        else
        {
            Add(Role.Firmware, "this design", design, truth => new FirmwareController(truth, File.Robot!, Gains.File));
        }

        Add(Role.Risk, Gains is null ? "this design" : "unrounded", design);
        if (TrySolve("plain LQR to compare with", () => Baselines.Lqr(Problem)) is not { } lqr)
        {
            return;
        }

        Add(Role.Lqr, "plain LQR", lqr);
        Add(Role.Leqg, "LEQG", TrySolve("LEQG to compare with", () => Baselines.Leqg(Problem, leqgShare)));
        Add(Role.ScaledLqr, "scaled LQR", TrySolve("scaled LQR", () => Baselines.ScaledLqr(Problem, design.Cost)));
    }

    private void LineUpOverHorizon()
    {
        HorizonDesign = File.SolveHorizon(File.Goal);
        Add(Role.Risk, "this design", HorizonDesign);
        Add(Role.Lqr, "plain LQR", Mu == 0 ? HorizonDesign : File.SolveHorizon(RiskGoal.None));
        _absences.Add("The firmware, LEQG and scaled LQR did not run: they need a design with no [horizon].");
    }

    private Performance? TrySolve(string name, Func<Performance?> solve)
    {
        try
        {
            Performance? baseline = solve();
            if (baseline is null)
            {
                _absences.Add($"There is no {name}: no random disturbance reaches the cost.");
            }

            return baseline;
        }
        catch (ImpossibleDesignException refusal)
        {
            _absences.Add($"There is no {name}. {Format.OneLine(refusal.Message)}");
            return null;
        }
    }

    private void Add(Role role, string label, Performance? exact, Func<DesignProblem, IController>? create = null)
    {
        if (exact is not null)
        {
            create ??= _ => Ideal([exact.Law]);
            _controllers.Add(new ComparedController(role, label, create, Prediction.Of(exact))
            {
                SteadyState = exact,
                SpectralRadius =
                    TruthFile is null ? exact.SpectralRadius : Truth.SpectralRadius(TrueProblem, Problem, exact.Law),
            });
        }
    }

    private void Add(Role role, string label, HorizonDesign exact) => _controllers.Add(new ComparedController(
        role, label, _ => Ideal(exact.Stages), new Prediction(exact.Cost / Plan.Horizon, exact.Risk / Plan.Horizon)));

    private IdealController Ideal(IEnumerable<AffineLaw> stages) =>
        new(Problem, stages, File.Robot is { } robot ? new PhysicalLimits(robot) : null);
}
