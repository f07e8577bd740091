using RiskLqr.Design;
using RiskLqr.Identification;

namespace RiskLqr.Formats.Tests;

/// <summary>Plain LQR on the drone example in a sonic anemometer's record, against figures from NumPy.</summary>
public class SonicWindTests
{
    private const double NewtonsPerSpeed = 0.24;
    private const int StartUpRows = 200;

    [SkippableTheory]
    [InlineData(0, 3.2, 18.9, 3.9, 24.1)]
    [InlineData(1, 6.3, 6.2, 5.7, 5.0)]
    [InlineData(2, 5.3, 4.9, 5.2, 4.5)]
    public void Each_order_predicts_and_strays_by_the_reference_centimetres(int order, params double[] expected)
    {
        double[][] wind = LogReader.Read(Repository.OutsideData("records/sonic-wind.dat"), ["Ux", "Uy"], new()).Columns;
        wind = Array.ConvertAll(wind, column => Array.ConvertAll(column, speed => NewtonsPerSpeed * speed));
        MemoryFit fit = MemoryFit.Of(wind, [], order);
        DesignProblem drone = DesignFile.Load(Repository.PathOf("examples/drone-position.toml")).Problem;
        var gusts = Disturbance.FromAutoregression(
            drone.Disturbance.G,
            [.. fit.Channels.Select(channel => channel.Mean)],
            [.. fit.Channels.Select(channel => channel.Coefficients)],
            fit.Residuals);
        var problem = new DesignProblem(
            drone.Plant, drone.Q, drone.R, gusts, measurement: drone.Measurement, inputDelay: drone.InputDelay);
        SteadyStateDesign design = Baselines.Lqr(problem);

        // The record in its order, with sensors that have no noise. The figures leave out the start.
        LoopModel loop = problem.Loop;
        var (a, b, c, l, k) = (loop.A, loop.B, loop.Filter.C, loop.Filter.L, design.Law.K);
        var (state, prior, squares) = (0 * loop.DisturbanceMean, 0 * loop.DisturbanceMean, 0 * loop.DisturbanceMean);
        var (g, mean, offset) = (gusts.G.Resize(loop.States, 2), loop.DisturbanceMean, design.Law.H);
        for (int row = 0; row < wind[0].Length; row++)
        {
            var seen = prior + (l * (c * (state - prior)));
            var push = b * ((k * seen) + offset);
            state = (a * state) + push + (wind[0][row] * g.Column(0)) + (wind[1][row] * g.Column(1));
            prior = (a * seen) + push + mean;
            squares += row < StartUpRows ? 0 * state : state.PointwiseMultiply(state) / (wind[0].Length - StartUpRows);
        }

        double[] variances = [design.StateCovariance[0, 0], squares[0], design.StateCovariance[3, 3], squares[3]];
        Assert.Equal(
            expected, variances.Select(variance => 100 * Math.Sqrt(variance)), (x, y) => Math.Abs(x - y) < 0.1);
    }
}
