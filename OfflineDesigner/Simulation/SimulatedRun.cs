using RiskLqr.Design;
using RiskLqr.Shared;

namespace RiskLqr.Simulation;

/// <summary>One step of a run: the true state, and what the controller did about it.</summary>
/// <param name="Penalty">x'Qx.</param>
internal sealed record RunSample(double Penalty, double[] State, ControlStep Control, Saturation Saturation);

/// <summary>How a run begins, and for how long it is recorded.</summary>
internal sealed record SimulationPlan
{
    /// <summary>Empty stands for zero.</summary>
    public double[] InitialState { get; init; } = [];

    /// <summary>If above zero, the run pays for its last state and starts again after so many steps.</summary>
    public int Horizon { get; init; }

    /// <summary>The state whose distance from zero is kept as a whole distribution.</summary>
    public int LeadingState { get; init; }

    public long FirstRecordedStep { get; init; }

    public long RecordedSteps { get; init; }
}

/// <summary>One controller on its own copy of the plant, and the score that it keeps.</summary>
internal sealed class SimulatedRun
{
    /// <summary>Plotting a step means running up to it again, which must not take long.</summary>
    public const long EarlySteps = 1_000_000;

    private readonly IController _controller;
    private readonly SimulationPlan _plan;
    private readonly SimulatedPlant _plant;
    private readonly SparseMatrix _stateWeight;
    private readonly SparseMatrix _inputWeight;
    private readonly long _recordedUntil;
    private double _totalCost;
    private double _totalRisk;

    /// <param name="truth">The plant, which the controller may not have been made for, and the weights.</param>
    public SimulatedRun(DesignProblem truth, IController controller, SimulationPlan plan)
    {
        _controller = controller;
        _plan = plan;
        _recordedUntil = plan.FirstRecordedStep + plan.RecordedSteps;
        _plant = new SimulatedPlant(truth);
        _stateWeight = new SparseMatrix(truth.Q);
        _inputWeight = new SparseMatrix(truth.R);
        States = new Excursions(truth.Plant.States);
        Inputs = new Excursions(truth.Plant.Inputs);
        Start();
    }

    public long Steps => Penalty.Count;

    /// <summary>Whether the state ran away, which ended the run after <see cref="Steps"/>.</summary>
    public bool HasDiverged { get; private set; }

    /// <summary>Null if a board would have stayed armed. The run goes on either way.</summary>
    public Disarming? Disarming => _controller.Disarming;

    /// <summary>The mean of x'Qx + u'Ru.</summary>
    public double Cost => _totalCost / Steps;

    /// <summary>The mean square of each step's <see cref="NoiseBlock.Surprise"/>.</summary>
    public double Risk => _totalRisk / Steps;

    /// <summary>Of x'Qx.</summary>
    public Distribution Penalty { get; } = new();

    /// <summary>Of the size of the plan's leading state.</summary>
    public Histogram Distance { get; } = new();

    /// <summary>The step with the largest x'Qx among the first million.</summary>
    public (long Step, double Penalty) WorstEarlyStep { get; private set; }

    /// <summary>The plant's true state, after the last step.</summary>
    public ReadOnlySpan<double> State => _plant.State;

    /// <summary>Of the plant's true state.</summary>
    public Excursions States { get; }

    /// <summary>Of the inputs that the plant got.</summary>
    public Excursions Inputs { get; }

    /// <summary>Steps in which an input or an output was at its limit.</summary>
    public long SaturatedSteps { get; private set; }

    /// <summary>Steps in which a state or a reading was beyond its limit.</summary>
    public long StateLimitSteps { get; private set; }

    /// <summary>The recorded steps of the last block.</summary>
    public List<RunSample> Samples { get; } = [];

    public void Advance(NoiseBlock noise)
    {
        Samples.Clear();
        for (int step = 0; step < noise.Steps && !HasDiverged; step++)
        {
            Step(noise, step);
        }
    }

    private void Start()
    {
        _plant.Reset(_plan.InitialState);
        _controller.Start(_plan.InitialState);
    }

    private void Step(NoiseBlock noise, int step)
    {
        ReadOnlySpan<double> state = _plant.State;
        double penalty = _stateWeight.QuadraticForm(state);
        if (!States.Add(state) || !double.IsFinite(penalty))
        {
            HasDiverged = true;
            return;
        }

        Span<double> inputs = _plant.Inputs;
        Saturation saturation = _controller.Control(_plant.Measure(), noise.SensorNoise(step), inputs);
        if (penalty > WorstEarlyStep.Penalty && Steps < EarlySteps)
        {
            WorstEarlyStep = (Steps, penalty);
        }

        if (Steps < _recordedUntil && Steps >= _plan.FirstRecordedStep)
        {
            Samples.Add(new RunSample(penalty, [.. state], _controller.Describe(), saturation));
        }

        Inputs.Add(inputs);
        Distance.Add(Math.Abs(state[_plan.LeadingState]));
        _plant.Step(noise.Disturbance(step));
        double surprise = noise.Surprise(step, state);
        Penalty.Add(penalty);
        _totalCost += penalty + _inputWeight.QuadraticForm(inputs);
        _totalRisk += surprise * surprise;
        SaturatedSteps += (saturation & ~Saturation.State) != 0 ? 1 : 0;
        StateLimitSteps += (saturation & Saturation.State) != 0 ? 1 : 0;
        if (_plan.Horizon > 0 && Steps % _plan.Horizon == 0)
        {
            _totalCost += _stateWeight.QuadraticForm(state);
            Start();
        }
    }
}
