using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Design;

namespace RiskLqr.Compiler.Tests;

/// <summary>The firmware's arithmetic on plants that are weaker than their models, and loaded.</summary>
public class IntegralActionTests
{
    private static readonly Measurement Encoder = new(Sample.Rows([1, 0]), 4e-8);

    // A filter that is told of no disturbance has only the load to explain a push with, and takes longer.
    [Theory]
    [InlineData(false, false, 0, 1.5)]
    [InlineData(false, true, 1, 1.5)]
    [InlineData(true, true, 0, 1.5)]
    [InlineData(true, false, 1, 3)]
    public void An_axis_under_load_comes_to_its_setpoint_in_about_the_time_asked(
        bool filter, bool gusts, int delay, double seconds)
    {
        DesignProblem problem = Axis(filter ? Encoder : null, gusts, delay);
        ClosedLoop Loaded(DesignProblem each)
        {
            var axis =
                new ClosedLoop(each, [2, 2], [11]) { Truth = Plants.Axis(0.8), Load = -Plants.Axis().B.Column(0) };
            axis.Set(("x", 0.01));
            return axis;
        }

        double without = Loaded(Axis(null, gusts, delay)).Run(3)[^1].State[0] - 0.01;
        var with = Loaded(problem.WithIntegral(["x"], time: 1)).Run(10);
        double WorstFrom(int tick) => with.Skip(tick).Max(each => Math.Abs(each.State[0] - 0.01));

        Assert.True(Math.Abs(without) > 0.01);
        Assert.InRange(WorstFrom((int)(seconds / problem.Plant.SampleTime)), 0, 0.05 * WorstFrom(0));
        Assert.Equal(0.01, with[^1].State[0], 1e-6);
    }

    [Fact]
    public void A_wheel_on_a_weak_battery_reaches_its_speed()
    {
        var problem = new DesignProblem(Plants.Wheel(), 0.015625, 0.00694444);
        var wheel = new ClosedLoop(problem.WithIntegral(["speed"]), [600], [12]) { Truth = Plants.Wheel(0.8) };

        wheel.Set(("speed", 52.36));

        Assert.Equal(52.36, wheel.Run(4)[^1].State[0], 1e-4);
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public void With_more_sensors_than_inputs_any_constant_push_leaves_no_offset(bool filter, bool memory)
    {
        Plant plant = Plants.CartPole();
        var pushes = Disturbance.FromChannels(plant.B, Channel.Gamma(1, 0.2)).WithMemory(0.01, memory ? 0.5 : 0);
        Measurement sensors = filter ? new(Sample.Rows([1, 0, 0, 0], [0, 0, 1, 0]), new[] { 1e-7, 1e-6 }) : null;
        var problem = new DesignProblem(plant, new[] { 100.0, 1, 100, 1 }, 1, pushes, measurement: sensors);
        var cart = new ClosedLoop(problem.WithIntegral(["x"]), [5, 3, 0.5, 5], [20])
        {
            Truth = Plants.CartPole(0.85),
            Load = Vector<double>.Build.Dense([1e-4, 0.003, -5e-5, 0.004]),
        };

        cart.Set(("x", 0.1));
        cart.Run(30);

        Assert.Equal(0.1, cart.State[0], 1e-5);
        Assert.True(Math.Abs(cart.State[2]) > 0.01);
    }

    [Fact]
    public void However_long_the_input_was_saturated_the_recovery_is_the_same()
    {
        double Lowest(double secondsSaturated)
        {
            var problem = new DesignProblem(Plants.Wheel(), 0.015625, 0.00694444).WithIntegral(["speed"]);
            var wheel = new ClosedLoop(problem, [600], [12]) { Truth = Plants.Wheel(0.8) };
            wheel.Set(("speed", 500));
            wheel.Run(secondsSaturated);
            Assert.Equal(12, wheel.Board.Inputs[0]);
            wheel.Set(("speed", 100));
            return wheel.Run(0.5)[^1].State[0];
        }

        Assert.Equal(100, Lowest(3), 10.0);
        Assert.Equal(Lowest(3), Lowest(60), 1e-3);
    }

    [Fact]
    public void A_drive_against_friction_has_no_lag()
    {
        var axis = new ClosedLoop(Axis(Encoder, true, 1).WithIntegral(["x"]), [2, 2], [11])
        {
            Truth = Plants.Axis(0.8),
            Load = -Plants.Axis().B.Column(0),
        };

        axis.Set(("v", 0.2));
        var (state, reference) = axis.Run(6)[^1];

        Assert.Equal(reference[0], state[0], 1e-5);
    }

    [Fact]
    public void An_added_state_at_its_limit_is_no_fault_and_is_no_delayed_input()
    {
        var axis = new ClosedLoop(Axis(Encoder, true, 2).WithIntegral(["x"]), [2, 20], [11]);
        Firmware.SignalChain chain = axis.Board.Chain;
        int load = chain.FirstInput - 1, limit = axis.File.Gains.Estimator[load].Max;

        // The reading runs ahead of the prediction, which asks for a still larger load.
        chain.Signals[load] = limit;
        chain.Signals[chain.FirstReading] = axis.File.Description.Sensors[0].Scale.ToCounts(0.05);

        Assert.False(chain.Estimate());
        Assert.Equal(limit, chain.Signals[load]);
        Assert.Equal(2, axis.File.InputDelay);
        Assert.Equal([AddedStateKind.Load], axis.File.AddedStates);
    }

    [Fact]
    public void A_long_gust_beside_a_load_leaves_the_rounding_bounded_and_the_offset_zero()
    {
        // The filter can hardly tell the two apart, so it forgets over thousands of ticks.
        Plant plant = Plants.Axis();
        var gusts = Disturbance.FromChannels(plant.B, Channel.Gaussian(0, 1)).WithMemory(plant.SampleTime, 600);
        var problem = new DesignProblem(plant, new[] { 10000.0, 4 }, 1, gusts, measurement: Encoder);
        var axis = new ClosedLoop(problem.WithIntegral(["x"]), [2, 2], [11]) { Load = -plant.B.Column(0) };

        axis.Run(20);

        Assert.InRange(axis.File.Description.ErrorBounds[0], 0, 0.01);
        Assert.Equal(0, axis.State[0], 1e-5);
    }

    private static DesignProblem Axis(Measurement sensors, bool hasGusts, int delay) => new(
        Plants.Axis(),
        new[] { 10000.0, 4 },
        1,
        hasGusts ? Disturbance.FromChannels(Plants.Axis().B, Channel.Gaussian(0, 0.01)) : null,
        measurement: sensors,
        inputDelay: delay);
}
