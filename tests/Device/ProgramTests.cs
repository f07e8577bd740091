using System;
using nanoFramework.TestFramework;
using RiskLqr.Device.Doubles;
using RiskLqr.Device.Recordings;
using RiskLqr.Shared;
using static RiskLqr.Device.Doubles.SampleRobot;

namespace RiskLqr.Device;

/// <summary>Program.cs, the core and the real drivers together, with the wiring of <see cref="SampleGains"/>.</summary>
[TestClass]
internal static class ProgramTests
{
    [TestMethod]
    public static void An_empty_board_answers_and_drives_no_pin()
    {
        foreach (string target in new[] { SimulatedChip.Classic, SimulatedChip.S3 })
        {
            using var program = new RunningProgram(new SimulatedChip(target));

            Assert.AreEqual((int)(program.Chip.IsS3 ? Chip.Esp32S3 : Chip.Esp32), program.Status(StatusField.Chip));
            Assert.AreEqual((int)Reasons.NoGains, program.Status(StatusField.Blockers));
            Assert.AreEqual(Frame.BaudRate, program.Chip.Uart.BaudRate);
            Assert.AreEqual(0, program.Chip.DrivenPins);
            Assert.IsTrue(program.Chip.Pin(program.Chip.IsS3 ? 18 : 13).IsPulledUp, "An unplugged link would float.");
        }
    }

    [TestMethod]
    public static void Stored_gains_boot_disarmed_with_a_heartbeat_on_every_tick()
    {
        using RunningProgram program = Boot(SampleGains.File(-3));
        int edges = program.Chip.Pin(Heartbeat).Edges;

        program.RunFor(50 * TickMilliseconds);

        Assert.AreEqual(edges + 50, program.Chip.Pin(Heartbeat).Edges);
        Assert.IsTrue(program.Chip.Pwm.PeakOn(Forward) == 0 && program.Chip.Pin(Enable).Edges == 0);
    }

    [TestMethod]
    public static void Armed_it_drives_against_the_encoder_and_a_stop_acts_at_once()
    {
        using RunningProgram program = Driving();

        // 50 cycles are 150 counts, and u = −3 × 150 + 100. The timer has 2048 steps.
        Assert.AreEqual((350 + SampleGains.DeadBand) * 2048 / 10000, (int)(program.Chip.Output(Reverse) * 2048));
        Assert.IsTrue(program.Chip.Output(Forward) == 0);

        program.Ask(Message.Disarm);
        AssertAtRest(program.Chip);
    }

    [TestMethod]
    public static void Ticks_keep_their_pace_when_the_unsigned_clock_passes_32_bits()
    {
        using RunningProgram first = Boot(SampleGains.File(-3));
        var chip = new SimulatedChip(drive: first.Chip.Drive);
        chip.Pass((1L << 32) - chip.Micros - 200_000);
        using var program = new RunningProgram(chip);
        int edges = chip.Pin(Heartbeat).Edges;

        program.RunFor(20 * TickMilliseconds);

        Assert.AreEqual(edges + 20, chip.Pin(Heartbeat).Edges);
    }

    [TestMethod]
    public static void A_silent_pc_stops_the_motor()
    {
        using RunningProgram program = Driving();

        program.RunFor((SampleGains.LinkTimeoutTicks + 1) * TickMilliseconds);

        AssertFault(program, Reasons.LinkLoss);
    }

    [TestMethod]
    public static void A_broken_stop_wire_stops_the_motor_within_a_tick()
    {
        using RunningProgram program = Driving();

        program.Chip.Pin(Stop).IsGrounded = false;
        program.RunFor(TickMilliseconds);

        AssertFault(program, Reasons.EmergencyStop);
    }

    [TestMethod]
    public static void A_serial_port_that_throws_stops_the_motor()
    {
        using RunningProgram program = Driving();

        program.Chip.Uart.IsBroken = true;
        program.RunFor(TickMilliseconds);
        program.Chip.Uart.IsBroken = false;

        AssertFault(program, Reasons.Exception);
    }

    [TestMethod]
    public static void A_channel_that_cannot_be_made_safe_lowers_enable_and_ends_the_heartbeat()
    {
        using RunningProgram program = Driving();

        program.Chip.Pin(Reverse).IsBroken = true;
        program.RunFor(TickMilliseconds);
        int edges = program.Chip.Pin(Heartbeat).Edges;
        program.RunFor(10 * TickMilliseconds);

        Assert.IsFalse(program.Chip.Pin(Enable).Level);
        Assert.AreEqual(edges, program.Chip.Pin(Heartbeat).Edges);
        Assert.AreEqual((int)Reasons.Exception, program.Status(StatusField.LastFault));
    }

    [TestMethod]
    public static void Motors_left_running_by_the_last_program_stop_even_if_the_port_will_not_open()
    {
        using RunningProgram first = Driving();
        first.Chip.RestartRuntime();
        first.Chip.Uart.IsBroken = true;

        using var second = new RunningProgram(first.Chip);

        Assert.IsTrue(second.Crash is ArgumentException);
        AssertAtRest(second.Chip);
    }

