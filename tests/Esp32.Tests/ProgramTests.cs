using RiskLqr.Device;
using RiskLqr.Esp32.Tests.Doubles;
using RiskLqr.Shared;

namespace RiskLqr.Esp32.Tests;

/// <summary>Program.cs, the core and the real drivers together, with the wiring of <see cref="SampleGains"/>.</summary>
public sealed class ProgramTests
{
    private const int Forward = 18, Reverse = 19, Enable = 4, Heartbeat = 23, Stop = 26, EncoderA = 34;
    private const int TickMilliseconds = SampleGains.PeriodMicros / 1000;

    [Theory]
    [InlineData(SimulatedChip.Classic, (int)Chip.Esp32)]
    [InlineData(SimulatedChip.S3, (int)Chip.Esp32S3)]
    public void An_empty_board_answers_and_drives_no_pin(string target, int chip)
    {
        using var program = new RunningProgram(new SimulatedChip(target));

        Assert.Equal(chip, program.Status(StatusField.Chip));
        Assert.Equal(Reasons.NoGains, (Reasons)program.Status(StatusField.Blockers));
        Assert.Equal(Frame.BaudRate, program.Chip.Uart.BaudRate);
        Assert.Empty(program.Chip.Pins);
    }

    [Fact]
    public void Stored_gains_boot_disarmed_with_a_heartbeat_on_every_tick()
    {
        using RunningProgram program = Ready();
        int edges = program.Chip.Pin(Heartbeat).Edges;

        program.RunFor(50 * TickMilliseconds);

        Assert.Equal(edges + 50, program.Chip.Pin(Heartbeat).Edges);
        Assert.Equal((0, 0), (program.Chip.Pwm.Peaks[Forward], program.Chip.Pin(Enable).Edges));
    }

    [Fact]
    public void Armed_it_drives_against_the_encoder_and_a_stop_acts_at_once()
    {
        using RunningProgram program = Driving();

        // 50 cycles are 150 counts, and u = −3 × 150 + 100.
        Assert.Equal((350 + SampleGains.DeadBand) / 10000.0, program.Chip.Output(Reverse), tolerance: 1.0 / 2048);
        Assert.Equal(0, program.Chip.Output(Forward));

        program.Ask(Message.Disarm);
        AssertAtRest(program.Chip);
    }

    [Fact]
    public void A_silent_pc_stops_the_motor()
    {
        using RunningProgram program = Driving();

        program.RunFor((SampleGains.LinkTimeoutTicks + 1) * TickMilliseconds);

        AssertFault(program, Reasons.LinkLoss);
    }

    [Fact]
    public void A_broken_stop_wire_stops_the_motor_within_a_tick()
    {
        using RunningProgram program = Driving();

        program.Chip.Pin(Stop).IsGrounded = false;
        program.RunFor(TickMilliseconds);

        AssertFault(program, Reasons.EmergencyStop);
    }

    [Fact]
    public void A_serial_port_that_throws_stops_the_motor()
    {
        using RunningProgram program = Driving();

        program.Chip.Uart.IsBroken = true;
        program.RunFor(TickMilliseconds);
        program.Chip.Uart.IsBroken = false;

        AssertFault(program, Reasons.Exception);
    }

    [Fact]
    public void A_channel_that_cannot_be_made_safe_lowers_enable_and_ends_the_heartbeat()
    {
        using RunningProgram program = Driving();

        program.Chip.Pin(Reverse).IsBroken = true;
        program.RunFor(TickMilliseconds);
        int edges = program.Chip.Pin(Heartbeat).Edges;
        program.RunFor(10 * TickMilliseconds);

        Assert.Equal((0, edges), (program.Chip.Output(Enable), program.Chip.Pin(Heartbeat).Edges));
        Assert.Equal(Reasons.Exception, (Reasons)program.Status(StatusField.LastFault));
    }

    [Fact]
    public void Motors_left_running_by_the_last_program_stop_even_if_the_port_will_not_open()
    {
        using RunningProgram first = Driving();
        first.Chip.RestartRuntime();
        first.Chip.Uart.IsBroken = true;

        using var second = new RunningProgram(first.Chip);

        Assert.IsType<ArgumentException>(second.Crash);
        AssertAtRest(second.Chip);
    }

