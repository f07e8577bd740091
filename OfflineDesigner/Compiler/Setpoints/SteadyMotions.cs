using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Design.Numerics;

namespace RiskLqr.Compiler;

/// <summary>
/// The states z and inputs u with which the plant follows its axes exactly. An axis moves as p⁺ = p + v + a and
/// v⁺ = v + a, and [z; u] = X₀p + X₁v + X₂a. Every signal is measured here by its own range, and time in ticks.
/// </summary>
internal sealed class SteadyMotions
{
    /// <summary>A share of a range that is only rounding.</summary>
    private const double Negligible = 1e-10;

    /// <param name="preferred">States that must be axes.</param>
    public SteadyMotions(ControlLoop loop, LoopSignals signals, int plantStates, IReadOnlyList<int> preferred)
    {
        int n = loop.FirstAddedState, m = signals.Inputs.Count;
        Signals = [.. signals.States.Take(n), .. signals.Inputs];

        // [I − A, −B][z; u] is how far the state falls back in a tick.
        Matrix<double> fall = (Matrix<double>.Build.DenseIdentity(n) - loop.A.SubMatrix(0, n, 0, n))
            .Append(-loop.B.SubMatrix(0, n, 0, m))
            .MapIndexed((i, j, value) => value * Signals[j].Span / Signals[i].Span, Zeros.Include);
        Matrix<double> evenly = Matrix<double>.Build.DenseOfDiagonalVector(1 / fall.RowNorms(2));
        Matrix<double> rests = Cleaned((evenly * fall).Svd().VT.SubMatrix(n, m, 0, n + m).Transpose());

        var chosen = new GrowingBasis();
        Axes = [.. preferred.Union(Enumerable.Range(0, plantStates)).Where(i => chosen.Add(rests.Row(i).ToDense()))];
        Matrix<double> solve = (evenly * fall).Stack(Selection.Of(Axes, n + m).ToMatrix()).PseudoInverse();
        Matrix<double> Advancing(Matrix<double> by) =>
            Cleaned(-solve.SubMatrix(0, n + m, 0, n) * evenly * by.SubMatrix(0, n, 0, Axes.Count));

        if (Axes.Count > 0)
        {
            Matrix<double> position = Cleaned(solve.SubMatrix(0, n + m, n, Axes.Count)), speed = Advancing(position);
            Terms = [position, speed, Advancing(position + speed)];
            SpeedStates = [.. Enumerable.Range(0, Axes.Count).Where(IsFree).SelectMany(SpeedStatesOf).Distinct()];
        }

        // The plant rests anywhere along a free axis with no input.
        bool IsFree(int axis) => Terms[0].Column(axis, n, m).InfinityNorm() == 0;

        // They move the axis's state the most, and are zero at rest.
        IEnumerable<int> SpeedStatesOf(int axis)
        {
            double[] shares = [.. Enumerable.Range(0, plantStates).Select(i =>
                Terms[0].Row(i).InfinityNorm() == 0 ? -fall[Axes[axis], i] * Terms[1][i, axis] : 0)];
            return Enumerable.Range(0, plantStates).Where(i => shares[i] > Math.Max(Negligible, shares.Max() / 4));
        }
    }

    /// <summary>The plant's states, the delayed inputs and the inputs.</summary>
    public IReadOnlyList<FixedSignal> Signals { get; }

    /// <summary>The states that tell the plant's resting places apart.</summary>
    public IReadOnlyList<int> Axes { get; }

    /// <summary>X₀, X₁ and X₂, with a row for each signal and a column for each axis.</summary>
    public IReadOnlyList<Matrix<double>> Terms { get; } = [];

    /// <summary>The states that are the speed of a position.</summary>
    public IReadOnlyList<int> SpeedStates { get; } = [];

    private static Matrix<double> Cleaned(Matrix<double> matrix)
    {
        Vector<double> sizes = matrix.ColumnNorms(double.PositiveInfinity);
        return matrix.MapIndexed((_, j, value) => Math.Abs(value) < Negligible * sizes[j] ? 0 : value);
    }
}
