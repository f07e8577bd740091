using RiskLqr.Compiler;
using RiskLqr.Design;
using RiskLqr.Formats;
using RiskLqr.Messages;

namespace RiskLqr.Simulation;

/// <param name="LeqgShare">LEQG's θ as a share of the θ at which it breaks down.</param>
internal sealed record SimulationSettings(long Steps, ulong Seed, double LeqgShare, SimulationPlan Plan);

/// <summary>A design and its baselines, lined up to fly through the same noise.</summary>
internal sealed class Comparison
{
    private readonly List<ComparedController> _controllers = [];
    private readonly List<string> _absences = [];
    private readonly SimulationPlan _plan;

    public Comparison(DesignFile file, SimulationSettings settings)
    {
        (File, Seed, Steps, _plan) = (file, settings.Seed, settings.Steps, settings.Plan);
        if (file.Horizon is { } horizon)
        {
            _plan = _plan with { Horizon = horizon.Steps, InitialState = horizon.InitialState };
            Steps = (Steps + horizon.Steps - 1) / horizon.Steps * horizon.Steps;
            LineUpOverHorizon();
        }
        else
        {
            Design = file.SolveForBoard();
            Gains = file.Robot is null ? null : file.Compile(Design);
            LineUpInSteadyState(Design, settings.LeqgShare);
        }
    }

    public DesignFile File { get; }

    /// <summary>As asked for; over a horizon, rounded up to whole runs.</summary>
    public long Steps { get; }

    public ulong Seed { get; }

    /// <summary>Null over a horizon.</summary>
    public SteadyStateDesign? Design { get; }

    /// <summary>Null in steady state.</summary>
    public HorizonDesign? HorizonDesign { get; private set; }

    /// <summary>Null over a horizon or without limits.</summary>
    public CompiledGains? Gains { get; }

    public double? Mu => Design?.Mu ?? HorizonDesign?.Mu;

    /// <summary>Over a horizon, that of the first step.</summary>
    public AffineLaw Law => Design?.Law ?? HorizonDesign!.Stages[0];

    public IReadOnlyList<BudgetResult> Budgets => Design?.Budgets ?? HorizonDesign!.Budgets;

    public IReadOnlyList<ComparedController> Controllers => _controllers;

    /// <summary>The design as it will run: the firmware if there is one.</summary>
    public ComparedController Subject => _controllers[0];

    /// <summary>A sentence on each controller that had to be left out.</summary>
    public IReadOnlyList<string> Absences => _absences;

    /// <summary>False once every controller has diverged.</summary>
    public bool HasScores => _controllers.Exists(compared => !compared.Run.HasDiverged);

    public bool StartsAtZero => _plan.InitialState.All(value => value == 0);

    private DesignProblem Problem => File.Problem;

    public ComparedController? this[Role role] => _controllers.Find(compared => compared.Role == role);

    /// <inheritdoc cref="Simulator.Run"/>
    public void Run(Action<long>? afterBlock, CancellationToken cancellation) => new Simulator(Problem, Seed)
        .Run([.. _controllers.Select(compared => compared.Run)], Steps, afterBlock, cancellation);

    private void LineUpInSteadyState(SteadyStateDesign design, double leqgShare)
    {
        if (Gains is null)
        {
            _absences.Add("The firmware did not run: its fixed point needs [limits] in the design file.");
        }
        else
        {
            Add(Role.Firmware, "firmware", design, new FirmwareController(Problem, File.Robot!, Gains.File));
        }

        Add(Role.Risk, Gains is null ? "this design" : "in doubles", design);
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

    private void Add(Role role, string label, Performance? exact, IController? controller = null)
    {
        if (exact is not null)
        {
            var flight = new SimulatedRun(Problem, controller ?? InDoubles([exact.Law]), _plan);
            _controllers.Add(new ComparedController(role, label, flight, exact.Cost, exact.Risk) { SteadyState = exact });
        }
    }

    private void Add(Role role, string label, HorizonDesign exact)
    {
        var flight = new SimulatedRun(Problem, InDoubles(exact.Stages), _plan);
        _controllers.Add(new ComparedController(role, label, flight, exact.Cost / _plan.Horizon, exact.Risk / _plan.Horizon));
    }

    private IdealController InDoubles(IEnumerable<AffineLaw> stages) =>
        new(Problem, stages, File.Robot is { } robot ? new PhysicalLimits(robot) : null);
}
