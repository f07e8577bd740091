using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Design;
using RiskLqr.Design.Numerics;
using RiskLqr.Design.Solving;

namespace RiskLqr.Identification;

/// <summary>How a design's plant answers when one output is nudged from rest, with the law off.</summary>
internal sealed class NudgeModel
{
    // Keeps the filter below sensible for a design that states no disturbance: motors are never exact.
    private const double MotorNoiseShare = 0.1;
    private const double OffsetVarianceRatio = 100;

    private readonly DesignProblem _problem;
    private readonly AugmentedPlant _whole;
    private readonly double[] _unrest;
    private readonly LinearModel _model;
    private readonly Dense _pushes;

    /// <param name="inputsPerNudge">A column for each output: the inputs that a whole nudge of it amounts to.</param>
    /// <param name="unrest">
    /// For each of the plant's states, how far from zero it typically is when a nudge begins.
    /// </param>
    public NudgeModel(DesignProblem problem, Matrix<double> inputsPerNudge, double[] unrest)
    {
        (_problem, _whole, _unrest) = (problem, new AugmentedPlant(problem), unrest);
        Sensors = problem.Sensors.Used;
        _model = LinearModel.Of(problem, Sensors);
        _pushes = _model.B * inputsPerNudge.ToDense();
    }

    /// <summary>The design's sensors whose answer the model gives. The others are right only at rest.</summary>
    public int[] Sensors { get; }

    public int Outputs => _pushes.Columns;

    public int States => _model.States;

    public double StepsToGrow => _model.StepsToGrow;

    /// <summary>What each of <see cref="Sensors"/> reads at each step.</summary>
    /// <param name="drive">The share of a whole nudge at each step.</param>
    public double[][] Readings(int output, double[] drive)
    {
        Dense[] readings = [.. Motion(output, drive).Select(state => _model.C * state)];
        return [.. Enumerable.Range(0, Sensors.Length).Select(i => Array.ConvertAll(readings, y => y[i, 0]))];
    }

    /// <summary>How far from zero each of the plant's states gets.</summary>
    public double[] Excursions(int output, double[] drive) => Peaks(Motion(output, drive));

    /// <summary>
    /// The same under the disturbance's mean alone, such as gravity, which nothing opposes meanwhile.
    /// </summary>
    public double[] Drift(int steps) =>
        Peaks(Motion(_problem.Disturbance.Mean.Resized(States, 1), [.. Enumerable.Repeat(1.0, steps)]));

    /// <summary>
    /// Turns what the design's noise, an offset and a start that is only nearly at rest do to one sensor into white
    /// noise of that sensor's size. These are the innovations of a Kalman filter, whose gain changes from step to step.
    /// </summary>
    /// <param name="sensor">Its place in <see cref="Sensors"/>.</param>
    /// <param name="series">A row for each step, and a column for each series of readings to whiten.</param>
    /// <param name="isKnown">For each step, whether there is a reading. The other rows come out as zeros.</param>
    public Dense Whitened(int sensor, double resolution, Dense series, bool[] isKnown)
    {
        int row = Sensors[sensor], size = _whole.States + 1;
        double noise = _problem.Sensors.NoiseCovariance[row, row] + (resolution * resolution / 12);
        Dense a = _whole.A.Resized(size, size), c = _whole.C.Block(row, 0, 1, size - 1).Resized(1, size);
        Dense sloppy = (MotorNoiseShare * _pushes).Resized(size, Outputs);
        Dense drive = _whole.Covariance.Resized(size, size) + (sloppy * sloppy.Transposed());
        Dense error = Dense.Diagonal(
            [.. _unrest.Concat(_whole.Added.Select(state => state.Size / 4)).Select(spread => spread * spread), 0]);

        // The last state is the offset. It starts at the first reading, and is far less certain than all else.
        (a[size - 1, size - 1], c[0, size - 1]) = (1, 1);
        error[size - 1, size - 1] = OffsetVarianceRatio * (error.MappedBy(c)[0, 0] + noise);
        Dense state = new(size, series.Columns), whitened = new(series.Rows, series.Columns);
        state.SetBlock(size - 1, 0, series.Block(Array.IndexOf(isKnown, true), 0, 1, series.Columns));
        for (int step = 0; step < series.Rows; step++)
        {
            if (isKnown[step])
            {
                double variance = error.MappedBy(c)[0, 0] + noise;
                Dense innovation = series.Block(step, 0, 1, series.Columns) - (c * state);
                Dense gain = 1 / variance * error * c.Transposed();
                whitened.SetBlock(step, 0, Math.Sqrt(noise / variance) * innovation);
                state += gain * innovation;
                error = error.MappedBy(Dense.Identity(size) - (gain * c)) + (noise * gain * gain.Transposed());
            }

            (state, error) = (a * state, error.MappedBy(a) + drive);
        }

        return whitened;
    }

    private double[] Peaks(List<Dense> motion) =>
        [.. Enumerable.Range(0, _problem.Plant.States).Select(i => motion.Max(state => Math.Abs(state[i, 0])))];

    private List<Dense> Motion(int output, double[] drive) => Motion(
        _pushes.Block(0, output, States, 1), [.. new double[_problem.InputDelay].Concat(drive).Take(drive.Length)]);

    private List<Dense> Motion(Dense push, double[] drive)
    {
        List<Dense> states = [new Dense(States, 1)];
        foreach (double share in drive.SkipLast(1))
        {
            states.Add((_model.A * states[^1]).Plus(share, push));
        }

        return states;
    }
}
