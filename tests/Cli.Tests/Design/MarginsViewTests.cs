using System.Text.Json;
using Mat = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace RiskLqr.Cli.Tests;

public sealed class MarginsViewTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_printed_controller_turns_unstable_at_the_printed_gain()
    {
        const string Motor = """
            [plant]
            sample_time = 0.1
            A = [[1, 0.1], [0, 0.9]]
            B = [[0], [0.1]]
            [cost]
            Q = [1, 0.1]
            R = [0.01]
            [disturbance]
            enters = "input"
            channels = [{ gaussian = { mean = 1, variance = 4 } }]
            memory = 0.5
            [integral]
            states = ["x1"]
            """;
        JsonElement json = _folder.Design(Motor, "--json").Succeeded().Json;
        Mat Read(string name) => Mat.Build.DenseOfRowArrays(json.At("controller." + name).Rows());
        Mat a = Mat.Build.DenseOfRowArrays([1, 0.1], [0, 0.9]), b = Mat.Build.Dense(2, 1, [0, 0.1]);
        double Radius(double gain) => (a + (gain * b * Read("D"))).Append(gain * b * Read("C"))
            .Stack(Read("B").Append(Read("A"))).Evd().EigenValues.Max(pole => pole.Magnitude);

        Assert.Equal(json.Number("spectralRadius"), Radius(1), 1e-6);
        Assert.Equal(1, Radius(json.Number("margins.0.gainUp")), 1e-8);
    }

    [Fact]
    public void The_table_sets_the_margins_beside_plain_lqrs()
    {
        string output = ToolRun.Of("design", Sample.PaperPath).Succeeded().Output;

        Assert.Matches(@"ax +this design +×0 to ×1\.81 +36° +253 ms\n +ax +plain LQR +×0 to ×3\.33 ", output);
    }

    [Fact]
    public void Margins_that_the_risk_made_thin_get_a_warning_that_says_so()
    {
        string stiff = Sample.Paper.WithoutLimits().With("Q = [1, 0.1, 2, 0.1]", "Q = [1, 0.01, 2, 0.1]");

        string error = _folder.Design(stiff.With("mu = 1", "mu = 1000")).Succeeded().Error;

        Assert.Matches("margins of ax.* are thin.*Plain LQR is stable for .*lower mu", error);
    }

    [Fact]
    public void Margins_that_a_quick_estimate_of_the_gust_made_thin_get_advice_that_widens_them()
    {
        const string Wheel = """
            plant = { sample_time = 0.1, A = 1, B = 1 }
            cost = { Q = 1, R = 0.01 }
            disturbance = { memory = 5, channels = [{ gaussian = { variance = 1 } }] }

            """;

        Assert.Contains("an [estimator] that gives the sensors' noise", _folder.Design(Wheel).Succeeded().Error);
        Assert.Empty(_folder.Design(Wheel + "estimator = { noise = 1 }").Succeeded().Error);
    }
}
