using MathNet.Numerics.LinearAlgebra;

namespace RiskLqr.Compiler.Tests;

public class LoopProofTests
{
    [Theory]
    [InlineData(0.5, 0)]
    [InlineData(0.999, 0.01)]
    [InlineData(0.9999, 0)]
    public void The_bound_on_a_filters_rounding_lies_a_little_above_the_sum_itself(double radius, double angle)
    {
        // A slow pair of poles and a fast one, in coordinates that mix them. The gain hardly sees the slow pair.
        (double sin, double cos) = Math.SinCos(angle);
        Matrix<double> modes = Sample.Rows([1, 2, 3], [-1, 1, 4], [2, 0, -3]);
        Matrix<double> poles =
            Sample.Rows([radius * cos, radius * sin, 0], [-radius * sin, radius * cos, 0], [0, 0, 0.8]);
        Matrix<double> memory = modes * poles * modes.Inverse(), k = Sample.Rows([1e-3, 0, 1]) * modes.Inverse();
        var errors = Vector<double>.Build.Dense([1, 0.01, 3]);
        double sum = 0;
        for (Vector<double> term = k.Row(0); term.L1Norm() > 1e-7; term *= memory)
        {
            sum += term.PointwiseAbs() * errors;
        }

        Assert.InRange(LoopProof.InputErrorFromEstimate(k, memory, errors)![0], sum, 1.3 * sum);
    }

    [Fact]
    public void A_filter_that_never_forgets_has_no_bound() =>
        Assert.Null(
            LoopProof.InputErrorFromEstimate(Sample.Rows([1]), Sample.Rows([1]), Vector<double>.Build.Dense(1, 1)));
}
