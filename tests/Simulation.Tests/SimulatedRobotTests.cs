using RiskLqr.Compiler;
using RiskLqr.Design;
using RiskLqr.Shared;

namespace RiskLqr.Simulation.Tests;

public class SimulatedRobotTests
{
    [Theory]
    [InlineData(6000, 0, 5)] // fast decay
    [InlineData(0, 6000, -5)]
    [InlineData(10000, 4000, 5)] // slow decay
    [InlineData(4000, 10000, -5)]
    [InlineData(900, 0, 0)] // within the dead band
    [InlineData(10000, 10000, 0)] // braking
    public void A_bridge_drives_by_the_difference_of_its_pins_less_its_dead_band(int a, int b, double moved)
    {
        SimulatedRobot robot = Build(
            Cart.Problem(), Cart.With(new BridgeOutput("m", 25, 26, 20000) { DeadBand = 0.1 }, 0.1));
        robot.Step([a, b], []);
        Assert.Equal(moved, robot.State[0], 1e-12);
    }

    [Theory]
    [InlineData(1000, 10)] // 2000 µs of 20 ms
    [InlineData(700, -2)]
    [InlineData(0, 0)]
    public void A_pulse_drives_by_its_width_from_neutral(int duty, double moved)
    {
        SimulatedRobot robot = Build(Cart.Problem(), Cart.With(new PulseOutput("m", 25, 50, Safe: 1500), 50));
        robot.Step([duty], []);
        Assert.Equal(moved, robot.State[0], 1e-12);
    }

    [Fact]
    public void With_no_outputs_the_applied_counts_drive_it()
    {
        SimulatedRobot robot = Build(Cart.Problem(), Cart.Bare);
        robot.Step([], [Scale.For(Cart.Bare.Inputs[0].Limits).ToCounts(-3)]);
        Assert.Equal(-3, robot.State[0]);
    }

    [Fact]
    public void A_delayed_input_is_felt_once_and_that_many_steps_late()
    {
        SimulatedRobot robot = Build(Cart.Problem(delay: 2), Cart.Bare);
        double[] path = [.. new[] { 1.0, 4, 0, 0, 0 }.Select(input => PositionAfter(robot, input))];
        Assert.Equal([0, 0, 1, 5, 5], path);
    }

    [Theory]
    [InlineData(1, 2100)]
    [InlineData(500, 4095)]
    [InlineData(-500, 0)]
    public void An_adc_reads_by_its_scale_and_offset_and_saturates(double position, int counts)
    {
        var adc = new Sensor("x", SensorKind.Adc) { Pins = [34], Scale = 0.01, Offset = -20 };
        SimulatedRobot robot = Build(Cart.Problem(), Cart.Bare with { Sensors = [adc] });
        robot.Push(0, position);
        Assert.Equal(counts, robot.Readings[0]);
    }

    [Fact]
    public void A_held_robot_stays_at_zero_while_its_sensor_has_the_stated_noise()
    {
        SimulatedRobot robot = Build(Cart.Problem(Channel.Gaussian(5, 1), sensorNoise: 0.25), Cart.Bare);
        robot.Push(0, 7);
        double squares = 0;
        for (int i = 0; i < 10_000; i++)
        {
            robot.Hold();
            squares += robot.Measurements[0] * robot.Measurements[0];
        }

        Assert.Equal(0, robot.State[0]);
        Assert.Equal(0.25, squares / 10_000, 0.015);
    }

    [Theory]
    [InlineData(1.0 / 12)]
    [InlineData(0.2)]
    [InlineData(3)]
    public void A_reading_errs_by_the_stated_variance_with_its_resolution_included(double variance)
    {
        var encoder = new Sensor("x", SensorKind.Encoder) { Pins = [34, 35], Scale = 1 };
        SimulatedRobot robot = Build(
            Cart.Problem(Channel.Gaussian(0, 9), sensorNoise: variance), Cart.Bare with { Sensors = [encoder] });
        double squares = 0;
        for (int i = 0; i < 20_000; i++)
        {
            robot.Step([-robot.State[0]]);
            squares += Math.Pow(robot.Readings[0] - robot.State[0], 2);
        }

        Assert.Equal(1, squares / 20_000 / variance, 0.03);
    }

    [Fact]
    public void A_robot_that_runs_away_still_gives_readings()
    {
        SimulatedRobot robot = Build(
            new DesignProblem(new Plant(new double[,] { { 3 } }, Cart.One), Cart.One, Cart.One), Cart.Bare);
        for (int i = 0; i < 1000; i++)
        {
            robot.Step([1.0]);
        }

        Assert.Equal(int.MaxValue, robot.Readings[0]);
    }

    private static SimulatedRobot Build(DesignProblem problem, Robot robot) =>
        new(problem, robot, Cart.Gains(problem, robot), seed: 1);

    private static double PositionAfter(SimulatedRobot robot, double input)
    {
        robot.Step([input]);
        return robot.State[0];
    }
}
