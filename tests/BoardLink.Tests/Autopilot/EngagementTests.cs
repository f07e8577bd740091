using RiskLqr.Firmware;
using RiskLqr.Shared;

namespace RiskLqr.BoardLink.Tests;

public class EngagementTests
{
    public static TheoryData<bool> IsCopter => [false, true];

    [Theory]
    [MemberData(nameof(IsCopter))]
    public void Before_it_is_engaged_it_streams_zeros_however_the_aircraft_moves(bool isCopter)
    {
        Hover hover = New(isCopter);
        hover.Velocity[0] = 2;

        hover.Run(10);

        Assert.InRange(hover.Setpoints.Count, 195, 200);
        Assert.All(hover.Setpoints, setpoint => Assert.Equal((0, 0), setpoint));
        Assert.Equal(10, hover.Messages.Count(message => message.Id == 0));
        Assert.Equal(Reasons.NotEngaged, hover.Supervisor.Blockers);
    }

    [Fact]
    public void Its_only_command_asks_for_positions_and_is_repeated_while_they_do_not_come()
    {
        Hover hover = New(isCopter: false).Engage();
        int Commands() => hover.Messages.Count(message => message.Id == 76);
        Assert.Equal(1, Commands());

        hover.Autopilot.SendsPositions = false;
        hover.Run(5);

        Assert.InRange(Commands(), 5, 6);
        Assert.All(hover.Messages, message => Assert.True(
            message.Id is 0 or 84 || (message.Id, BitConverter.ToUInt16(message.Payload, 28)) == (76, 511)));
    }

    [Theory]
    [InlineData(false, 0.3, 1.0, 1)]
    [InlineData(true, 0.3, 1.0, 1)]
    [InlineData(false, 0.04, 1.3, 0)]
    [InlineData(true, 0.45, 0.8, 2)]
    [InlineData(true, 0.4, 1.2, 2)]
    public void A_steady_push_moves_it_less_than_a_metre_and_it_comes_back(
        bool isCopter, double lag, double strength, int lateTicks)
    {
        Hover hover = new Hover(Kind(isCopter)) { Lag = lag, Strength = strength, LateTicks = lateTicks }.Engage();
        double[] place = [.. hover.Position];
        (hover.Wind[0], hover.Wind[1]) = (0.36, -0.48);

        Assert.InRange(hover.Run(15, place), 0.1, 1);
        Assert.InRange(hover.Run(30, place), 0, 0.3);
        Assert.InRange(hover.Run(10, place), 0, 0.02);
        Assert.Equal(-0.36 / strength, hover.Autopilot.Acceleration[0], 0.02);
        Assert.Equal(isCopter ? null : -15, hover.Autopilot.Height);
    }

    [Theory]
    [MemberData(nameof(IsCopter))]
    public void Engaged_on_the_move_it_returns_to_that_place_and_next_time_to_the_next(bool isCopter)
    {
        Hover hover = New(isCopter);
        for (int flight = 0; flight < 2; flight++)
        {
            (hover.Velocity[0], hover.Velocity[1]) = (2, -1);
            hover.Engage();

            // What the board took for its place was two ticks old by the end of the tick that armed it.
            double[] place = [.. hover.Position.Zip(hover.Velocity, (x, v) => x - (2 * Hover.SampleTime * v))];

            Assert.InRange(hover.Run(25, place), 0.5, 3.5);
            Assert.InRange(hover.Run(1, place), 0, 0.05);
            hover.Autopilot.Disengage();
            hover.RunUntil(() => hover.Supervisor.State == ArmState.Disarmed, 1.1);
        }
    }

    [Fact]
    public void PX4_is_given_the_height_at_which_it_was_engaged()
    {
        Hover hover = New(isCopter: false);
        hover.Velocity[2] = -1;
        double height = hover.Engage().Position[2];

        hover.Run(3);

        Assert.Equal(height, hover.Autopilot.Height.Value, 0.15);
        Assert.Equal(0, hover.Autopilot.Acceleration[2]);
    }

    [Theory]
    [InlineData(0.03)]
    [InlineData(-0.4)]
    [InlineData(1.5)]
    public void Copter_does_not_go_on_climbing_or_sinking_as_it_did_when_it_was_engaged(double speed)
    {
        Hover hover = New(isCopter: true);
        hover.Velocity[2] = speed;
        double height = hover.Engage().Position[2];

        hover.Run(60);

        Assert.Equal(height, hover.Position[2], 0.45);
        Assert.Equal(0, hover.Velocity[2], 0.01);
    }

    [Fact]
    public void Copter_is_left_its_height_while_it_keeps_it()
    {
        Hover hover = New(isCopter: true).Engage();
        hover.EstimateError[2] = 0.2;

        hover.Run(3);

        Assert.All(
            hover.Messages.Where(message => message.Id == 84),
            message => Assert.Equal(0, BitConverter.ToSingle(message.Payload, 36)));
    }

    [Fact]
    public void A_failsafe_of_PX4_ends_the_flight_though_the_board_found_nothing_wrong()
    {
        Hover hover = New(isCopter: false).Engage();
        hover.IsTransmitWireCut = true;

        // A second each for PX4's timeout, for its next heartbeat, and for one that a cut frame swallows.
        hover.RunUntil(() => !hover.Supervisor.IsArmed, 3.1);
        hover.IsTransmitWireCut = false;

        Assert.Equal(Reasons.StaleSensor | Reasons.AutopilotFailsafe, hover.Supervisor.LastFault);
        hover.Messages.Clear();
        hover.Run(8);
        Assert.Empty(hover.Setpoints);
        Assert.Equal(ArmState.Faulted, hover.Supervisor.State);
    }

