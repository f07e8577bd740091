using RiskLqr.Compiler;

namespace RiskLqr.Firmware.Tests;

/// <summary>The levels on the pins of drivers with one PWM input, for a cart sent as far as it can go.</summary>
public class MotorDriverGateTests
{
    [Theory]
    [InlineData(0.9, 21, 8000, 10_000, 0)]
    [InlineData(-0.9, 21, 8000, 0, 10_000)]
    [InlineData(0.9, null, 8000, 10_000)]
    [InlineData(-0.9, null, 8000, 0)]
    public void A_bridge_has_its_duty_on_one_pin_and_its_sign_on_the_others(
        double setpoint, int? reversePin, params int[] levels)
    {
        var bridge = new DirectionBridgeOutput("motor", 18, 19, reversePin, 20000) { DeadBand = 0.1, MaxDuty = 0.8 };

        AssertDrivesThenRests(bridge, setpoint, levels);
    }

    [Theory]
    [InlineData(0.9, 8000)]
    [InlineData(-0.9, 0)]
    public void One_way_pwm_gives_nothing_for_a_push_the_other_way(double setpoint, int duty) =>
        AssertDrivesThenRests(new OneWayOutput("motor", 18, 20000) { DeadBand = 0.1, MaxDuty = 0.8 }, setpoint, [duty]);

    [Fact]
    public void A_brake_that_would_be_full_speed_is_refused()
    {
        Output[] outputs =
        [
            new DirectionBridgeOutput("motor", 18, 19, null, 20000) { BrakesWhenSafe = true },
            new OneWayOutput("motor", 18, 20000) { BrakesWhenSafe = true },
        ];

        Assert.All(outputs, output => Assert.Equal(
            WiringProblem.UnsafeSafeValue, Assert.Throws<RobotException>(() => Cart(output)).Wiring));
    }

    private static void AssertDrivesThenRests(Output output, double setpoint, int[] levels)
    {
        GainsFile gains = Cart(output);
        var bench = Workbench.Armed(gains);

        bench.Send(Message.SetSetpoint, bench.Ticket, gains.StateCounts(0, setpoint), 0);
        bench.Run(1);
        Assert.Equal(levels, bench.Pins.Levels.Duties, (expected, actual) => Math.Abs(expected - actual) <= 1);

        bench.Send(Message.Disarm);
        Assert.Equal(new int[levels.Length], bench.Pins.Levels.Duties);
    }

    private static GainsFile Cart(Output output) =>
        Sample.Cart.With(robot => robot with { Outputs = [output] }).Compile().File;
}
