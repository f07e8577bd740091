namespace RiskLqr.Firmware.Tests;

/// <summary>Each fault on a whole board: how soon the pins are safe, and that they stay so.</summary>
public class FaultTests
{
    [Fact]
    public void A_silent_host_stops_the_motors_one_tick_after_the_timeout()
    {
        var bench = Workbench.Armed(Workbench.Flyer);
        bench.Send(Message.KeepAlive, bench.Ticket);
        bench.SendsHeartbeats = false;

        Assert.Equal(25 + 1, bench.TicksUntilSafe());

        bench.SendsHeartbeats = true;
        AssertLatched(bench, Reasons.LinkLoss);
    }

    [Fact]
    public void A_silent_tracker_stops_the_motors_one_tick_after_the_timeout()
    {
        var bench = Workbench.Armed(Workbench.Flyer);
        bench.Send(Message.Measure, 0, 0);
        bench.SendsMeasurements = false;

        Assert.Equal(13 + 1, bench.TicksUntilSafe());

        bench.SendsMeasurements = true;
        AssertLatched(bench, Reasons.StaleSensor);
    }

    [Theory]
    [InlineData(Reasons.LinkLoss, 25 + 1)]
    [InlineData(Reasons.StaleSensor, 13 + 1)]
    internal void Missed_ticks_do_not_lengthen_a_timeout(Reasons fault, int periods)
    {
        var bench = Workbench.Armed(Workbench.Flyer);
        bench.Send(Message.KeepAlive, bench.Ticket);
        bench.Send(Message.Measure, 0, 0);
        (bench.SendsHeartbeats, bench.SendsMeasurements) = (fault != Reasons.LinkLoss, fault == Reasons.LinkLoss);
        long start = bench.Machine.Now, period = Workbench.Flyer.Gains.PeriodMicros;

        bench.Machine.Now += (3 * period) + 1;
        bench.TicksUntilSafe();

        Assert.Equal((fault, periods * period), (bench.LastFault, bench.Machine.Now - start));
    }

    [Fact]
    public void A_repeated_measurement_is_not_a_fresh_one()
    {
        var bench = Workbench.Armed(Workbench.Flyer);
        bench.SendsMeasurements = false;
        for (int tick = 0; tick < 14; tick++)
        {
            bench.Deliver(Workbench.Encode(Message.Measure, 60_000, 0, 0));
            bench.Run(1);
        }

        Assert.Equal(Reasons.StaleSensor, bench.LastFault);
    }

    [Fact]
    public void One_misread_encoder_count_is_passed_over_and_does_not_reach_the_motor()
    {
        Workbench bench = Workbench.Armed(Workbench.Cart), undisturbed = Workbench.Armed(Workbench.Cart);

        foreach (int reading in new[] { 32767, 0, 0 })
        {
            bench.Pins.Levels.Readings[0] = reading;
            bench.Run(1);
            undisturbed.Run(1);
            Assert.Equal(undisturbed.Pins.Levels.Duties, bench.Pins.Levels.Duties);
        }

        Assert.Equal(ArmState.ArmedByHost, bench.State);
    }

