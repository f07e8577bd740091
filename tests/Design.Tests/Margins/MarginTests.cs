using Complex = System.Numerics.Complex;

namespace RiskLqr.Design.Tests;

/// <summary>Against closed forms, and against the poles of loops that are built with the error in them.</summary>
public class MarginTests
{
    private const double Nudge = 1e-4;

    // x⁺ = ax + gu with u = −kx has its pole at a − gk, and L = k / (z − a).
    [Theory]
    [InlineData(1.5, 1)]
    [InlineData(1, 0.3)]
    [InlineData(1, 1e-7)]
    [InlineData(0.9, 1.2)]
    public void A_scalar_loop_has_its_closed_forms(double a, double k)
    {
        InputMargins margins = Designer.Margins(new(new Plant(a, 1, 0.1), 1, 1), new AffineLaw(-k))[0];

        double crossover = 2 * Math.Asin(Math.Sqrt(((k * k) - ((a - 1) * (a - 1))) / (4 * a)));
        double lag = Math.PI - (Complex.FromPolarCoordinates(1, crossover) - a).Phase;
        Assert.Equal(a > 1, margins.GainDown.HasValue);
        Close(Math.Max(0, (a - 1) / k), margins.GainDown ?? 0, 1e-12);
        Close((a + 1) / k, margins.GainUp.Value, 1e-7);
        Close(double.RadiansToDegrees(lag), margins.PhaseDegrees.Value, 1e-7);
        Close(0.1 * lag / crossover, margins.DelaySeconds.Value, 1e-7);
    }

    [Fact]
    public void A_loop_whose_gain_stays_below_one_bears_any_phase_and_delay()
    {
        InputMargins margins = Designer.Margins(new(new Plant(0.5, 1), 1, 1), new AffineLaw(-0.1))[0];

        Assert.All([margins.GainDown, margins.PhaseDegrees, margins.DelaySeconds], Assert.Null);
        Assert.False(margins.IsThin);
    }

    [Fact]
    public void An_input_that_is_never_used_has_no_bound()
    {
        InputMargins margins = Margins(Baselines.Lqr(new(new Plant(0.5, 1), 0, 1)))[0];

        Assert.All([margins.GainDown, margins.GainUp, margins.PhaseDegrees, margins.DelaySeconds], Assert.Null);
    }

    // Doyle, "Guaranteed margins for LQG regulators" (1978): there are none, though LQR's own are wide.
    [Fact]
    public void A_filter_can_take_away_all_of_LQRs_margins()
    {
        var plant = Plant.FromContinuous(Rows([1, 1], [0, 1]), Rows([0], [1]), 0.001);
        Disturbance noise = Disturbance.FromChannels(plant.Discretize(Rows([1], [1])), Channel.Gaussian(0, 60));
        Mat q = 60 * Rows([1, 1], [1, 1]);

        InputMargins measured = Margins(Baselines.Lqr(new(plant, q, 1, noise)))[0];
        InputMargins filtered = Margins(Baselines.Lqr(new(plant, q, 1, noise, null, new(Rows([1, 0]), 1))))[0];

        // His gains are f = d = 2 + √(4 + 60) = 10, and the loop is unstable above the factor 1 + 1/(df).
        Assert.False(measured.IsThin);
        Assert.True(filtered.IsThin);
        Assert.Equal(1.01, filtered.GainUp.Value, 2e-4);
    }

    [Theory]
    [InlineData("dense")]
    [InlineData("filter and delay")]
    [InlineData("lightly damped")]
    [InlineData("mixed units")]
    [InlineData("sampled fast")]
    public void Margins_are_where_a_loop_with_the_error_in_it_turns_unstable(string family) =>
        Assert.All(Enumerable.Range(0, 6), seed => AssertMargins(Design(family, new Random(seed))));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void So_they_are_with_gusts_and_loads_and_with_lagging_and_biased_sensors(bool inSensors) =>
        Assert.All(Enumerable.Range(0, 5), seed => AssertMargins(WithAddedStates(inSensors, new Random(seed))));

    [Fact]
    public void The_controller_gives_the_commands_of_the_filter_and_the_law()
    {
        SteadyStateDesign design = Designer.SteadyState(
            Examples.Skewed(measurement: new(Rows([1, 0.5]), 0.1), delay: 2), RiskGoal.Mu(0.3));
        LoopModel loop = design.Problem.Loop;
        LinearController controller = Designer.Controller(design.Problem, design.Law);
        Vec predicted = Vec.Build.Dense(loop.States), z = predicted;

        foreach (Vec y in Drawn(new Random(1), 8, 1).EnumerateRows())
        {
            Vec estimate = predicted + (loop.Filter.L * (y - (loop.Filter.C * predicted)));
            Vec u = (design.Law.K * estimate) + design.Law.L + design.Law.H;
            predicted = (loop.A * estimate) + (loop.B * u) + loop.DisturbanceMean;

            Close(u, (controller.C * z) + (controller.D * y) + controller.OutputOffset, 1e-12);
            z = (controller.A * z) + (controller.B * y) + controller.StateOffset;
        }
    }

