using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Design;
using RiskLqr.Shared;

namespace RiskLqr.Simulation;

/// <summary>An affine law on its problem's <see cref="LoopModel"/>, with nothing rounded.</summary>
internal sealed class IdealController : IController
{
    private readonly (SparseMatrix K, double[] Offset)[] _stages;
    private readonly PhysicalLimits? _limits;
    private readonly IReadOnlyList<string> _stateNames;
    private readonly SparseMatrix _transition;
    private readonly double[] _meanDisturbance;
    private readonly (SparseMatrix NegatedC, SparseMatrix L)? _filter;
    private readonly double[] _prediction;
    private readonly double[] _measurements;
    private readonly double[] _innovation;
    private readonly bool _isStateCopied;

    /// <summary>The estimate of the loop's state, and then the last input.</summary>
    private readonly double[] _signals;
    private int _stage;
    private bool _isStarting;
    private long _steps;

    /// <param name="stages">One law in steady state; over a horizon, one for each step.</param>
    /// <param name="limits">The same motors must serve every controller, or the comparison would be unfair.</param>
    public IdealController(DesignProblem problem, IEnumerable<AffineLaw> stages, PhysicalLimits? limits)
    {
        LoopModel loop = problem.Loop;
        _stages = [.. stages.Select(law => (new SparseMatrix(law.K), (law.L + law.H).ToArray()))];
        _limits = limits;
        _stateNames = problem.Plant.StateNames;
        Matrix<double> transition = loop.A.Append(loop.B);
        if (loop.Filter is { } filter)
        {
            _filter = (new SparseMatrix(-filter.C), new SparseMatrix(filter.L));
        }
        else
        {
            // A state that is measured exactly needs no prediction.
            transition.ClearRows(Enumerable.Range(0, _stateNames.Count).ToArray());
        }

        _transition = new SparseMatrix(transition);
        _meanDisturbance = loop.DisturbanceMean.ToArray();
        _prediction = new double[loop.States];
        _innovation = new double[loop.Filter?.C.RowCount ?? _stateNames.Count];
        _signals = new double[loop.States + problem.Plant.Inputs];

        // With no filter and no delay, the measurements are the estimate.
        _isStateCopied = loop.Filter is null && loop.States == _stateNames.Count;
        _measurements = _isStateCopied ? _signals : new double[_innovation.Length];
    }

    public Disarming? Disarming { get; private set; }

    public void Start(ReadOnlySpan<double> state)
    {
        (_stage, _isStarting) = (0, true);
        Array.Clear(_signals);
        state.CopyTo(_signals);
    }

    public Saturation Control(ReadOnlySpan<double> values, ReadOnlySpan<double> noise, Span<double> inputs)
    {
        double[] signals = _signals, measurements = _measurements;
        for (int i = 0; i < values.Length; i++)
        {
            measurements[i] = noise.IsEmpty ? values[i] : values[i] + noise[i];
        }

        if (!_isStarting && !_isStateCopied)
        {
            Estimate();
        }

        _isStarting = false;

        // u = Kx + l + h
        (SparseMatrix gain, double[] offset) = _stages[_stage];
        _stage = Math.Min(_stage + 1, _stages.Length - 1);
        gain.MultiplyAdd(signals, offset, inputs);
        Saturation saturation = _limits?.Apply(signals, inputs) ?? Saturation.None;
        if ((saturation & Saturation.State) != 0)
        {
            Disarming ??= new Disarming(_steps, Reasons.StateLimit, _stateNames[_limits!.StateBeyondLimit(signals)]);
        }

        for (int i = 0, at = _prediction.Length; i < inputs.Length; i++)
        {
            signals[at + i] = inputs[i];
        }

        _steps++;
        return saturation;
    }

    public ControlStep Describe() =>
        new(_measurements[.._innovation.Length], _signals[.._stateNames.Count], _signals[_prediction.Length..]);

    private void Estimate()
    {
        // z⁻ = Aẑ + Bu + w̄
        double[] signals = _signals, prediction = _prediction, measurements = _measurements;
        _transition.MultiplyAdd(signals, _meanDisturbance, prediction);
        if (_filter is var (negatedC, gain))
        {
            // ẑ = z⁻ + L(y − Cz⁻)
            negatedC.MultiplyAdd(prediction, measurements, _innovation);
            gain.MultiplyAdd(_innovation, prediction, signals);
            return;
        }

        for (int i = 0; i < prediction.Length; i++)
        {
            signals[i] = i < measurements.Length ? measurements[i] : prediction[i];
        }
    }
}
