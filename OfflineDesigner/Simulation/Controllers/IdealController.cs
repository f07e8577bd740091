using RiskLqr.Design;
using RiskLqr.Shared;

namespace RiskLqr.Simulation;

/// <summary>An affine law in doubles, behind the problem's Kalman filter if it has one. Nothing is rounded.</summary>
internal sealed class IdealController : IController
{
    private readonly (SparseMatrix K, double[] Offset)[] _stages;
    private readonly PhysicalLimits? _limits;
    private readonly Filter? _filter;
    private readonly int _plantStates;
    private readonly int _loopStates;

    /// <summary>The estimate of the state, the inputs on their way to the plant, and then the last input.</summary>
    private readonly double[] _signals;
    private int _stage;

    /// <param name="stages">One law in steady state; over a horizon, one for each step.</param>
    /// <param name="limits">The same motors must serve every controller, or the comparison would be unfair.</param>
    public IdealController(DesignProblem problem, IEnumerable<AffineLaw> stages, PhysicalLimits? limits)
    {
        LoopModel loop = problem.Loop;
        _stages = [.. stages.Select(law => (new SparseMatrix(law.K), (law.L + law.H).ToArray()))];
        _limits = limits;
        _filter = loop.Filter is { } filter ? new Filter(loop, filter) : null;
        (_plantStates, _loopStates) = (problem.Plant.States, loop.States);
        _signals = new double[loop.States + problem.Plant.Inputs];
    }

    public Saturation Control(ReadOnlySpan<double> measurements, Span<double> inputs)
    {
        double[] signals = _signals;
        if (_filter is null)
        {
            Observe(measurements, inputs.Length);
        }
        else
        {
            _filter.Update(signals, measurements);
        }

        // u = Kx + l + h
        (SparseMatrix gain, double[] offset) = _stages[_stage];
        _stage = Math.Min(_stage + 1, _stages.Length - 1);
        gain.MultiplyAdd(signals, offset, inputs);
        Saturation saturation = _limits?.Apply(signals, inputs) ?? Saturation.None;
        for (int i = 0; i < inputs.Length; i++)
        {
            signals[_loopStates + i] = inputs[i];
        }

        return saturation;
    }

    public ControlStep Describe(ReadOnlySpan<double> measurements) =>
        new([.. measurements], _signals[.._plantStates], _signals[_loopStates..]);

    public void Restart()
    {
        _stage = 0;
        Array.Clear(_signals);
    }

    private void Observe(ReadOnlySpan<double> state, int inputs)
    {
        double[] signals = _signals;
        for (int i = 0; i < state.Length; i++)
        {
            signals[i] = state[i];
        }

        // The delayed inputs move down their line, and the last input enters at its head.
        for (int i = _loopStates - 1; i >= _plantStates; i--)
        {
            int place = i - _plantStates;
            signals[i] = signals[place < inputs ? _loopStates + place : i - inputs];
        }
    }

    private sealed class Filter(LoopModel loop, KalmanFilter filter)
    {
        private readonly SparseMatrix _transition = new(loop.A.Append(loop.B));
        private readonly SparseMatrix _negatedC = new(-filter.C);
        private readonly SparseMatrix _gain = new(filter.L);
        private readonly double[] _meanDisturbance = loop.DisturbanceMean.ToArray();
        private readonly double[] _prediction = new double[loop.States];
        private readonly double[] _innovation = new double[filter.C.RowCount];

        /// <summary>z⁻ = Aẑ + Bu + w̄, and then ẑ = z⁻ + L(y − Cz⁻).</summary>
        public void Update(Span<double> signals, ReadOnlySpan<double> y)
        {
            _transition.MultiplyAdd(signals, _meanDisturbance, _prediction);
            _negatedC.MultiplyAdd(_prediction, y, _innovation);
            _gain.MultiplyAdd(_innovation, _prediction, signals);
        }
    }
}
