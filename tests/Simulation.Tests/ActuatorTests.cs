using RiskLqr.Compiler;

namespace RiskLqr.Simulation.Tests;

public class ActuatorTests
{
    [Theory]
    [InlineData(10000, 0, 5)]
    [InlineData(0, 10000, -5)]
    [InlineData(0, 0, 0)]
    [InlineData(10000, 10000, 0)]
    public void Two_direction_pins_drive_only_while_they_differ(int first, int second, double input)
    {
        var bridge = new DirectionBridgeOutput("m", 25, 26, 27, 20000) { DeadBand = 0.1 };

        Assert.Equal(input, Feel(Build(bridge, 0.1), 6000, first, second), 1e-12);
    }

    [Theory]
    [InlineData(10000, 6)]
    [InlineData(0, -6)]
    public void One_direction_pin_gives_the_sign(int level, double input) =>
        Assert.Equal(input, Feel(Build(new DirectionBridgeOutput("m", 25, 26, null, 20000), 0.1), 6000, level), 1e-12);

    [Theory]
    [InlineData(7000, 2)]
    [InlineData(0, -4)]
    public void One_way_pwm_drives_by_its_duty_from_neutral(int duty, double input)
    {
        var fan = new OneWayOutput("m", 25, 20000) { Neutral = 0.4, DeadBand = 0.1 };

        Assert.Equal(input, Feel(Build(fan, 0.1), duty), 1e-12);
    }

    [Fact]
    public void A_50_hz_servo_in_a_100_hz_loop_hears_every_second_command()
    {
        var problem = new Design.DesignProblem(
            new Design.Plant(Cart.One, Cart.One, sampleTime: 0.01), Cart.One, Cart.One);
        Robot robot = Cart.With(new PulseOutput("m", 25, 50, Safe: 1500), 2);
        var servo = new Actuators(robot, Cart.Gains(problem, robot));

        Assert.Equal([1, 1, 3, 3, 5], Enumerable.Range(751, 5).Select(duty => Math.Round(Feel(servo, duty), 9)));
    }

    private static Actuators Build(Output output, double mixer)
    {
        Robot robot = Cart.With(output, mixer);
        return new Actuators(robot, Cart.Gains(Cart.Problem(), robot));
    }

    private static double Feel(Actuators actuators, params int[] duties)
    {
        double[] inputs = [0];
        actuators.FromDuties(duties, inputs);
        return inputs[0];
    }
}
