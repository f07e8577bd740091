namespace RiskLqr.Design.Tests;

/// <summary>Integral action and sensors' biases and lags, whose filter is not the optimal one.</summary>
public class ConstantStateTests
{
    private static readonly Measurement Positions = new(Rows([1, 0, 0, 0], [0, 0, 1, 0]), Diagonal(4, 1));
    private static readonly Plant Cart =
        Plant.FromContinuous(Rows([0, 1], [0, -4]), Rows([0], [6]), 0.02, ["x", "v"]);

    [Fact]
    public void Cost_and_risk_are_the_sums_over_the_whole_loops_impulse_responses()
    {
        DesignProblem problem = Examples.Paper(Positions, delay: 1).WithIntegral(["x"], time: 6);
        SteadyStateDesign design = Designer.SteadyState(problem, RiskGoal.Mu(0.01));
        LoopModel loop = problem.Loop;
        (Mat a, Mat b, Mat c, Mat l, Mat k) = (loop.A, loop.B, loop.Filter.C, loop.Filter.L, design.Law.K);
        Mat p = 4 * problem.Qc * problem.Moments.W * problem.Qc;
        Vec mean = design.StateMean, none = Column(0, 0);
        double cost = (mean * problem.Q * mean) + (design.InputMean * design.InputMean);
        double risk = (mean * p * mean) + (4 * mean * problem.Qc * problem.Moments.M3) + problem.Moments.M4;

        // One standard deviation of each gust and of each sensor's noise.
        Vec Push(int input, double variance) =>
            Column([.. Math.Sqrt(variance) * problem.Plant.B.Column(input), .. new double[loop.States - 4]]);
        foreach ((Vec start, Vec glitch) in new[]
            { (Push(0, 436), none), (Push(1, 5), none), (Push(0, 0), Column(2, 0)), (Push(0, 0), Column(0, 1)) })
        {
            (Vec z, Vec prior) = (start, 0 * start);
            for (int step = 0; step < 300; step++)
            {
                Vec seen = prior + (l * ((c * (z - prior)) + (step == 0 ? glitch : none))), u = k * seen;
                cost += (z.SubVector(0, 4) * problem.Q * z.SubVector(0, 4)) + (u * u);
                (z, prior) = ((a * z) + (b * u), (a * seen) + (b * u));
                risk += z.SubVector(0, 4) * p * z.SubVector(0, 4);
            }
        }

        Assert.Equal(0, mean[0], 1e-9);
        Close(cost, design.Cost, 1e-9);
        Close(risk, design.Risk, 1e-9);
    }

    [Fact]
    public void Several_budgets_are_met_and_every_baseline_holds_the_named_states()
    {
        DesignProblem problem = Examples.Paper(Positions).WithIntegral(["x", "y"]);

        SteadyStateDesign design = Designer.SteadyState(problem, RiskGoal.Budgets(
            RiskBudget.Ratio("x", 0.6, Diagonal(1, 0, 0, 0)), RiskBudget.Ratio("y", 0.9, Diagonal(0, 0, 1, 0))));

        Optimality.Holds(design.Budgets);
        foreach (Performance each in new Performance[]
            { design, Baselines.Leqg(problem, 0.5), Baselines.ScaledLqr(problem, design.Cost) })
        {
            Assert.Equal(0, each.StateMean.InfinityNorm(), 1e-9);
            Close(-Identity(2), each.Law.K.SubMatrix(0, 2, 4, 2), 1e-9);
        }
    }

    [Fact]
    public void The_mean_speed_over_a_step_is_the_change_of_the_angle()
    {
        var wheel = new DesignProblem(
            Plant.FromContinuous(-4, 6, 0.02), 1, 1, measurement: Measurement.OfWholeState(1).WithMeanOverStep(0));
        LoopModel loop = wheel.Loop;

        Vec reading = loop.Filter.C * ((loop.A * Column(3, 0)) + (loop.B * Column(-7)));

        Close(((Cart.A * Column(0, 3)) + (Cart.B * Column(-7)))[0] / 0.02, reading[0], 1e-12);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_bias_is_found_in_about_the_time_that_was_asked_for(bool isExact)
    {
        Measurement sensors =
            isExact ? Measurement.OfWholeState(2) : new Measurement(Identity(2), Diagonal(1e-6, 1e-4));
        LoopModel loop = CartWith(sensors.WithBias(1, largest: 1, time: 4)).Loop;
        (Mat a, Mat c, Mat l) = (loop.A, loop.Filter.C, loop.Filter.L);
        Vec estimate = Column(0, 0, 0);

        for (int step = 0; step < 200; step++)
        {
            estimate = (a * estimate) + (l * (Column(0, 1) - (c * a * estimate)));
        }

        Assert.Equal(0.95, estimate[2], 0.02);
        Assert.Equal(0, estimate[1], 0.06);
    }

    [Fact]
    public void What_cannot_be_found_or_held_is_refused_by_name()
    {
        var position = new Measurement(Rows([1, 0]), 1e-6);
        static string Refusal(Func<object> work) => Assert.ThrowsAny<Exception>(work).Message;

        Assert.Contains("x, bias of y1", Refusal(() => CartWith(position.WithBias(0, 1)).Loop));
        Assert.Contains("position for a speed: x", Refusal(() => CartWith(position).WithIntegral(["v"]).Loop));
        Assert.Contains("needs an input", Refusal(() => CartWith(position).WithIntegral(["x", "v"])));
        Assert.Contains("no state \"y\"", Refusal(() => CartWith(position).WithIntegral(["y"])));
        Assert.Contains("from 0.02", Refusal(() => CartWith(position).WithIntegral(["x"], 0.001)));
    }

    private static DesignProblem CartWith(Measurement sensors) => new(
        Cart, Identity(2), 1, Disturbance.FromChannels(Cart.B, Channel.Gaussian(0, 0.01)), measurement: sensors);
}