    [Fact]
    public void With_telemetry_and_a_busy_pc_no_call_waits_and_no_tick_is_late()
    {
        using RunningProgram program = Driving();
        program.Ask(Message.Subscribe, 1);
        int ticket = program.Status(StatusField.Ticket), firstTick = program.Status(StatusField.Tick);

        for (int i = 0; i < 200; i++)
        {
            Assert.Equal(Outcome.Done, program.Request(Message.KeepAlive, ticket));
            Assert.Equal(SampleGains.File(-3)[..90], program.Ask(Message.ReadGains, 0, 90)![1..]);
        }

        Assert.InRange(program.Status(StatusField.Tick) - firstTick - program.TelemetryRecords, -2, 2);
        Assert.InRange(program.Status(StatusField.WorstJitterMicros), 0, 500);
        Assert.Equal((0, 0), (program.Chip.WaitedMicros, program.Chip.Uart.EventsPosted));
    }

    [Fact]
    public void The_vendors_jump_of_one_counter_range_never_reaches_the_motor()
    {
        using RunningProgram program = Driving();
        double before = program.Chip.Pwm.Peaks[Reverse];

        program.Chip.Counters[EncoderA].Count += 32767;
        program.RunFor(TickMilliseconds);

        Assert.Equal(before, program.Chip.Pwm.Peaks[Reverse]);
        Assert.True(((Reasons)program.Status(StatusField.LastFault)).HasFlag(Reasons.ImplausibleSensor));
    }

    [Fact]
    public void Other_pins_take_a_reset_which_frees_the_old_ones()
    {
        using RunningProgram first = Driving();
        SimulatedChip chip = first.Chip;
        first.Ask(Message.Disarm);
        int[] rewired = SampleGains.File(-3);
        rewired[Array.IndexOf(rewired, Reverse)] = 21;
        first.Upload(SampleGains.Sealed(rewired));
        Assert.Equal(Reasons.RestartNeeded, (Reasons)first.Status(StatusField.Blockers));

        Assert.Equal(Outcome.Done, first.Request(Message.Restart, first.Status(StatusField.Ticket)));
        first.RunFor(milliseconds: 100);
        Assert.True(first.HasEnded && chip.ResetAskedAt is not null);
        chip.SoftwareReset();
        using RunningProgram second = Drive(new RunningProgram(chip));

        Assert.Equal((0, true), (chip.Output(Reverse), chip.Output(21) > 0));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(200)]
    public void A_power_cut_in_a_save_leaves_the_old_gains(int bytesWritten)
    {
        using RunningProgram first = Ready();
        first.Upload(SampleGains.File(-4));
        first.Chip.Drive.BytesUntilPowerCut = bytesWritten;
        Assert.Null(first.Upload(SampleGains.File(-5)));

        using var second = new RunningProgram(new SimulatedChip(drive: first.Chip.Drive));

        Assert.Equal(SampleGains.File(-4)[^1], second.Status(StatusField.GainsCrc));
    }

    [Fact]
    public void Gains_for_the_other_chip_are_refused_before_a_pin_is_touched()
    {
        using var program = new RunningProgram(new SimulatedChip(SimulatedChip.S3));

        Assert.Equal(Outcome.BadWiring, program.Upload(SampleGains.File(-3)));
        Assert.Empty(program.Chip.Pins);
    }

    /// <summary>Uploads the gains, cuts the power, and boots again.</summary>
    private static RunningProgram Ready()
    {
        using var empty = new RunningProgram(new SimulatedChip());
        Assert.Equal(Outcome.Done, empty.Upload(SampleGains.File(-3)));

        var chip = new SimulatedChip(drive: empty.Chip.Drive);
        chip.Pin(Stop).IsGrounded = true;
        return new RunningProgram(chip);
    }

    private static RunningProgram Driving() => Drive(Ready());

    private static RunningProgram Drive(RunningProgram program)
    {
        program.Chip.Counters[EncoderA].Turn(50);
        program.RunFor(milliseconds: 1000);
        Assert.Equal(Outcome.Done, program.Arm());
        program.RunFor(TickMilliseconds);
        Assert.Equal(1, program.Chip.Output(Enable));
        return program;
    }

    private static void AssertFault(RunningProgram program, Reasons fault)
    {
        AssertAtRest(program.Chip);
        Assert.Equal(fault, (Reasons)program.Status(StatusField.LastFault));
    }

    private static void AssertAtRest(SimulatedChip chip) =>
        Assert.Equal((0, 0, 0), (chip.Output(Forward), chip.Output(Reverse), chip.Output(Enable)));
}