    [Theory]
    [MemberData(nameof(IsCopter))]
    public void A_board_that_starts_in_flight_does_not_take_over(bool isCopter)
    {
        Hover hover = New(isCopter).Engage();
        hover.Run(0.6);
        hover.Restart();
        hover.Messages.Clear();

        hover.Run(8);

        Assert.False(hover.Supervisor.IsArmed || hover.Autopilot.IsFollowing);
        Assert.True(hover.Supervisor.Blockers.HasFlag(Reasons.SwitchLeftOn));
        Assert.All(hover.Setpoints, setpoint => Assert.Equal((0, 0), setpoint));
    }

    [Fact]
    public void Silence_is_not_a_switch_that_was_seen_off()
    {
        Hover hover = New(isCopter: true);
        hover.Autopilot.TryEngage();
        hover.Autopilot.SendsHeartbeats = false;
        hover.Run(1);
        Assert.True(hover.Supervisor.Blockers.HasFlag(Reasons.AutopilotSilent));
        hover.Autopilot.SendsHeartbeats = true;

        hover.Run(5);

        Assert.Equal(Reasons.SwitchLeftOn, hover.Supervisor.Blockers);
    }

    [Fact]
    public void A_PC_cannot_arm_it()
    {
        Hover hover = New(isCopter: false);
        hover.Run(4);

        hover.Controller.Raise(SupervisorEvent.Arm);

        Assert.False(hover.Supervisor.IsArmed);
    }

    [Fact]
    public void It_finds_an_autopilot_with_another_number_but_does_not_guess_between_two()
    {
        var hover = new Hover(AutopilotKind.Px4, system: 42);
        hover.Run(10);
        Assert.Empty(hover.Setpoints);

        hover.Autopilot.SendsOtherTraffic = false;
        hover.Restart();
        hover.Run(4);
        hover.Autopilot.SendsOtherTraffic = true;

        Assert.True(hover.Engage().Supervisor.IsArmed);
    }

    [Theory]
    [InlineData(false, "stale")]
    [InlineData(true, "stale")]
    [InlineData(false, "jump")]
    [InlineData(true, "jump")]
    [InlineData(false, "silent")]
    [InlineData(true, "silent")]
    [InlineData(false, "stop")]
    [InlineData(true, "stop")]
    public void After_a_fault_it_levels_falls_silent_and_waits_for_the_pilot(bool isCopter, string fault)
    {
        Hover hover = New(isCopter).Engage();
        hover.Wind[1] = 1;
        hover.Run(10);
        Assert.InRange(hover.Autopilot.Acceleration[1], -1.2, -0.8);

        hover.Autopilot.SendsPositions = fault != "stale";
        hover.Autopilot.SendsHeartbeats = fault != "silent";
        hover.EstimateError[0] = fault == "jump" ? 0.6 : 0;
        if (fault == "stop")
        {
            hover.Controller.Raise(SupervisorEvent.EmergencyStop);
        }

        (Reasons expected, double seconds) = fault switch
        {
            "stale" => (Reasons.StaleSensor | Reasons.NoPosition, 0.5),
            "jump" => (Reasons.ImplausibleSensor | Reasons.PositionJump, 0.1),
            "silent" => (Reasons.StaleSensor | Reasons.AutopilotSilent, 3.6),
            _ => (Reasons.EmergencyStop, 0),
        };
        hover.RunUntil(() => !hover.Supervisor.IsArmed, seconds);
        Assert.Equal(expected, hover.Supervisor.LastFault);
        Assert.Equal((0, 0), hover.Setpoints[^1]);

        // The cause goes away, but the autopilot must still get its timeout.
        (hover.Autopilot.SendsPositions, hover.Autopilot.SendsHeartbeats) = (true, true);
        hover.Messages.Clear();
        hover.RunUntil(() => !hover.Autopilot.IsFollowing, isCopter ? 3.3 : 1.3);
        Assert.InRange(hover.Setpoints.Count, 1, 3);
        hover.Run(5);
        Assert.False(hover.Supervisor.IsArmed || hover.Autopilot.IsFollowing);
        Assert.All(hover.Setpoints, setpoint => Assert.Equal((0, 0), setpoint));

        Array.Clear(hover.Velocity);
        hover.Autopilot.Disengage();
        hover.Engage();
    }

    [Fact]
    public void After_a_jump_in_height_PX4_is_not_sent_to_the_old_one()
    {
        Hover hover = New(isCopter: false).Engage();
        hover.EstimateError[2] = -8;

        hover.RunUntil(() => !hover.Supervisor.IsArmed, 0.1);

        Assert.Equal(-23, hover.Autopilot.Height);
    }

    [Fact]
    public void Speed_across_lost_positions_is_no_jump()
    {
        Hover hover = New(isCopter: false);
        hover.Velocity[0] = 4;
        hover.Engage().Autopilot.SendsPositions = false;
        hover.Run(0.3);
        hover.Autopilot.SendsPositions = true;

        hover.Run(1);

        Assert.True(hover.Supervisor.IsArmed);
    }

    [Fact]
    public void A_tick_that_keeps_failing_levels_once_and_does_not_keep_the_autopilot_waiting()
    {
        Hover hover = New(isCopter: true).Engage();
        hover.Messages.Clear();

        for (int i = 0; i < 10; i++)
        {
            hover.Controller.Raise(SupervisorEvent.Exception);
        }

        Assert.Equal([(0, 0)], hover.Setpoints);
    }

    private static AutopilotKind Kind(bool isCopter) => isCopter ? AutopilotKind.Copter : AutopilotKind.Px4;

    private static Hover New(bool isCopter) => new(Kind(isCopter));
}
