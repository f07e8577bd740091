using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Design.Numerics;
using RiskLqr.Design.Solving;

namespace RiskLqr.Design;

/// <summary>
/// A plant, what its states and inputs cost, and what disturbs it. The cost per step is E[x'Qx + u'Ru]; the risk is
/// the variance of the next x'Qc x given the present. Immutable, and safe to share between threads.
/// </summary>
public sealed class DesignProblem
{
    private readonly Lazy<LoopModel> _loop;

    /// <summary>Checks and holds a problem.</summary>
    /// <param name="plant">The plant, with n states and m inputs.</param>
    /// <param name="q">The n×n state weight, symmetric and positive semidefinite.</param>
    /// <param name="r">The m×m input weight, symmetric and positive definite.</param>
    /// <param name="disturbance">The distribution of w. With none, every design is plain LQR.</param>
    /// <param name="qc">The state weight of the risk, symmetric and positive semidefinite; Q by default.</param>
    /// <param name="measurement">The sensors, if the whole state is not measured exactly.</param>
    /// <param name="inputDelay">Whole samples between computing an input and the plant's feeling it.</param>
    /// <exception cref="InvalidProblemException">An argument is malformed.</exception>
    public DesignProblem(
        Plant plant,
        MatrixArgument q,
        MatrixArgument r,
        Disturbance? disturbance = null,
        MatrixArgument? qc = null,
        Measurement? measurement = null,
        int inputDelay = 0)
    {
        ArgumentNullException.ThrowIfNull(plant);
        ArgumentNullException.ThrowIfNull(q);
        ArgumentNullException.ThrowIfNull(r);
        int n = plant.States;
        Plant = plant;
        StateWeight = Require.StateWeight(ProblemPart.Q, q.FlatAsDiagonal(ProblemPart.Q), n);
        InputWeight = Require.PositiveDefinite(ProblemPart.R, r.FlatAsDiagonal(ProblemPart.R), plant.Inputs, "input");
        RiskWeight = qc is null
            ? StateWeight
            : Require.StateWeight(ProblemPart.Qc, qc.FlatAsDiagonal(ProblemPart.Qc), n);
        Disturbance = disturbance ?? Disturbance.None(n);
        Require.Size(ProblemPart.G, Disturbance.Entry, n, Disturbance.Entry.Columns, "with a row for each state");
        Measurement = measurement;
        if (measurement is not null)
        {
            Require.Size(
                ProblemPart.C, measurement.OutputMatrix, measurement.Sensors, n, "with a column for each state");
        }

        InputDelay = Require.Within(
            ProblemPart.InputDelay, "The input delay", inputDelay, 0, (Plant.MaxStates - n) / plant.Inputs);
        Moments = Disturbance.MomentsFor(RiskWeight);
        _loop = new Lazy<LoopModel>(() => new LoopModel(this));
    }

    private DesignProblem(DesignProblem other, IntegralAction integral)
        : this(other.Plant, other.Q, other.R, other.Disturbance, other.Qc, other.Measurement, other.InputDelay) =>
        Integral = integral;

    /// <summary>The plant.</summary>
    public Plant Plant { get; }

    /// <summary>The state weight of the cost.</summary>
    public Matrix<double> Q => StateWeight.ToMatrix();

    /// <summary>The input weight of the cost.</summary>
    public Matrix<double> R => InputWeight.ToMatrix();

    /// <summary>The state weight of the risk.</summary>
    public Matrix<double> Qc => RiskWeight.ToMatrix();

    /// <summary>The distribution of w; always zero if none was given.</summary>
    public Disturbance Disturbance { get; }

    /// <summary>The disturbance's moments under <see cref="Qc"/>.</summary>
    public DisturbanceMoments Moments { get; }

    /// <summary>The sensors, or null when the whole state is measured exactly.</summary>
    public Measurement? Measurement { get; }

    /// <summary>The plant feels u(k − InputDelay) at step k.</summary>
    public int InputDelay { get; }

    /// <summary>The model that every law for this problem runs on, with its delay and its Kalman filter.</summary>
    /// <exception cref="ImpossibleDesignException">The sensors admit no stable filter.</exception>
    public LoopModel Loop => _loop.Value;

    internal Dense StateWeight { get; }

    internal Dense InputWeight { get; }

    internal Dense RiskWeight { get; }

    internal IntegralAction? Integral { get; }

    internal Measurement Sensors => Measurement ?? Measurement.OfWholeState(Plant.States);

    /// <summary>
    /// The same problem with integral action: the named states come to their setpoints whatever the steady load or
    /// the error in the model, as long as the loop is stable, the inputs suffice and the sensors measure those states.
    /// </summary>
    /// <param name="states">Names of the plant's states, at most one for each input.</param>
    /// <param name="time">
    /// Roughly the seconds in which 95 % of an offset goes. By default, as long as plain LQR takes to settle.
    /// </param>
    /// <exception cref="InvalidProblemException">An argument is malformed.</exception>
    public DesignProblem WithIntegral(IReadOnlyList<string> states, double? time = null) =>
        new(this, IntegralAction.Of(Plant, states, time));

    /// <summary>The states under integral action that no combination of the sensors gives.</summary>
    internal IReadOnlyList<string> UnmeasuredIntegralStates() =>
        Integral is null ? [] : new SteadyLoads(this, Integral).UnmeasuredStates;
}
