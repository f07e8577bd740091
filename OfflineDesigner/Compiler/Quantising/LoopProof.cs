using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Design;

namespace RiskLqr.Compiler;

/// <summary>The parts of the proof that concern the loop over time rather than one sum.</summary>
internal static class LoopProof
{
    private const int ExactSteps = 1024;
    private const int MaxDoublings = 60;
    private const double SmallRemainder = 1.0 / 1024;

    /// <summary>
    /// The estimate's error obeys e⁺ = Me + δ with |δ| ≤ ε, so it moves the inputs by at most Σₖ|KMᵏ|ε. Once
    /// |Mᴺ|ε ≤ ρε, the terms from N on add no more than a factor 1/(1 − ρ). Null if the error never dies away.
    /// </summary>
    public static Vector<double>? InputErrorFromEstimate(
        Matrix<double> k, Matrix<double> memory, Vector<double> stepErrors)
    {
        double Remainder(Matrix<double> power) =>
            (power.PointwiseAbs() * stepErrors).PointwiseDivide(stepErrors).Maximum();

        Matrix<double> sum = k.PointwiseAbs(), power = memory;
        for (int step = 1; step < ExactSteps && Remainder(power) > SmallRemainder; step++)
        {
            sum += (k * power).PointwiseAbs();
            power *= memory;
        }

        using IEnumerator<Matrix<double>> strides = Strides(k, memory).Skip(int.Log2(ExactSteps)).GetEnumerator();
        while (Remainder(power) > SmallRemainder && strides.MoveNext())
        {
            sum += strides.Current;
            power *= power;
        }

        return Remainder(power) <= SmallRemainder ? sum * stepErrors / (1 - Remainder(power)) : null;
    }

    /// <summary>
    /// The loop of the true plant with the file's own rounded estimator and law, over [x; x̂]. The true gusts, loads
    /// and biases are held at zero.
    /// </summary>
    public static Matrix<double> RoundedLoop(ControlLoop loop, LoopSignals signals, GainsFile file)
    {
        int n = signals.States.Count;
        int m = signals.Inputs.Count;
        Matrix<double> k = file.K;
        Matrix<double> estimator = file.Estimator;
        Matrix<double> fromState = estimator.SubMatrix(0, n, n + m, signals.Sensors.Count) * signals.C;

        // x⁺ = Ax + BKx̂, and x̂⁺ = Mx̂ + NKx̂ + LCx⁺
        Matrix<double> plant = loop.A.Append(loop.B * k);
        foreach (AddedState outside in loop.AddedStates.Where(state => state.Kind != AddedStateKind.SensorLag))
        {
            plant.ClearRow(outside.Index);
        }

        Matrix<double> fromEstimate = estimator.SubMatrix(0, n, 0, n) + (estimator.SubMatrix(0, n, n, m) * k);
        Matrix<double> estimate = (fromState * plant) + Matrix<double>.Build.Dense(n, n).Append(fromEstimate);

        // Measuring each state by its range keeps the eigenvalues accurate when the ranges lie decades apart.
        return plant.Stack(estimate)
            .MapIndexed((i, j, value) => value * signals.States[j % n].Scale.Step / signals.States[i % n].Scale.Step);
    }

    /// <summary>
    /// For N = 1, 2, 4, …, a bound on Σ|KMᵏ| over N ≤ k &lt; 2N: by Cauchy and Schwarz, the root of N times the sum of
    /// squares. Unlike |K||Mᵏ|, it stays small where a long gust and a load trade places without moving an input.
    /// </summary>
    private static IEnumerable<Matrix<double>> Strides(Matrix<double> k, Matrix<double> memory)
    {
        // For each row of K, the sum of (KMᵏ)'(KMᵏ) over k < N.
        Matrix<double>[] squares = [.. k.EnumerateRows().Select(row => row.OuterProduct(row))];
        Matrix<double> power = memory;
        for (int doublings = 0; doublings < MaxDoublings; doublings++)
        {
            Matrix<double>[] next = Array.ConvertAll(squares, sum => power.TransposeThisAndMultiply(sum * power));
            yield return Matrix<double>.Build.Dense(
                k.RowCount, k.ColumnCount, (i, j) => Math.Sqrt(Math.ScaleB(Math.Abs(next[i][j, j]), doublings)));
            squares = [.. squares.Zip(next, (first, second) => first + second)];
            power *= power;
        }
    }
}
