namespace RiskLqr.Design.Tests;

public class BaselineTests
{
    private static readonly DesignProblem Paper = Examples.Paper();

    [Theory]
    [InlineData(0.1)]
    [InlineData(0.99)]
    public void Leqg_is_the_limit_of_its_recursion(double share)
    {
        LeqgBaseline leqg = Baselines.Leqg(Paper, share);

        Close(share * leqg.BreakdownTheta, leqg.Theta, 1e-15);
        Close(IterateLeqg(Paper, leqg.Theta), leqg.Law.K, 1e-9);
        Close(Baselines.Lqr(Paper).InputMean, leqg.InputMean, 1e-12);
    }

    [Fact]
    public void The_recursion_breaks_down_just_past_the_breakdown() => Assert.All(Enumerable.Range(0, 12), seed =>
    {
        DesignProblem problem = seed == 0 ? Paper : Examples.Seeded(seed, 1 + (seed % 4), 1 + (seed % 2));
        double breakdown = Baselines.Leqg(problem, 0.5).BreakdownTheta;

        Assert.NotNull(IterateLeqg(problem, 0.999 * breakdown));
        Assert.Null(IterateLeqg(problem, 1.001 * breakdown));
    });

    // As θWV reaches 1 the input must cancel the state, so that V = Q + RA²/B².
    [Fact]
    public void A_scalar_breakdown_has_its_closed_form()
    {
        var problem = new DesignProblem(new Plant(1.5, 0.5), 2, 3, Disturbance.FromChannels(1, Channel.Gaussian(0, 7)));

        Close(1.0 / (7 * (2 + 27)), Baselines.Leqg(problem, 0.5).BreakdownTheta, 1e-8);
    }

    // Doubling in doubles loses most of its digits here: one input must tell eight slow, growing modes apart.
    [Fact]
    public void Leqg_of_an_ill_conditioned_plant_starts_from_plain_lqr()
    {
        var plant = new Plant(Mat.Build.DenseDiagonal(8, 8, i => 1.1 + (0.02 * i)), Mat.Build.Dense(8, 1, 1));
        var problem = new DesignProblem(
            plant, Identity(8), 1, Disturbance.FromChannels(plant.B, Channel.Gaussian(0, 1)));

        Close(Baselines.Lqr(problem).Law.K, Baselines.Leqg(problem, 1e-9).Law.K, 1e-8);

        // With W = BB', the equation is plain LQR's for R = 1 / (1 − θ), and it breaks down where θB'VB = 1.
        double theta = Baselines.Leqg(problem, 0.5).BreakdownTheta;
        Mat v = Baselines.Lqr(new DesignProblem(plant, Identity(8), 1 / (1 - theta))).V;
        Close(1, theta * v.Enumerate().Sum(), 0.01);
    }

    [Fact]
    public void Without_a_disturbance_there_is_no_leqg() =>
        Assert.Null(Baselines.Leqg(new(new Plant(1, 1), 1, 1), 0.5));

    [Fact]
    public void Scaled_lqr_is_the_lqr_of_its_scale_at_the_same_cost()
    {
        SteadyStateDesign design = Designer.SteadyState(Paper, RiskGoal.Mu(1));

        ScaledLqrBaseline scaled = Baselines.ScaledLqr(Paper, design.Cost);

        Close(design.Cost, scaled.Cost, 1e-9);
        Close(Baselines.Lqr(new(Paper.Plant, scaled.Scale * Paper.Q, Paper.R)).Law.K, scaled.Law.K, 1e-13);
        Assert.True(scaled.ReachesCost && scaled.Risk > 2 * design.Risk);
    }

    [Fact]
    public void Scaled_lqr_says_when_no_scale_costs_enough()
    {
        Assert.False(Baselines.ScaledLqr(Paper, 1e9).ReachesCost);
        Assert.Equal(1, Baselines.ScaledLqr(Paper, 0).Scale);
    }

    [Fact]
    public void Along_the_frontier_cost_rises_and_risk_falls_at_the_price_mu() =>
        Assert.All(Enumerable.Range(0, 12), seed =>
        {
            Frontier frontier = Designer.Frontier(
                seed == 0 ? Paper : Examples.Seeded(seed, 1 + (seed % 5), 1 + (seed % 3)), 12);

            IReadOnlyList<SteadyStateDesign> designs = frontier.Designs;
            Assert.Equal(12, designs.Count);
            Close(0.001, (designs[^1].Risk - frontier.RiskFloor) / (designs[0].Risk - frontier.RiskFloor), 0.02);
            Assert.All(designs.Zip(designs.Skip(1)), pair => Assert.InRange(
                (pair.Second.Cost - pair.First.Cost) / (pair.First.Risk - pair.Second.Risk),
                pair.First.Mu.Value,
                pair.Second.Mu.Value));
        });

    private static Mat IterateLeqg(DesignProblem problem, double theta)
    {
        Mat a = problem.Plant.A, b = problem.Plant.B, w = problem.Moments.W, v = problem.Q, k = null;
        for (int step = 0; step < 1000; step++)
        {
            if (Radius(theta * w * v) >= 1)
            {
                return null;
            }

            Mat inflated = v * (Identity(a.RowCount) - (theta * w * v)).Inverse();
            k = -((b.Transpose() * inflated * b) + problem.R).Solve(b.Transpose() * inflated * a);
            v = problem.Q + (a.Transpose() * inflated * (a + (b * k)));
            v = (v + v.Transpose()) / 2;
        }

        return k;
    }
}
