using RiskLqr.Design;

namespace RiskLqr.Simulation;

/// <summary>x⁺ = Ax + Bu + w and y = Cx + v in physical units, with the delay. The caller brings w and v.</summary>
internal sealed class SimulatedPlant
{
    private readonly int _states;
    private readonly int _loopStates;
    private readonly SparseMatrix _transition;
    private readonly SparseMatrix? _measurement;
    private readonly double[] _measured;

    /// <summary>The state, the inputs on their way to the plant, and then the newest input.</summary>
    private readonly double[] _signals;
    private readonly double[] _next;

    public SimulatedPlant(DesignProblem problem)
    {
        LoopModel loop = problem.Loop;
        (_states, _loopStates) = (problem.Plant.States, loop.States);
        _transition = new SparseMatrix(loop.A.Append(loop.B));
        _measurement = problem.Measurement is { } sensors ? new SparseMatrix(sensors.C) : null;
        _measured = new double[problem.Measurement?.Sensors ?? 0];
        _signals = new double[loop.States + problem.Plant.Inputs];
        _next = new double[loop.States];
    }

    public Span<double> State => new(_signals, 0, _states);

    /// <summary>The u that the next step will take.</summary>
    public Span<double> Inputs => new(_signals, _loopStates, _signals.Length - _loopStates);

    /// <summary>Starts again from a state, or from zero if that is empty, with no input on its way.</summary>
    public void Reset(ReadOnlySpan<double> state)
    {
        Array.Clear(_signals);
        state.CopyTo(State);
    }

    /// <summary>y, valid until the next step. Without an estimator it is the state, and v is empty.</summary>
    public ReadOnlySpan<double> Measure(ReadOnlySpan<double> noise)
    {
        if (_measurement is null)
        {
            return State;
        }

        _measurement.MultiplyAdd(_signals, noise, _measured);
        return _measured;
    }

    public void Step(ReadOnlySpan<double> disturbance)
    {
        double[] signals = _signals, next = _next;
        for (int i = _states; i < next.Length; i++)
        {
            next[i] = 0;
        }

        _transition.MultiplyAdd(signals, disturbance, next);
        for (int i = 0; i < next.Length; i++)
        {
            signals[i] = next[i];
        }
    }
}
