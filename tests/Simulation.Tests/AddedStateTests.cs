using RiskLqr.Design;

namespace RiskLqr.Simulation.Tests;

/// <summary>The simulated plant knows nothing of the states that a design adds, so it checks the formulas.</summary>
public class AddedStateTests
{
    private static readonly Disturbance Gusts =
        Disturbance.FromChannels(Cart.One, Channel.Discrete([0, 4], [0.75, 0.25])).WithMemory(0.1, 0.4);

    [Theory]
    [InlineData(0, false, false, false)]
    [InlineData(1, true, false, false)]
    [InlineData(0, true, true, false)]
    [InlineData(1, true, true, true)]
    public void Gusts_with_a_memory_give_the_exact_cost_and_risk(int delay, bool isNoisy, bool lags, bool integrates)
    {
        Measurement? sensor = isNoisy ? new Measurement(Cart.One, Cart.One) : null;
        var problem = new DesignProblem(
            Cart.Problem().Plant, Cart.One, Cart.One, Gusts, null, lags ? sensor!.WithMeanOverStep(0) : sensor, delay);
        problem = integrates ? problem.WithIntegral(["x1"]) : problem;
        SteadyStateDesign design = Designer.SteadyState(problem, RiskGoal.Mu(0.1));
        var run = new SimulatedRun(problem, new IdealController(problem, [design.Law], null), new SimulationPlan());
        new Simulator(problem, seed: 1).Run([run], 200_000);

        Assert.Equal(1, run.Cost / design.Cost, 0.02);
        Assert.Equal(1, run.Risk / design.Risk, 0.03);
    }

    [Fact]
    public void A_start_away_from_zero_is_not_taken_for_a_gust()
    {
        var problem = new DesignProblem(Cart.Problem().Plant, Cart.One, Cart.One, Gusts);
        var plan = new SimulationPlan { InitialState = [5], RecordedSteps = 3 };
        var firmware = new FirmwareController(problem, Cart.Bare, Cart.Gains(problem, Cart.Bare));
        var run = new SimulatedRun(problem, firmware, plan);
        new Simulator(problem, seed: null).Run([run], 3);

        AffineLaw law = Designer.SteadyState(problem, RiskGoal.Mu(0.1)).Law;
        Assert.Equal(3, run.Samples.Count);
        Assert.All(run.Samples, sample =>
            Assert.Equal((law.K[0, 0] * sample.State[0]) + law.L[0] + law.H[0], sample.Control.Inputs[0], 1e-5));
    }
}
