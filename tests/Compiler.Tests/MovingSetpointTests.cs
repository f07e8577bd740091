using RiskLqr.Design;
using RiskLqr.Firmware;
using RiskLqr.Messages;
using RiskLqr.Shared;

namespace RiskLqr.Compiler.Tests;

public class MovingSetpointTests
{
    private static ClosedLoop CartPole(int delay = 0, params MoveLimit[] moves) => new(
        new DesignProblem(Plants.CartPole(), new[] { 100.0, 1, 100, 1 }, 1, inputDelay: delay),
        [5, 3, 0.5, 5],
        [20],
        moves);

    private static ClosedLoop Rover() =>
        new(new DesignProblem(Plants.Rover(), new[] { 100.0, 10, 1, 1 }, new[] { 1.0, 1 }), [20, 20, 3, 3], [6, 6]);

    private static ClosedLoop Motor() =>
        new(new DesignProblem(Plants.Motor(), 1e-3 * Sample.Rows([1, 0], [0, 1]), 0.01), [40, 20], [12]);

    [Fact]
    public void A_motor_is_given_its_speed_and_finds_its_current()
    {
        ClosedLoop motor = Motor();

        motor.Set(("speed", 15));
        motor.Run(1);

        Assert.Equal(GainsFormat.FirstVersion, motor.File.Gains.File[1]);
        Assert.Null(motor.File.Gains.Motion);
        Assert.Equal(15 * 4.190476 / 182.380952, motor.Order.States[1], 1e-5);
        Assert.Equal(15, motor.State[0], 1e-4);
        Assert.Equal(6.434, motor.Board.Inputs[0], 1e-3);
    }

