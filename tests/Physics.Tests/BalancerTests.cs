using RiskLqr.Shared;

namespace RiskLqr.Physics.Tests;

/// <summary>The balancer example on a robot that shares no equation with its design file.</summary>
public sealed class BalancerTests
{
    private static readonly Build Light = new(Mass: 0.85), Heavy = new(Mass: 1.15);

    [Fact]
    public void Released_at_three_degrees_it_stands_for_a_minute_within_ten_centimetres()
    {
        using Rig rig = Trials.Released(Controllers.Example, Heavy);

        Assert.InRange(rig.Stand(60), 0.005, 0.1);
        Assert.True(rig.IsEnabled);
    }

    [Theory]
    [InlineData(50)]
    [InlineData(100)]
    public void It_drives_a_metre_and_back_and_then_turns(int hertz)
    {
        using Rig rig = Trials.Released(Controllers.AtRate(hertz), Light);
        foreach ((double x, double heading, double seconds) in new[] { (1, 0, 5), (0, 0, 5), (0.0, 1.5, 1.5) })
        {
            rig.MoveTo(x, heading);
            rig.Run(seconds);

            // It comes to rest no more exactly than it stands.
            Assert.Equal(x, rig.Robot.X, tolerance: 0.1);
            Assert.Equal(heading, rig.Robot.Heading, tolerance: 0.1);
        }

        Assert.True(rig.IsEnabled);
    }

    [Theory]
    [InlineData(0.6)]
    [InlineData(-0.6)]
    public void Knocked_over_it_stops_its_motors_before_it_lies_on_the_floor_and_stays_off(double impulse)
    {
        using Rig rig = Trials.Released(Controllers.Example, Heavy);
        Assert.True(rig.Shove(Trials.UsualShove, 1.5).IsStanding);
        rig.Shove(impulse, 0.025);

        double drivenUpTo = 0;
        rig.Run(1.5, () => drivenUpTo = rig.Volts.All(volts => volts is null) ? drivenUpTo : Math.Abs(rig.Robot.Tilt));

        Assert.InRange(Math.Abs(rig.Robot.Tilt), 1.3, 2);
        Assert.InRange(drivenUpTo, 0.1, 1);
        Assert.Equal(Reasons.None, rig.LastFault & ~(Reasons.StateLimit | Reasons.ImplausibleSensor));
        Assert.NotEqual(Reasons.None, rig.LastFault);
    }

    [Fact]
    public void After_a_fall_its_switch_and_a_hand_put_it_back_on_its_wheels()
    {
        using Rig rig = Trials.Released(Controllers.Example, Light);
        Assert.False(rig.Shove(0.6, 1).IsStanding);

        rig.TurnSwitch(isOn: false);
        rig.Run(1);
        rig.TurnSwitch(isOn: true);
        rig.Run(0.5);
        Assert.False(rig.IsEnabled);
        rig.PickUp();

        Assert.InRange(rig.Stand(2), 0, 0.1);
        Assert.True(rig.IsEnabled, $"{rig.Blockers}");
    }

    [Theory]
    [InlineData(12)]
    [InlineData(-12)]
    public void Held_far_from_upright_its_switch_does_not_arm_it(double degrees)
    {
        using var rig = new Rig(Controllers.Example.Gains.File, Light, degrees);

        rig.ArmAndRelease();

        Assert.False(rig.IsEnabled);
        Assert.True(rig.Blockers.HasFlag(Reasons.FarFromSetpoint));
    }

    [Fact]
    public void It_takes_a_shove_within_ten_centimetres_and_so_does_lqr_at_equal_cost()
    {
        foreach (var design in new[] { Controllers.Example, Controllers.LqrAtEqualCost() })
        {
            using Rig rig = Trials.Released(design, Light);
            rig.Stand(2);

            Shove shove = rig.Shove(Trials.UsualShove, 2);

            Assert.True(shove.IsStanding);
            Assert.InRange(shove.Travel, 0.02, 0.1);
        }
    }

    /// <summary>The rigid bodies are the yardstick, so they are held against a closed form first.</summary>
    [Fact]
    public void On_free_wheels_the_rigid_body_falls_at_the_rate_of_an_inverted_pendulum()
    {
        // Much nearer to upright, the grain of the contacts would show. Much further, the sine would.
        const double Start = 0.06, Seconds = 0.15;
        using var robot = new RigidRobot(new Build(Mass: 1) { CentreAhead = 0 }, Start);

        for (int step = 0; step < Math.Round(Seconds / RigidRobot.StepSeconds); step++)
        {
            robot.Step();
        }

        // ω² = mgl / (I + ml² − (ml)² / (m + 3 × a wheel's mass))
        const double Moment = 0.9 * 0.06;
        double rate = Math.Sqrt(Moment * 9.81 / (0.003 + (Moment * 0.06) - (Moment * Moment / 1.05)));
        Assert.Equal(rate, Math.Acosh(robot.Tilt / Start) / Seconds, tolerance: 0.02 * rate);
    }
}
