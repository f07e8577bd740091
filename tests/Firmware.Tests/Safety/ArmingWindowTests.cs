using RiskLqr.Compiler;
using static RiskLqr.Firmware.Tests.Pendulum;

namespace RiskLqr.Firmware.Tests;

public class ArmingWindowTests
{
    private const int Second = 200;
    private const double Any = double.PositiveInfinity;

    private static readonly double[] Upright = [0.1, -0.049], Leaning = [0.1, -0.051], Fallen = [0, 1.5];
    private static readonly GainsFile Waiting = Compile(wait: 5), Plain = Compile(wait: null);

    private GainsFile _file = Waiting;
    private TestBench _bench = new(Waiting.Gains);

    private Supervisor Supervisor => _bench.Controller.Supervisor;

    [Fact]
    public void The_host_arms_only_a_robot_that_has_stayed_within_the_window()
    {
        Hold(Leaning, 4 * Second, TestEvents.Arm);
        Assert.Equal(Reasons.FarFromSetpoint, Supervisor.Blockers);

        Hold(Upright, (Second / 4) - 1, TestEvents.Arm);
        Hold(Leaning, 1, TestEvents.Arm);
        Hold(Upright, Second / 4, TestEvents.Arm);
        Assert.False(Supervisor.IsArmed);

        Hold(Upright, 1, TestEvents.Arm);
        Hold(Leaning, 1);
        Assert.Equal((ArmState.ArmedByHost, Reasons.None), (Supervisor.State, Supervisor.Conditions));
    }

    [Fact]
    public void A_stop_and_an_arming_between_the_same_two_ticks_do_not_get_round_the_window()
    {
        Hold(Upright, 4 * Second, TestEvents.Arm);
        Hold(Leaning, 1);
        Assert.True(Supervisor.IsArmed);

        _bench.Controller.Raise(SupervisorEvent.Disarm);
        Hold(Leaning, 1, TestEvents.Arm);

        Assert.Equal((ArmState.Disarmed, Reasons.FarFromSetpoint), (Supervisor.State, Supervisor.Blockers));
    }

    [Fact]
    public void Nor_does_an_arming_just_after_the_tick_in_which_the_switch_disarmed()
    {
        TurnOnWhileFallen();
        HoldUprightUntilArmed();
        Hold(Leaning, 1);

        Hold(Leaning, 1, TestEvents.Arm);

        Assert.Equal((ArmState.Disarmed, Reasons.FarFromSetpoint), (Supervisor.State, Supervisor.Blockers));
    }

    [Fact]
    public void A_switch_waits_while_a_fallen_robot_is_picked_up()
    {
        TurnOnWhileFallen();
        Hold(Leaning, Second, TestEvents.SwitchOn);
        Assert.Equal(ArmState.Disarmed, Supervisor.State);

        HoldUprightUntilArmed();

        Assert.Equal(ArmState.ArmedBySwitch, Supervisor.State);
    }

    [Fact]
    public void It_does_not_wait_unless_the_design_asks()
    {
        (_file, _bench) = (Plain, new TestBench(Plain.Gains));
        TurnOnWhileFallen();

        AssertStaysOff();
    }

    [Fact]
    public void It_does_not_wait_for_ever()
    {
        TurnOnWhileFallen();
        Hold(Leaning, 5 * Second, TestEvents.SwitchOn);

        AssertStaysOff();
    }

    [Fact]
    public void It_does_not_wait_if_it_was_on_at_boot() => AssertStaysOff();

    [Theory]
    [InlineData((int)TestEvents.Disarm)]
    [InlineData((int)TestEvents.EmergencyStop)]
    public void A_stop_ends_the_wait(int stop)
    {
        TurnOnWhileFallen();
        Hold(Leaning, 1, TestEvents.SwitchOn | (TestEvents)stop);
        Hold(Leaning, 1, TestEvents.SwitchOn | TestEvents.ClearFault);

        AssertStaysOff();
    }

    [Fact]
    public void A_robot_that_fell_is_not_armed_again_by_picking_it_up()
    {
        TurnOnWhileFallen();
        HoldUprightUntilArmed();
        Hold(Fallen, 1, TestEvents.SwitchOn);
        Hold(Fallen, 1, TestEvents.SwitchOn | TestEvents.ClearFault);

        AssertStaysOff();
    }

    private static GainsFile Compile(double? wait) => Designed(A, B, C, Limits).With(robot => robot with
    {
        Safety = new Safety { ArmSwitchPin = 25, ArmWithin = [Any, Any, 0.05, Any], ArmSwitchWait = wait },
    }).Compile().File;

    private void TurnOnWhileFallen()
    {
        Hold(Fallen, Second);
        Hold(Fallen, Second / 10, TestEvents.SwitchOn);
    }

    private void HoldUprightUntilArmed()
    {
        for (int tick = 0; tick < 4 * Second && !Supervisor.IsArmed; tick++)
        {
            Hold(Upright, 1, TestEvents.SwitchOn);
        }
    }

    private void AssertStaysOff()
    {
        HoldUprightUntilArmed();
        Assert.Equal((ArmState.Disarmed, Reasons.SwitchLeftOn), (Supervisor.State, Supervisor.Blockers));
    }

    private void Hold(double[] measurements, int ticks, TestEvents events = default) =>
        Run(_bench, _file, measurements, ticks, events);
}
