using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Design.Numerics;
using RiskLqr.Design.Solving;

namespace RiskLqr.Design;

/// <summary>
/// The model z⁺ = Az + Bu + w that a controller runs on. Its state z is the plant's x, then u(k−1) to u(k−d) for a
/// delay of d samples, then the <see cref="AddedStates"/>. With a filter, each step does ẑ = z⁻ + L(y − Cz⁻),
/// u = Kẑ + l + h and then z⁻ = Aẑ + Bu + w̄.
/// </summary>
public sealed class LoopModel
{
    internal LoopModel(DesignProblem problem)
    {
        Plant plant = problem.Plant;
        var augmented = new AugmentedPlant(problem);
        int n = plant.States, m = plant.Inputs, delayed = m * problem.InputDelay, size = augmented.States + delayed;
        StateMatrix = augmented.InLoopRows(augmented.InLoopColumns(augmented.A));
        InputMatrix = plant.InputMatrix.Resized(size, m);
        if (delayed > 0)
        {
            // The plant feels the oldest input, the others move down the line, and the new one enters at its head.
            StateMatrix.SetBlock(0, n + delayed - m, plant.InputMatrix);
            for (int i = n + m; i < n + delayed; i++)
            {
                StateMatrix[i, i - m] = 1;
            }

            InputMatrix = new Dense(size, m);
            InputMatrix.SetBlock(n, 0, Dense.Identity(m));
        }

        Mean = problem.Disturbance.Mean.Resized(size, 1);
        Covariance = augmented.InLoopRows(augmented.InLoopColumns(augmented.Covariance));
        AddedStates = augmented.Added;
        MovingStates = size - augmented.Constants;
        StateNames =
        [
            .. plant.StateNames,
            .. Enumerable.Range(0, delayed).Select(j => $"{plant.InputNames[j % m]}[k-{(j / m) + 1}]"),
            .. AddedStates.Select(state => state.Name),
        ];
        Filter = problem.Measurement is null && AddedStates.Count == 0 ? null : new KalmanFilter(augmented);
    }

    /// <summary>The length of z.</summary>
    public int States => StateMatrix.Rows;

    /// <summary>The plant's state names, then such names as ax[k-1], then those of the added states.</summary>
    public IReadOnlyList<string> StateNames { get; }

    /// <summary>The end of z: gusts, then the sensors' lags, then loads, then the sensors' biases.</summary>
    public IReadOnlyList<AddedState> AddedStates { get; }

    /// <summary>The state matrix of z.</summary>
    public Matrix<double> A => StateMatrix.ToMatrix();

    /// <summary>The input matrix of z.</summary>
    public Matrix<double> B => InputMatrix.ToMatrix();

    /// <summary>w̄, with zeros for all but the plant's own states.</summary>
    public Vector<double> DisturbanceMean => Mean.ToVector();

    /// <summary>The filter, or null when the whole state is measured exactly and no state is added.</summary>
    public KalmanFilter? Filter { get; }

    /// <summary>
    /// The length of z without loads and biases. Those are constant and have poles at 1 that no law moves, so the
    /// Riccati equation leaves them out. Cost and risk are reckoned with them at zero.
    /// </summary>
    internal int MovingStates { get; }

    internal Dense StateMatrix { get; }

    internal Dense InputMatrix { get; }

    internal Dense Mean { get; }

    /// <summary>The covariance of w.</summary>
    internal Dense Covariance { get; }
}