    [Fact]
    public void States_that_decide_each_other_must_agree_as_typed_numbers_do()
    {
        Motor().Set(("speed", 15), ("current", 0.345));

        var refusal = Assert.Throws<ImpossibleJobException>(() => Motor().Set(("speed", 15), ("current", 0.5)));
        Assert.Contains("current=0.34465", refusal.Message);
        Assert.Contains("speed=43.5", Assert.Throws<ImpossibleJobException>(() => Motor().Set(("current", 1))).Message);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void A_speed_is_driven_with_no_lag_and_zero_stops_where_it_is(int delay)
    {
        ClosedLoop cart = CartPole(delay);

        cart.Set(("v", 0.25));
        var (state, reference) = cart.Run(10)[^1];

        Assert.Equal(GainsFormat.FirstVersion, cart.File.Gains.File[1]);
        Assert.Equal(0.25, state[1], 1e-5);
        Assert.Equal(0.25 * 9.99, reference[0], 1e-5);
        Assert.Equal(reference[0], state[0], 1e-5);

        cart.Set(("v", 0));
        cart.Run(10);
        Assert.Equal(2.5, cart.State[0], 1e-4);

        cart.Set(("x", 2.25));
        cart.Run(10);
        Assert.Equal(Message.SetSetpoint, cart.Order.Message);
        Assert.Equal(2.25, cart.State[0], 1e-4);
    }

    [Fact]
    public void A_drive_ends_before_the_limit_or_at_its_target()
    {
        ClosedLoop cart = CartPole();

        cart.Set(("v", -1));
        cart.Run(12);
        Assert.Equal(-4.5, cart.State[0], 1e-3);

        cart.Set(("x", -3), ("v", 0.5));
        Assert.Equal(-3.5, cart.Run(2.01)[^1].Reference[0], 1e-5);
        cart.Run(8);
        Assert.Equal(-3, cart.State[0], 1e-3);
    }

    [Fact]
    public void Wheel_speeds_drive_and_turn_and_an_axis_that_is_not_named_goes_on()
    {
        ClosedLoop rover = Rover();

        rover.Set(("left", 0.4), ("right", 0.6));
        rover.Run(5);
        Assert.Equal(0.5 * 5, rover.State[0], 1e-3);
        Assert.Equal(0.8 * 5, rover.State[1], 1e-3);

        rover.Set(("heading", 4));
        rover.Run(5);
        Assert.Equal(4, rover.State[1], 1e-3);
        Assert.Equal(0.5, (rover.State[2] + rover.State[3]) / 2, 1e-3);
    }

    [Theory]
    [InlineData("tilt", 0.1, "tilt follows from the other setpoints, which give tilt=0")]
    [InlineData("v", 3.5, "beyond the limits of v, which are -3 and 3")]
    public void What_the_plant_cannot_do_is_refused(string state, double value, string why) =>
        Assert.Contains(why, Assert.Throws<ImpossibleJobException>(() => CartPole().Set((state, value))).Message);

    [Fact]
    public void Speeds_that_together_ask_too_much_of_an_input_are_refused() => Assert.Contains(
        "u2=6.25", Assert.Throws<ImpossibleJobException>(() => Rover().Set(("left", 0), ("right", 2.5))).Message);

    [Fact]
    public void Limits_turn_a_step_into_a_trapezoid_that_the_plant_follows()
    {
        ClosedLoop smooth = CartPole(1, new MoveLimit(0, 0.5, 0.25)), step = CartPole(1);

        smooth.Set(("x", 2));
        step.Set(("x", 2));
        var ticks = smooth.Run(12);

        // Two seconds up to speed, two at speed, and two to stop.
        Assert.Equal(GainsFormat.LatestVersion, smooth.File.Gains.File[1]);
        Assert.Equal(0.125, ticks[100].Reference[0], 0.002);
        Assert.Equal(1, ticks[300].Reference[0], 0.003);
        Assert.Equal(0.5, ticks[300].Reference[1], 1e-6);
        Assert.InRange(ticks.FindIndex(tick => tick.Reference[0] == 2), 595, 603);
        Assert.Equal(2, smooth.State[0], 1e-5);
        Assert.InRange(ticks.Max(tick => Math.Abs(tick.State[0] - tick.Reference[0])), 0, 0.03);
        Assert.InRange(ticks.Max(tick => Math.Abs(tick.State[2])), 0, 0.05);
        Assert.True(step.Run(3).Max(tick => Math.Abs(tick.State[2])) > 0.3);
        Assert.Contains("0.5 a second", Assert.Throws<ImpossibleJobException>(() => smooth.Set(("v", 0.6))).Message);
    }

    [Fact]
    public void A_speed_state_ramps_without_lag_too()
    {
        var wheel = new ClosedLoop(
            new DesignProblem(Plants.Wheel(), 0.015, 0.007),
            [600], [12], new MoveLimit(0, 100, double.PositiveInfinity));

        wheel.Set(("speed", 300));

        Assert.Equal(200, wheel.Run(2.02)[^1].State[0], 1e-3);
    }

    [Theory]
    [InlineData(1, 0.5, "v has no setpoint of its own")]
    [InlineData(0, 4, "at 3, v reaches its limit")]
    public void Limits_that_make_no_sense_are_refused(int state, double speed, string why) =>
        Assert.Contains(why, Assert.Throws<RobotException>(() => CartPole(0, new MoveLimit(state, speed, 1))).Message);

    [Fact]
    public void Any_orders_keep_an_axis_within_its_limits_and_the_last_one_is_met_exactly()
    {
        var random = new Random(1);
        int[] signals = new int[Motion.SignalsPerAxis];
        for (int trial = 0; trial < 200; trial++)
        {
            int top = MotionAxis.FastestSpeed >> random.Next(3), shift = random.Next(9);
            var axis = new MotionAxis
            {
                Shift = shift,
                MaxSpeed = top,
                UsualSpeed = top,
                MaxAcceleration = (2 * top) >> random.Next(9),
            };
            var profile = new AxisProfile(axis, new MapRow([], 0, 0, int.MinValue, int.MaxValue));
            (int target, long position, int least, int most) = (0, 0, 0, 0);
            for (int tick = 0; tick < 200 || signals[1] != 0 || signals[2] != 0; tick++)
            {
                if (tick < 200 && tick % 40 == 0)
                {
                    target = random.Next(int.MinValue, int.MaxValue);
                    (least, most) = (Math.Min(least, target), Math.Max(most, target));
                    profile.Order(target, tick == 160 ? Motion.AsUsual : random.Next(top));
                }

                profile.Advance(signals, 0);
                Assert.True(
                    position >> shift == signals[0] && signals[0] >= least && signals[0] <= most && tick < 20_000);
                Assert.True(Math.Abs(signals[1]) <= top && Math.Abs(signals[2]) <= axis.MaxAcceleration);
                position += (long)signals[1] + signals[2];
            }

            Assert.Equal((long)target << shift, position);
        }
    }
}
