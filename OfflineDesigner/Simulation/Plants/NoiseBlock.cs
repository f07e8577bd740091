using RiskLqr.Design;

namespace RiskLqr.Simulation;

/// <summary>Many steps of noise, drawn once for all controllers, with the part of the risk that they share.</summary>
internal sealed class NoiseBlock
{
    /// <summary>About half a megabyte, which stays in a core's cache while the controllers read it.</summary>
    private const int Numbers = 1 << 16;

    private readonly int _states;
    private readonly int _sensors;
    private readonly int _stride;
    private readonly SparseMatrix _riskWeight;
    private readonly double[] _innovation;
    private readonly double _meanPenalty;

    /// <summary>For each step: w, then Qc·δ with δ its innovation, then v, and last δ'Qc δ + tr(Qc W).</summary>
    private readonly double[] _rows;

    public NoiseBlock(DesignProblem problem)
    {
        _states = problem.Plant.States;
        _sensors = problem.Measurement?.Sensors ?? 0;
        _stride = (2 * _states) + _sensors + 1;
        _riskWeight = new SparseMatrix(problem.Qc);
        _innovation = new double[_states];
        _meanPenalty = problem.Moments.MeanPenalty;
        _rows = new double[Numbers];
    }

    public int Steps { get; private set; }

    /// <summary>Draws as many steps as there is room for, up to <paramref name="wanted"/>.</summary>
    public void Fill(Noise noise, long wanted)
    {
        int n = _states, steps = (int)Math.Min(wanted, Numbers / _stride);
        double[] innovation = _innovation;
        for (int step = 0; step < steps; step++)
        {
            Span<double> row = _rows.AsSpan(step * _stride, _stride);
            noise.NextDisturbance(row[..n]);
            noise.NextSensorNoise(row.Slice(2 * n, _sensors));
            noise.Innovation(row[..n], innovation);
            _riskWeight.Multiply(innovation, row[n..]);
            double shared = _meanPenalty;
            for (int i = 0; i < n; i++)
            {
                shared += innovation[i] * row[n + i];
            }

            row[^1] = shared;
        }

        Steps = steps;
    }

    public ReadOnlySpan<double> Disturbance(int step) => new(_rows, step * _stride, _states);

    public ReadOnlySpan<double> SensorNoise(int step) => new(_rows, (step * _stride) + (2 * _states), _sensors);

    /// <summary>
    /// How far x⁺'Qc x⁺ lies from what could be foreseen a step earlier; the risk is the mean of its square. With
    /// x⁺ = m + δ that is x⁺'Qc x⁺ − m'Qc m − tr(Qc W) = 2x⁺'Qc δ − δ'Qc δ − tr(Qc W).
    /// </summary>
    public double Surprise(int step, ReadOnlySpan<double> nextState)
    {
        double[] rows = _rows;
        int at = (step * _stride) + _states;
        double sum = 0;
        for (int i = 0; i < nextState.Length; i++)
        {
            sum += nextState[i] * rows[at + i];
        }

        return (2 * sum) - rows[at + _states + _sensors];
    }
}
