namespace RiskLqr.Design.Tests;

/// <summary>Disturbances with a memory, against the same problem with the gust written out as a state.</summary>
public class MemoryTests
{
    private const double Step = 0.1;

    private static readonly Mat A = Rows([1.1, 0.3], [-0.2, 0.8]), B = Rows([0.2], [1]), G = Rows([0.1], [0.7]);
    private static readonly Plant Unstable = new(A, B, Step);
    private static readonly Channel Spikes = Channel.Discrete([1, 11], [0.9, 0.1]);

    [Theory]
    [InlineData(false, 0)]
    [InlineData(false, 2)]
    [InlineData(true, 0)]
    [InlineData(true, 1)]
    public void The_design_and_its_baselines_are_those_of_the_plant_with_a_gust_state(bool hasSensor, int delay)
    {
        // The gust's mean of 2 is a second channel that does not vary.
        double a = Math.Exp(-Step / 0.8), fresh = Math.Sqrt(1 - (a * a));
        var byHand = new DesignProblem(
            new Plant(A.Append(a * G).Stack(Rows([0, 0, a])), B.Stack(Rows([0])), Step),
            Diagonal(2, 1, 0),
            0.7,
            Disturbance.FromChannels(
                G.Append(G).Stack(Rows([1, 0])),
                Channel.Discrete([-fresh, 9 * fresh], [0.9, 0.1]),
                Channel.Gaussian(2, 0)),
            measurement: hasSensor ? new Measurement(Rows([1, 0, 0]), 0.5) : null,
            inputDelay: delay);
        var problem = new DesignProblem(
            Unstable,
            Diagonal(2, 1),
            0.7,
            Disturbance.FromChannels(G, Spikes).WithMemory(Step, 0.8),
            measurement: hasSensor ? new Measurement(Rows([1, 0]), 0.5) : null,
            inputDelay: delay);

        Performance[] Solve(DesignProblem each) =>
        [
            Designer.SteadyState(each, RiskGoal.BudgetRatio(0.9)), Baselines.Leqg(each, 0.5),
            Baselines.ScaledLqr(each, 1.05 * Baselines.Lqr(each).Cost),
        ];

        Assert.Equal(AddedStateKind.Gust, Assert.Single(problem.Loop.AddedStates).Kind);
        foreach ((Performance expected, Performance actual) in Solve(byHand).Zip(Solve(problem)))
        {
            Close(expected.Cost, actual.Cost, 1e-7);
            Close(expected.Risk, actual.Risk, 1e-7);
            Close(expected.Law.K[0, 2], actual.Law.K[0, 2 + delay], 1e-6);
            Close(expected.Law.L + expected.Law.H, actual.Law.L + actual.Law.H, 1e-6);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(Step / 50)]
    public void A_memory_far_below_the_sample_time_is_none(double time)
    {
        Disturbance fresh = Disturbance.FromChannels(G, Spikes);
        SteadyStateDesign Solve(Disturbance wind) =>
            Designer.SteadyState(new DesignProblem(Unstable, Identity(2), 1, wind), RiskGoal.Mu(0.1));

        Assert.Null(Solve(fresh.WithMemory(Step, time)).Problem.Loop.Filter);
        Assert.Equal(Solve(fresh).Cost, Solve(fresh.WithMemory(Step, time)).Cost);
    }

    [Fact]
    public void A_long_gust_does_not_count_as_a_slow_pole_of_the_loop()
    {
        DesignProblem Problem(double time) =>
            new(Unstable, Identity(2), 1, Disturbance.FromChannels(G, Spikes).WithMemory(Step, time));

        Close(Baselines.Lqr(Problem(0)).SpectralRadius, Baselines.Lqr(Problem(300)).SpectralRadius, 1e-9);
    }

    [Fact]
    public void Draws_keep_the_mean_and_the_variance_and_forget_in_the_stated_time()
    {
        DisturbanceSampler sampler = Disturbance.FromChannels(Identity(2), Spikes, Spikes)
            .WithMemory(Step, 0.5, 0).CreateSampler(seed: 1, stream: 0);
        double[][] draws = [.. Enumerable.Range(0, 200_000).Select(_ => new double[2])];
        Array.ForEach(draws, w => sampler.Next(w));
        double Covariance(int channel, int lag) =>
            draws.Skip(lag).Zip(draws, (now, then) => (now[channel] - 2) * (then[channel] - 2)).Average();

        Assert.Equal(2, draws.Average(w => w[0]), 0.06);
        Assert.Equal(9, Covariance(0, 0), 0.3);
        Assert.Equal(9 / Math.E, Covariance(0, 5), 0.2);
        Assert.Equal(0, Covariance(1, 1), 0.1);
    }

    [Fact]
    public void An_autoregression_of_order_two_gives_an_unsteered_state_its_textbook_variance()
    {
        // x⁺ = d, and Var d = (1 − a₂) / ((1 + a₂)((1 − a₂)² − a₁²)) for residuals of ±1.
        var wind = Disturbance.FromAutoregression(1, [3], [[0.5, 0.3]], [[4, 6]]);
        var problem = new DesignProblem(new Plant(0, 1), 1, 1, wind);

        Performance idle = Designer.Evaluate(problem, new AffineLaw(Rows([0, 0, 0])));

        Close(0.7 / (1.3 * (0.49 - 0.25)), idle.StateCovariance[0, 0], 1e-12);
        Close(3, idle.StateMean[0], 1e-12);
    }

    [Fact]
    public void What_cannot_be_a_memory_is_refused()
    {
        Disturbance fresh = Disturbance.FromChannels(G, Spikes);
        var problem = new DesignProblem(Unstable, Identity(2), 1, fresh.WithMemory(Step, 1));
        static string Refusal(Func<object> work) => Assert.Throws<InvalidProblemException>(work).Message;

        Assert.Contains("zero or more", Refusal(() => fresh.WithMemory(Step, -1)));
        Assert.Contains("integral action", Refusal(() => fresh.WithMemory(Step, 1e9)));
        Assert.Contains("one for each channel", Refusal(() => fresh.WithMemory(Step, 1, 2)));
        Assert.Contains("not stable", Refusal(() => Disturbance.FromAutoregression(1, [0], [[0.5, 0.5]], [[1, 2]])));
        Assert.Contains("horizon", Refusal(() => Designer.Horizon(problem, RiskGoal.None, 5)));
    }
}
