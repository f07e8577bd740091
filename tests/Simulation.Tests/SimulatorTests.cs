using RiskLqr.Compiler;
using RiskLqr.Design;

namespace RiskLqr.Simulation.Tests;

public class SimulatorTests
{
    private static readonly Channel Gusts = Channel.Discrete([0, 4], [0.75, 0.25]);

    [Fact]
    public void The_score_of_a_deadbeat_law_is_the_one_worked_out_by_hand()
    {
        // u = −x leaves x = w. So E x² = 4, the cost is twice that, and the risk is Var w² = 64 − 16.
        DesignProblem problem = Cart.Problem(Gusts);
        var run = new SimulatedRun(
            problem, new IdealController(problem, [new AffineLaw(new[] { -1.0 })], null), new SimulationPlan());
        new Simulator(problem, seed: 1).Run([run], 200_000);

        Assert.Equal(4, run.Penalty.Mean, 0.06);
        Assert.Equal(2 * run.Penalty.Mean, run.Cost, 1e-9);
        Assert.Equal(48, run.Risk, 0.5);
        Assert.Equal((200_000, 16), (run.Steps, run.Penalty.Max));
    }

    [Theory]
    [InlineData(0, null)]
    [InlineData(2, null)]
    [InlineData(0, 1.0)]
    [InlineData(2, 1.0)]
    public void The_firmware_and_the_law_in_doubles_reach_the_exact_figures(int delay, double? sensorNoise)
    {
        DesignProblem problem = Cart.Problem(Gusts, delay, sensorNoise);
        SteadyStateDesign design = Designer.SteadyState(problem, RiskGoal.Mu(0.1));
        SimulatedRun[] runs = FirmwareAndDoubles(problem, Cart.Bare);
        new Simulator(problem, seed: 1).Run(runs, 150_000);

        Assert.Equal(1, runs[1].Cost / design.Cost, 0.02);
        Assert.Equal(1, runs[1].Risk / design.Risk, 0.03);
        Assert.Equal(1, runs[0].Cost / runs[1].Cost, 1e-6);
        Assert.Equal(1, runs[0].Risk / runs[1].Risk, 1e-6);
    }

    [Fact]
    public void The_same_motor_limits_the_firmware_and_the_law_in_doubles()
    {
        // The bridge gives 0.8 / 0.25 = 3.2 at most, well within the input's own limit.
        Robot robot = Cart.With(new BridgeOutput("m", 25, 26, 20000) { DeadBand = 0.1, MaxDuty = 0.9 }, 0.25);
        DesignProblem problem = Cart.Problem(Gusts);
        SimulatedRun[] runs = FirmwareAndDoubles(problem, robot, new SimulationPlan { RecordedSteps = 2000 });
        new Simulator(problem, seed: 1).Run(runs, 2000);

        Assert.All(runs, run =>
        {
            Assert.Equal(-3.2, run.Samples.Min(sample => sample.Control.Inputs[0]), 1e-3);
            Assert.Equal(run.Samples.Count(sample => sample.Control.Inputs[0] < -3.199), run.SaturatedSteps);
            Assert.InRange(run.SaturatedSteps, 100, 1000);
        });
    }

    [Fact]
    public void A_seed_gives_the_same_bits_on_any_number_of_cores_and_another_seed_does_not()
    {
        Assert.Equal(Scores(seed: 7, cores: 1), Scores(seed: 7, cores: 2));
        Assert.Equal(Scores(seed: 7, cores: 1), Scores(seed: 7, cores: 16));
        Assert.NotEqual(Scores(seed: 7, cores: 1), Scores(seed: 8, cores: 1));

        static double[] Scores(ulong seed, int cores)
        {
            DesignProblem problem = Cart.Problem(Gusts, sensorNoise: 1);
            SimulatedRun[] runs = FirmwareAndDoubles(problem, Cart.Bare);
            new Simulator(problem, seed) { Cores = cores }.Run(runs, 50_000);
            return [.. runs.SelectMany(run => new[] { run.Cost, run.Risk, run.Penalty.Quantile(0.99) })];
        }
    }

    [Fact]
    public void A_seed_stands_for_the_same_noise_as_in_a_simulated_robot()
    {
        DesignProblem problem = Cart.Problem(Gusts, sensorNoise: 1);
        SimulatedRun run = FirmwareAndDoubles(problem, Cart.Bare, new SimulationPlan { RecordedSteps = 100 })[1];
        new Simulator(problem, seed: 3).Run([run], 100);

        var robot = new SimulatedRobot(problem, Cart.Bare, Cart.Gains(problem, Cart.Bare), seed: 3);
        Assert.Equal(100, run.Samples.Count);
        foreach (RunSample sample in run.Samples)
        {
            Assert.Equal(sample.Control.Measurements[0], robot.Measurements[0], 1e-12);
            robot.Step(sample.Control.Inputs);
        }
    }

    [Fact]
    public void More_steps_take_no_more_memory()
    {
        DesignProblem problem = Cart.Problem(Gusts, delay: 1, sensorNoise: 1);
        SimulatedRun[] runs = FirmwareAndDoubles(problem, Cart.Bare);
        var noise = new Noise(problem, seed: 1);
        var block = new NoiseBlock(problem);

        long before = GC.GetAllocatedBytesForCurrentThread();
        while (runs[0].Steps < 100_000)
        {
            block.Fill(noise, long.MaxValue);
            runs[0].Advance(block);
            runs[1].Advance(block);
        }

        // A histogram takes 2 KB for each power of two that it meets. One object a step would be 4.8 MB.
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 250_000);
    }

    [Fact]
    public void A_run_that_diverges_stops_and_the_others_go_on()
    {
        DesignProblem problem = Cart.Problem(Gusts);
        SimulatedRun[] runs = [.. new[] { 1.0, -1 }.Select(gain =>
            new SimulatedRun(
                problem, new IdealController(problem, [new AffineLaw(new[] { gain })], null), new SimulationPlan()))];
        new Simulator(problem, seed: 1).Run(runs, 20_000);

        // The state doubles at each step, and 1e60 is about 2²⁰⁰.
        Assert.True(runs[0].HasDiverged);
        Assert.InRange(runs[0].Steps, 190, 220);
        Assert.Equal((false, 20_000), (runs[1].HasDiverged, runs[1].Steps));
    }

    [Fact]
    public void A_state_beyond_its_limit_is_counted_apart_from_saturation()
    {
        DesignProblem problem = Cart.Problem();
        SimulatedRun[] runs = FirmwareAndDoubles(problem, Cart.Bare, new SimulationPlan { InitialState = [125] });
        new Simulator(problem, seed: 1).Run(runs, 100);

        // At 10 a step, 125, 115 and 105 lie beyond 100, and a gain of 0.618 asks for too much down to 25.
        Assert.All(runs, run => Assert.Equal((3, 11), (run.StateLimitSteps, run.SaturatedSteps)));
    }

    private static SimulatedRun[] FirmwareAndDoubles(DesignProblem problem, Robot robot, SimulationPlan? plan = null)
    {
        AffineLaw law = Designer.SteadyState(problem, RiskGoal.Mu(0.1)).Law;
        return
        [
            new SimulatedRun(
                problem, new FirmwareController(problem, robot, Cart.Gains(problem, robot)), plan ?? new()),
            new SimulatedRun(problem, new IdealController(problem, [law], new PhysicalLimits(robot)), plan ?? new()),
        ];
    }
}
