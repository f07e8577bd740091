using MathNet.Numerics.LinearAlgebra;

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
        Matrix<double> sum = k.PointwiseAbs();
        Matrix<double> power = memory;
        for (int round = 1; round < ExactSteps + MaxDoublings; round++)
        {
            double remainder = (power.PointwiseAbs() * stepErrors).PointwiseDivide(stepErrors).Maximum();
            if (remainder <= SmallRemainder)
            {
                return sum * stepErrors / (1 - remainder);
            }

            // A slow filter is followed in doubling strides, by |KMᵏ⁺ᴺ| ≤ |KMᵏ||Mᴺ|.
            bool isExact = round < ExactSteps;
            sum += isExact ? (k * power).PointwiseAbs() : sum * power.PointwiseAbs();
            power *= isExact ? memory : power;
        }

        return null;
    }

    /// <summary>
    /// The loop of the true plant with the file's own rounded estimator and law, over [x; x̂]. The true loads and biases
    /// are held at zero.
    /// </summary>
    public static Matrix<double> RoundedLoop(ControlLoop loop, LoopSignals signals, GainsFile file)
    {
        int n = signals.States.Count;
        int m = signals.Inputs.Count;
        Matrix<double> k = file.K;
        Matrix<double> estimator = file.Estimator;
        Matrix<double> fromState = estimator.SubMatrix(0, n, n + m, signals.Sensors.Count) * signals.C;

        // x⁺ = Ax + BKx̂, and x̂⁺ = Mx̂ + NKx̂ + LCx⁺
        Matrix<double> plant = loop.A.Append(loop.B * k).MapIndexed((i, _, value) => i < loop.MovingStates ? value : 0);
        Matrix<double> fromEstimate = estimator.SubMatrix(0, n, 0, n) + (estimator.SubMatrix(0, n, n, m) * k);
        Matrix<double> estimate = (fromState * plant) + Matrix<double>.Build.Dense(n, n).Append(fromEstimate);

        // Measuring each state by its range keeps the eigenvalues accurate when the ranges lie decades apart.
        return plant.Stack(estimate)
            .MapIndexed((i, j, value) => value * signals.States[j % n].Scale.Step / signals.States[i % n].Scale.Step);
    }
}
