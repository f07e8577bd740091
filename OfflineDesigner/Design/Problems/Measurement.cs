using System.Collections.Immutable;
using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Design.Numerics;

namespace RiskLqr.Design;

/// <summary>
/// Sensors y = Cx + v, whose noise v has mean zero and is independent from step to step. Immutable: the methods that
/// say more about a sensor return a copy. They count sensors from 0, and throw <see cref="InvalidProblemException"/>.
/// </summary>
public sealed class Measurement
{
    /// <summary>Describes the sensors of a robot that does not know its whole state exactly.</summary>
    /// <param name="c">A row for each sensor and a column for each state.</param>
    /// <param name="noise">The covariance of v, or a variance for each sensor. Positive definite.</param>
    /// <exception cref="InvalidProblemException">An argument is malformed.</exception>
    public Measurement(MatrixArgument c, MatrixArgument noise)
    {
        ArgumentNullException.ThrowIfNull(c);
        ArgumentNullException.ThrowIfNull(noise);
        OutputMatrix = c.FlatAsRow(ProblemPart.C);
        Require.AtMost(ProblemPart.C, Sensors, Plant.MaxStates, "rows");
        NoiseCovariance = Require.PositiveDefinite(
            ProblemPart.SensorNoise, noise.FlatAsDiagonal(ProblemPart.SensorNoise), Sensors, "sensor");
    }

    private Measurement(int states) =>
        (OutputMatrix, NoiseCovariance, IsExact) = (Dense.Identity(states), new Dense(states, states), true);

    private Measurement(Measurement other)
    {
        (OutputMatrix, NoiseCovariance, IsExact) = (other.OutputMatrix, other.NoiseCovariance, other.IsExact);
        (Averaging, Biases, Ignored) = (other.Averaging, other.Biases, other.Ignored);
    }

    /// <summary>The measurement matrix.</summary>
    public Matrix<double> C => OutputMatrix.ToMatrix();

    /// <summary>The covariance of the sensor noise.</summary>
    public Matrix<double> Noise => NoiseCovariance.ToMatrix();

    /// <summary>The number of sensors.</summary>
    public int Sensors => OutputMatrix.Rows;

    internal Dense OutputMatrix { get; }

    internal Dense NoiseCovariance { get; }

    /// <summary>Whether these are the sensors of <see cref="OfWholeState"/>.</summary>
    internal bool IsExact { get; }

    internal ImmutableSortedSet<int> Averaging { get; private init; } = [];

    internal ImmutableSortedDictionary<int, (double Largest, double Time)> Biases { get; private init; } =
        ImmutableSortedDictionary<int, (double, double)>.Empty;

    internal ImmutableSortedSet<int> Ignored { get; private init; } = [];

    internal int[] Used => [.. Enumerable.Range(0, Sensors).Except(Ignored)];

    internal Dense UsedRows => Selection.Of(Used, Sensors) * OutputMatrix;

    /// <summary>A sensor without noise for each state. Use it to give such a sensor a lag or a bias.</summary>
    public static Measurement OfWholeState(int states) =>
        new(Require.Within(ProblemPart.C, "The number of states", states, 1, Plant.MaxStates));

    /// <summary>
    /// Says that a sensor gives the mean of its row of Cx over the last step, and so lags by about half a step. The
    /// change in an encoder's count is such a mean of the speed.
    /// </summary>
    public Measurement WithMeanOverStep(int sensor) => new(this) { Averaging = Averaging.Add(Checked(sensor)) };

    /// <summary>
    /// Says that a sensor has an unknown bias that drifts slowly, as a gyro's does. The filter tracks it.
    /// </summary>
    /// <param name="sensor">The sensor.</param>
    /// <param name="largest">The largest size that the bias can have, in the sensor's units.</param>
    /// <param name="time">Roughly the seconds in which the filter follows a change of the bias.</param>
    public Measurement WithBias(int sensor, double largest, double time = 30) => new(this)
    {
        Biases = Biases.SetItem(
            Checked(sensor),
            (Require.Positive(ProblemPart.C, "The largest bias", largest),
                Require.Positive(ProblemPart.C, "The time in which a bias is found", time))),
    };

    /// <summary>
    /// Leaves a sensor out of the filter: its column of L is zero. It serves a sensor that is right only at rest, such
    /// as an accelerometer that gives a tilt.
    /// </summary>
    internal Measurement Ignoring(int sensor) => IsExact || Ignored.Add(Checked(sensor)).Count == Sensors
        ? throw new InvalidProblemException(ProblemPart.C, $"The filter cannot do without sensor {sensor + 1}.")
        : new(this) { Ignored = Ignored.Add(sensor) };

    /// <summary>Draws Gaussian sensor noise. Give it a stream that no disturbance sampler uses.</summary>
    internal DisturbanceSampler CreateSampler(ulong seed, ulong stream) => Disturbance
        .FromChannels(
            (NoiseCovariance.Cholesky() ?? NoiseCovariance).ToMatrix(),
            [.. Enumerable.Repeat(Channel.Gaussian(0, 1), Sensors)])
        .CreateSampler(seed, stream);

    private int Checked(int sensor) => Require.Within(ProblemPart.C, "The sensor's index", sensor, 0, Sensors - 1);
}