    private static IReadOnlyList<InputMargins> Margins(SteadyStateDesign design) =>
        Designer.Margins(design.Problem, design.Law);

    private static void AssertMargins(SteadyStateDesign design)
    {
        for (int input = 0; input < design.Problem.Plant.Inputs; input++)
        {
            InputMargins margins = Margins(design)[input];
            var loop = new FaultyLoop(design, input);

            double low = (margins.GainDown ?? 1e-3) * (1 + Nudge), high = margins.GainUp.Value * (1 - Nudge);
            Assert.All(Spread(0, 1), share => Assert.True(loop.IsStable(low * Math.Pow(high / low, share))));
            Assert.False(loop.IsStable(margins.GainUp.Value * (1 + Nudge)));
            Assert.False(margins.GainDown is { } down && loop.IsStable(down * (1 - Nudge)));

            double phase = double.DegreesToRadians(margins.PhaseDegrees ?? 180);
            bool Bears(double turn) => loop.IsStable(Complex.FromPolarCoordinates(1, turn));
            Assert.All(Spread(0, phase * (1 - Nudge)), turn => Assert.True(Bears(turn)));
            Assert.Equal(margins.PhaseDegrees is null, Bears(phase * (1 + Nudge)));

            double samples = margins.DelaySeconds / design.Problem.Plant.SampleTime ?? double.PositiveInfinity;
            int whole = (int)Math.Min(12, Math.Ceiling(samples) - 1);
            Assert.All(Enumerable.Range(0, whole + 1), delay => Assert.True(loop.IsStable(1, delay)));

            // With a crossover near the Nyquist frequency, the next whole sample may step over the unstable delays.
            Assert.False(samples is 1 or (> 2 and < 12) && loop.IsStable(1, whole + 1));
        }
    }

    private static IEnumerable<double> Spread(double from, double to) =>
        Enumerable.Range(0, 8).Select(i => double.Lerp(from, to, i / 7.0));

    // A motor that drives a mass through a spring, measured at the motor and at the mass.
    private static SteadyStateDesign WithAddedStates(bool inSensors, Random random)
    {
        double k = 20 + (200 * random.NextDouble());
        Mat a = Rows([0, 1, 0, 0], [-k, -1, k, 0], [0, 0, 0, 1], [k, 0, -k, -0.01]), b = Rows([0], [1], [0], [0]);
        var plant = Plant.FromContinuous(a, b, 0.02);
        Disturbance gusts = Disturbance.FromChannels(plant.Discretize(b), Channel.Gamma(1, 1)).WithMemory(0.02, 0.5);
        var sensors = new Measurement(Rows([0, 1, 0, 0], [0, 0, 1, 0]), Diagonal(1e-4, 1e-6));
        sensors = inSensors ? sensors.WithMeanOverStep(0).WithBias(0, 0.1) : random.Next(2) == 0 ? sensors : null;
        var problem = new DesignProblem(plant, Diagonal(1, 0.1, 50, 1), 0.1, gusts, null, sensors, random.Next(3));
        return Designer.SteadyState(problem.WithIntegral(["x3"]), RiskGoal.Mu(10));
    }

    private static SteadyStateDesign Design(string family, Random random)
    {
        int n = 2 * random.Next(1, 4), m = random.Next(1, 3), delay = 0;
        Mat a = Drawn(random, n, n) * Math.Sqrt(3.5 / n), b = Drawn(random, n, m), units = Identity(n);
        Mat c = family == "dense" ? null : Drawn(random, 2, n);
        double effort = Math.Pow(10, random.Next(-1, 3));
        switch (family)
        {
            case "filter and delay":
                delay = random.Next(1, 4);
                break;
            case "lightly damped":
                (a, effort) = (0 * a, 1e3 * effort);
                for (int i = 0; i < n; i += 2)
                {
                    Complex pole = Complex.FromPolarCoordinates(1 - 1e-5, 3 * random.NextDouble());
                    a.SetSubMatrix(i, i, Rows([pole.Real, pole.Imaginary], [-pole.Imaginary, pole.Real]));
                }

                break;
            case "sampled fast":
                (a, b, delay) = (Identity(n) + (0.05 * a), 0.05 * b, 1);
                break;
            case "mixed units":
                units = Mat.Build.DenseDiagonal(n, n, _ => Math.Pow(2, random.Next(-6, 7)));
                break;
        }

        Channel[] pushes = [.. Enumerable.Repeat(Channel.Gamma(1, 1), n)];
        var problem = new DesignProblem(
            new Plant(units.Solve(a * units), units.Solve(b), 0.1),
            units * units,
            effort * Identity(m),
            Disturbance.FromChannels(units.Inverse(), pushes),
            measurement: c is null ? null : new(c * units, Identity(2)),
            inputDelay: delay);
        return Designer.SteadyState(problem, RiskGoal.Mu(0.1));
    }
}