    [Theory]
    [InlineData(5000)]
    [InlineData(-5000)]
    [InlineData(int.MaxValue)]
    [InlineData(int.MinValue)]
    public void A_second_implausible_reading_stops_the_motor_and_names_the_sensor(int reading)
    {
        var bench = Workbench.Armed(Workbench.Cart);
        bench.Pins.Levels.Readings[0] = reading;

        Assert.Equal(2, bench.TicksUntilSafe());

        Assert.Equal(0, bench.Status(StatusField.FaultySensor));
        bench.Pins.Levels.Readings[0] = 0;
        AssertLatched(bench, Reasons.ImplausibleSensor);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_reading_one_count_beyond_the_range_that_the_proof_rests_on_is_implausible(bool isAbove)
    {
        var bench = Workbench.Armed(Workbench.Flyer);
        SensorBinding sensor = Workbench.Flyer.Gains.Wiring.Sensors[1];
        bench.SendsMeasurements = false;
        bench.Send(Message.Measure, 0, isAbove ? sensor.Max + 1 : sensor.Min - 1);

        Assert.Equal(1, bench.TicksUntilSafe());

        Assert.True(bench.LastFault.HasFlag(Reasons.ImplausibleSensor));
        Assert.Equal(1, bench.Status(StatusField.FaultySensor));
    }

    [Theory]
    [InlineData(0.9)]
    [InlineData(-0.9)]
    public void An_encoder_that_stands_still_under_a_hard_drive_is_stuck_but_one_at_rest_is_not(double goal)
    {
        var bench = Workbench.Armed(Workbench.Cart);
        bench.Run(500);
        Assert.Equal(
            Outcome.Done, bench.Request(Message.SetSetpoint, bench.Ticket, Workbench.Cart.StateCounts(0, goal), 0));

        Assert.Equal(25 + 1, bench.TicksUntilSafe());

        AssertLatched(bench, Reasons.StuckSensor);
    }

    [Fact]
    public void A_state_at_its_limit_stops_the_motor_in_that_tick()
    {
        var bench = Workbench.Armed(Workbench.Cart);
        bench.Send(Message.Subscribe, 1);
        bench.Send(Message.SetSetpoint, bench.Ticket, Workbench.Cart.StateCounts(0, 0.99), 0);
        for (int tick = 0; tick < 1000 && !bench.Pins.AreSafe; tick++)
        {
            bench.Pins.Levels.Readings[0] += 100;
            bench.Run(1);
        }

        int limit = Workbench.Cart.StateCounts(0, 1);
        Assert.Equal(
            bench.Records.Count - 1, bench.Records.FindIndex(record => record[2 + TickRecord.Signals] == limit));
        bench.Pins.Levels.Readings[0] = 9500;
        AssertLatched(bench, Reasons.StateLimit);
    }

    [Fact]
    public void The_stop_button_acts_in_the_next_tick_and_cannot_be_cleared_while_pressed()
    {
        var bench = Workbench.Armed(Workbench.Cart);
        bench.Pins.Levels.StopPressed = true;

        Assert.Equal(1, bench.TicksUntilSafe());

        bench.Send(Message.ClearFault, bench.Ticket);
        Assert.Equal(Outcome.Blocked, bench.Arm());
        bench.Run(1);
        bench.Pins.Levels.StopPressed = false;
        AssertLatched(bench, Reasons.EmergencyStop);
    }

    [Fact]
    public void An_emergency_stop_over_the_link_does_not_wait_for_a_tick()
    {
        var bench = Workbench.Armed(Workbench.Cart);

        bench.Send(Message.EmergencyStop);

        Assert.True(bench.Pins.AreSafe);
        AssertLatched(bench, Reasons.EmergencyStop);
    }

    [Fact]
    public void A_clearing_that_arrives_late_cannot_undo_an_emergency_stop_of_a_faulted_board()
    {
        var bench = Workbench.Armed(Workbench.Cart);
        bench.SendsHeartbeats = false;
        bench.TicksUntilSafe();
        int ticket = bench.Ticket;

        bench.Send(Message.EmergencyStop);

        Assert.Equal(Outcome.StaleTicket, bench.Request(Message.ClearFault, ticket));
    }

    [Fact]
    public void A_fault_forgets_the_setpoint()
    {
        var bench = Workbench.Armed(Workbench.Cart);
        int[] atOrigin = [.. bench.Pins.Levels.Duties];
        bench.Send(Message.SetSetpoint, bench.Ticket, Workbench.Cart.StateCounts(0, 0.5), 0);
        bench.Pins.Levels.StopPressed = true;
        bench.Run(1);
        bench.Pins.Levels.StopPressed = false;

        AssertLatched(bench, Reasons.EmergencyStop);

        Assert.Equal(atOrigin, bench.Pins.Levels.Duties);
    }

    [Fact]
    public void Repeated_overruns_stop_the_motor()
    {
        var bench = Workbench.Armed(Workbench.Cart);
        bench.Pins.ReadMicros = 25_000;
        bench.SendsHeartbeats = false;

        // Three are tolerated, and the fourth is one too many.
        Assert.Equal(4, bench.TicksUntilSafe());

        bench.Pins.ReadMicros = 0;
        AssertLatched(bench, Reasons.Overruns);
    }

    [Theory]
    [InlineData(1_000_000, 0)]
    [InlineData(0, 1_000_000)]
    public void A_loop_that_comes_back_from_a_stall_ends_that_tick_with_the_motor_safe(int between, int within)
    {
        var bench = Workbench.Armed(Workbench.Cart);
        bench.Machine.Now = bench.Board.Session.Pacer.Deadline + between;
        bench.Pins.ReadMicros = within;

        bench.Board.Poll();

        Assert.True(bench.Pins.AreSafe);
        bench.Pins.ReadMicros = 0;
        AssertLatched(bench, Reasons.Overruns);
    }

    [Theory]
    [InlineData(nameof(IPins.ReadSensors))]
    [InlineData(nameof(IPins.IsEmergencyStopPressed))]
    [InlineData(nameof(IPins.IsArmSwitchOn))]
    [InlineData(nameof(IPins.ToggleHeartbeat))]
    public void An_exception_in_a_driver_stops_the_motor_in_that_tick(string method)
    {
        var bench = Workbench.Armed(Workbench.Cart);
        bench.Pins.Broken = method;

        Assert.Equal(1, bench.TicksUntilSafe());

        bench.Send(Message.ClearFault, bench.Ticket);
        Assert.Equal(Outcome.Blocked, bench.Arm());
        bench.Run(1);
        bench.Pins.Broken = null;
        AssertLatched(bench, Reasons.Exception);
    }

    [Fact]
    public void If_the_duties_cannot_be_written_the_enable_pin_falls_and_the_heartbeat_ends()
    {
        var bench = Workbench.Armed(Workbench.Cart);
        int heartbeats = bench.Pins.Heartbeats;
        bench.Pins.Broken = nameof(IPins.WriteDuties);

        bench.Run(5);

        Assert.False(bench.Pins.Levels.Enable);
        Assert.Equal(heartbeats, bench.Pins.Heartbeats);
        Assert.Equal(Reasons.HardwareFailed | Reasons.FaultLatched, bench.Blockers);
    }

    [Fact]
    public void If_the_enable_pin_cannot_fall_the_duties_are_still_made_safe_and_the_heartbeat_ends()
    {
        var bench = Workbench.Armed(Workbench.Cart);
        int heartbeats = bench.Pins.Heartbeats;
        bench.Pins.Broken = nameof(IPins.SetEnable);

        bench.Send(Message.Disarm);
        bench.Run(5);

        Assert.Equal([0, 0], bench.Pins.Levels.Duties);
        Assert.Equal(heartbeats, bench.Pins.Heartbeats);
        Assert.Equal(ArmState.Faulted, bench.State);
    }

    [Fact]
    public void New_gains_do_not_clear_a_latched_fault()
    {
        var bench = Workbench.Armed(Workbench.Cart);
        bench.Send(Message.EmergencyStop);

        Assert.Equal(Outcome.Done, bench.Store(Workbench.Cart));

        AssertLatched(bench, Reasons.EmergencyStop);
    }

    /// <summary>With the cause gone, it takes a clearing and then an arming to move again.</summary>
    private static void AssertLatched(Workbench bench, Reasons fault)
    {
        Assert.Equal(fault, bench.LastFault & fault);
        for (int tick = 0; tick < Workbench.WarmUpTicks; tick++)
        {
            bench.Run(1);
            Assert.True(bench.Pins.AreSafe);
        }

        Assert.Equal(Reasons.FaultLatched, bench.Blockers);
        Assert.Equal(Outcome.Blocked, bench.Arm());
        bench.Send(Message.ClearFault, bench.Ticket);
        bench.Run(10);
        Assert.True(bench.Pins.AreSafe);
        Assert.Equal(Outcome.Done, bench.Arm());
        bench.Run(1);
        Assert.True(bench.Pins.Levels.Enable);
    }
}
