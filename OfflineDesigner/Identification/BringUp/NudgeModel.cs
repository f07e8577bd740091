using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Design;
using RiskLqr.Design.Numerics;
using RiskLqr.Design.Solving;

namespace RiskLqr.Identification;

/// <summary>How a design's plant answers when one output is nudged from rest, with the law off.</summary>
internal sealed class NudgeModel
{
    // Keeps the filters below sensible for a design that states no disturbance: motors are never exact.
    private const double MotorNoiseShare = 0.1;

    private readonly DesignProblem _problem;
    private readonly LinearModel _model;
    private readonly Dense _pushes;

    /// <param name="inputsPerNudge">A column for each output: the inputs that a whole nudge of it amounts to.</param>
    public NudgeModel(DesignProblem problem, Matrix<double> inputsPerNudge)
    {
        _problem = problem;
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

    /// <summary>The same under the disturbance's mean alone, such as gravity, which nothing opposes meanwhile.</summary>
    public double[] Drift(int steps) =>
        Peaks(Motion(_problem.Disturbance.Mean.Resized(States, 1), [.. Enumerable.Repeat(1.0, steps)]));

    /// <summary>
    /// A filter that turns what the design's noise and any first state do to one sensor into white noise. A nudge is
    /// over before an unstable plant has run far, so the filter need not be stable.
    /// </summary>
    /// <param name="sensor">Its place in <see cref="Sensors"/>.</param>
    public Func<double[], IReadOnlyList<Range>, Dense> Whitener(int sensor, double resolution)
    {
        var whole = new AugmentedPlant(_problem);
        int row = Sensors[sensor], size = whole.States;
        Dense sloppy = (MotorNoiseShare * _pushes).Resized(size, Outputs), none = new(size, 0);
        Predictor predictor = Predictor.For(
            new LinearModel(whole.A, none, whole.C.Block(row, 0, 1, size), none),
            whole.Covariance + (sloppy * sloppy.Transposed()),
            [_problem.Sensors.NoiseCovariance[row, row] + (resolution * resolution / 12)],
            discount: 0.999 * Math.Exp(-1 / StepsToGrow))
            ?? throw new InvalidOperationException("A stable model has no predictor.");
        return (values, stretches) => predictor.Errors(new Experiment([], [values], stretches, 0));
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