    [TestMethod]
    public static void With_telemetry_and_a_busy_pc_no_call_waits_and_no_tick_is_late()
    {
        using RunningProgram program = Driving();
        program.Ask(Message.Subscribe, 1);
        int ticket = program.Status(StatusField.Ticket), firstTick = program.Status(StatusField.Tick);
        long waitedAtBoot = program.Chip.WaitedMicros;
        int expected = Crc32.Of(SampleGains.File(-3), 90);

        for (int i = 0; i < 100; i++)
        {
            Assert.AreEqual((int)Outcome.Done, (int)program.Request(Message.KeepAlive, ticket));
            Assert.AreEqual(expected, Crc32.Of(SampleGains.Slice(program.Ask(Message.ReadGains, 0, 90)!, 1, 90), 90));
        }

        int unreported = program.Status(StatusField.Tick) - firstTick - program.TelemetryRecords;
        Assert.IsTrue(unreported >= -2 && unreported <= 2);
        Assert.IsTrue(program.Status(StatusField.WorstJitterMicros) <= 500);
        Assert.AreEqual(waitedAtBoot, program.Chip.WaitedMicros);
        Assert.AreEqual(0, program.Chip.Uart.EventsPosted);
    }

    [TestMethod]
    public static void The_vendors_jump_of_one_counter_range_never_reaches_the_motor()
    {
        using RunningProgram program = Driving();
        double before = program.Chip.Pwm.PeakOn(Reverse);

        program.Chip.Counters[EncoderA].Count += 32767;
        program.RunFor(TickMilliseconds);

        Assert.IsTrue(program.Chip.Pwm.PeakOn(Reverse) == before);
        Assert.AreNotEqual(0, program.Status(StatusField.LastFault) & (int)Reasons.ImplausibleSensor);
    }

    [TestMethod]
    public static void Other_pins_take_a_reset_which_frees_the_old_ones()
    {
        using RunningProgram first = Driving();

        using RunningProgram second = Drive(Rewire(first, Replace(SampleGains.File(-3), Reverse, 21)));

        Assert.IsTrue(second.Chip.Output(Reverse) == 0 && second.Chip.Output(21) > 0);
    }

    [TestMethod]
    public static void A_restart_leaves_no_pin_high_whichever_tick_it_follows()
    {
        for (int ticks = 1; ticks <= 2; ticks++)
        {
            using RunningProgram program = Boot(SampleGains.File(-3));
            program.RunFor(ticks * TickMilliseconds);

            program.Ask(Message.Restart, program.Status(StatusField.Ticket));
            program.RunFor(milliseconds: 100);

            Assert.IsTrue(program.HasEnded && program.Chip.Output(Heartbeat) == 0);
            AssertAtRest(program.Chip);
        }
    }

    [TestMethod]
    public static void A_pin_that_drove_a_motor_counts_for_an_encoder_after_the_restart()
    {
        using RunningProgram first = Driving();
        int[] rewired = Replace(Replace(SampleGains.File(-3), Reverse, 21), EncoderA, Reverse);

        using RunningProgram second = Drive(Rewire(first, rewired), encoderPin: Reverse);

        Assert.IsFalse(second.Chip.Pin(Reverse).IsDriven);
        Assert.IsTrue(second.Chip.Output(21) > 0);
    }

    [TestMethod]
    public static void A_power_cut_in_a_save_leaves_the_old_gains()
    {
        int[] old = SampleGains.File(-4);
        foreach (int bytesWritten in new[] { 0, 1, 200 })
        {
            using RunningProgram first = Boot(SampleGains.File(-3));
            first.Upload(old);
            first.Chip.Drive.BytesUntilPowerCut = bytesWritten;
            Assert.IsTrue(first.Ask(Message.StoreGains, first.Transfer(SampleGains.File(-5))) == null);

            using var second = new RunningProgram(new SimulatedChip(drive: first.Chip.Drive));

            Assert.AreEqual(old[old.Length - 1], second.Status(StatusField.GainsCrc));
        }
    }

    [TestMethod]
    public static void Gains_for_the_other_chip_are_refused_before_a_pin_is_touched()
    {
        using var program = new RunningProgram(new SimulatedChip(SimulatedChip.S3));

        Assert.AreEqual((int)Outcome.BadWiring, (int)program.Upload(SampleGains.File(-3)));
        Assert.AreEqual(0, program.Chip.DrivenPins);
    }

    [TestMethod]
    public static void An_autopilot_on_the_third_uart_is_heard_and_answered()
    {
        var chip = new SimulatedChip(drive: DriveWith(DroneMavlink.Gains()));
        using var program = new RunningProgram(chip);
        program.RunFor(milliseconds: 1000);
        Assert.AreNotEqual(0, program.Status(StatusField.Blockers) & (int)Reasons.AutopilotSilent);

        chip.ThirdUart.Arrive(MavlinkFrames.Bytes(MavlinkFrames.Px4Position + MavlinkFrames.Position));
        int sentBefore = chip.ThirdUart.Sent.Count;
        program.RunFor(milliseconds: 100);

        Assert.AreEqual(0, program.Status(StatusField.Blockers) & (int)(Reasons.Faults | Reasons.SensorDetails));
        Assert.IsTrue(chip.ThirdUart.Sent.Count > sentBefore && chip.ThirdUart.BaudRate == 115200);
        Assert.IsTrue(chip.Pin(26).IsPulledUp, "A loose wire would fill the ticks with noise.");
        Assert.AreEqual(0, chip.WaitedMicros);
    }

    private static RunningProgram Driving() => Drive(Boot(SampleGains.File(-3)));

    private static void AssertFault(RunningProgram program, Reasons fault)
    {
        AssertAtRest(program.Chip);
        Assert.AreEqual((int)fault, program.Status(StatusField.LastFault));
    }

    private static void AssertAtRest(SimulatedChip chip) =>
        Assert.IsTrue(chip.Output(Forward) == 0 && chip.Output(Reverse) == 0 && chip.Output(Enable) == 0);
}
