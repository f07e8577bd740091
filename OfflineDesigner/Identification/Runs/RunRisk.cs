using MathNet.Numerics.LinearAlgebra;

namespace RiskLqr.Identification;

/// <summary>The risk per step that a run really had: the mean predictive variance of x'Qc x.</summary>
internal static class RunRisk
{
    /// <summary>From the states themselves, taken from their setpoints.</summary>
    /// <param name="surprise">δ: what the past did not foretell of the step from each of the rows.</param>
    public static Estimate Measure(RecordedRun run, int[] rows, double[][] surprise, Matrix<double> qc)
    {
        double[][] next = [.. run.States.Zip(run.Setpoints, (state, setpoint) =>
            Array.ConvertAll(rows, row => state[row + 1] - (setpoint?[row] ?? 0)))];

        // With m = x⁺ − δ, E[x⁺'Qc x⁺ | now] = m'Qc m + E δ'Qc δ.
        double meanPenalty = Series.Quadratic(qc, surprise).Average();
        double[] squares = [.. Series.Quadratic(qc, next).Zip(
            Series.Quadratic(qc, Series.Difference(next, surprise)),
            (penalty, foreseen) => Math.Pow(penalty - foreseen - meanPenalty, 2))];
        return SampleFit.Of(["the risk"], [squares], CancellationToken.None).Columns[0].Mean;
    }
}
