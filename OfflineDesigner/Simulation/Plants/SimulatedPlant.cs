using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Design;
using RiskLqr.Design.Numerics;

namespace RiskLqr.Simulation;

/// <summary>
/// The true plant x⁺ = Ax + Bu + w in physical units, with its input delay. The caller brings w. It knows nothing of
/// the model that a controller runs on, so no controller need exist for it.
/// </summary>
internal sealed class SimulatedPlant
{
    private readonly int _states;
    private readonly SparseMatrix _transition;
    private readonly SparseMatrix? _measurement;
    private readonly double[] _measured;

    /// <summary>What the state before the last step adds to a sensor that gives a mean over that step.</summary>
    private readonly SparseMatrix? _lag;
    private readonly double[] _lagged;

    /// <summary>The state, then the inputs on their way to the plant with the oldest first, then the newest.</summary>
    private readonly double[] _signals;
    private readonly double[] _next;
    private readonly int _inputs;

    public SimulatedPlant(DesignProblem truth)
    {
        Plant plant = truth.Plant;
        (_states, _inputs) = (plant.States, plant.Inputs);
        _transition = new SparseMatrix(plant.A.Append(plant.B));
        if (truth.Measurement is { } sensors)
        {
            Matrix<double> now = sensors.C;
            if (!sensors.Averaging.IsEmpty)
            {
                // The mean over a step is c(Mx⁺ + (I − M)x).
                Matrix<double> weighted = sensors.C * plant.WeightOfStepEnd().ToMatrix();
                sensors.Averaging.ToList().ForEach(sensor => now.SetRow(sensor, weighted.Row(sensor)));
                _lag = new SparseMatrix(sensors.C - now);
            }

            _measurement = new SparseMatrix(now);
        }

        _measured = new double[truth.Measurement?.Sensors ?? 0];
        _lagged = new double[_measured.Length];
        _signals = new double[_states + (_inputs * (truth.InputDelay + 1))];
        _next = new double[_states];
    }

    public Span<double> State => new(_signals, 0, _states);

    /// <summary>The u that the next step will take.</summary>
    public Span<double> Inputs => new(_signals, _signals.Length - _inputs, _inputs);

    /// <summary>Starts again from a state, or from zero if that is empty, with no input on its way.</summary>
    public void Reset(ReadOnlySpan<double> state)
    {
        Array.Clear(_signals);
        state.CopyTo(State);
        _lag?.Multiply(_signals, _lagged);
    }

    /// <summary>Cx, without noise and valid until the next step. Without an estimator it is the state.</summary>
    public ReadOnlySpan<double> Measure()
    {
        if (_measurement is null)
        {
            return State;
        }

        _measurement.MultiplyAdd(_signals, _lagged, _measured);
        return _measured;
    }

    /// <summary>The matrix that takes a plant and a controller, joined with no limits, a step further.</summary>
    public static Matrix<double> LoopOf(DesignProblem truth, LinearController controller)
    {
        var plant = new SimulatedPlant(truth);
        (Matrix<double> a, Matrix<double> b, Matrix<double> c, Matrix<double> d) =
            (controller.A, controller.B, controller.C, controller.D);
        int own = plant._signals.Length - plant._inputs, lagged = plant._lag is null ? 0 : plant._lagged.Length;

        // Each column is one step from a unit vector, so the plant is the very one that is simulated.
        return Matrix<double>.Build.DenseOfColumnArrays(
            Matrix<double>.Build.DenseIdentity(own + lagged + a.RowCount).ToColumnArrays().Select(start =>
            {
                start.AsSpan(0, own).CopyTo(plant._signals);
                start.AsSpan(own, lagged).CopyTo(plant._lagged);
                Vector<double> z = Vector<double>.Build.Dense(start[(own + lagged)..]);
                Vector<double> y = Vector<double>.Build.Dense(plant.Measure().ToArray());
                ((c * z) + (d * y)).ToArray().CopyTo(plant.Inputs);
                plant.Step(new double[plant._states]);
                return (double[])[.. plant._signals[..own], .. plant._lagged[..lagged], .. (a * z) + (b * y)];
            }));
    }

    public void Step(ReadOnlySpan<double> disturbance)
    {
        double[] signals = _signals, next = _next;
        _lag?.Multiply(signals, _lagged);
        _transition.MultiplyAdd(signals, disturbance, next);
        for (int i = 0; i < next.Length; i++)
        {
            signals[i] = next[i];
        }

        for (int i = _states + _inputs; i < signals.Length; i++)
        {
            signals[i - _inputs] = signals[i];
        }
    }
}
