namespace RiskLqr.Firmware.Tests;

public class TimingTests
{
    private const int Period = 20_000;

    [Fact]
    public void Late_ticks_do_not_move_later_deadlines()
    {
        var pacer = new Pacer(Period, 0, 1000);
        var random = new Random(1);

        for (int tick = 0; tick < 1000; tick++)
        {
            long start = pacer.Deadline + (tick == 500 ? 9000 : random.Next(5000));
            Assert.False(pacer.Complete(start, start + (tick == 400 ? 7000 : 3000)));
        }

        Assert.Equal(1000 + (1001L * Period), pacer.Deadline);
        Assert.Equal((9000, 7000, 3000), (pacer.WorstJitterMicros, pacer.WorstTickMicros, pacer.LastTickMicros));
        Assert.Equal(Reasons.None, pacer.Verdict);
    }

    [Fact]
    public void Missed_ticks_are_counted_and_passed_over_not_caught_up()
    {
        var pacer = new Pacer(Period, 9, 0);

        Assert.Equal((true, 3), (pacer.Complete(Period, (4 * Period) + 1), pacer.Missed));
        pacer.Complete(pacer.Deadline, pacer.Deadline);

        Assert.Equal((3, 4, 6L * Period), (pacer.Overruns, pacer.Tick, pacer.Deadline));
    }

    [Theory]
    [InlineData(15_000, Reasons.None)]
    [InlineData(15_001, Reasons.TooSlow)]
    internal void A_board_arms_only_if_its_tick_leaves_a_quarter_of_the_period(int tickMicros, Reasons expected)
    {
        var bench = Workbench.Ready(Workbench.Cart);
        bench.Pins.ReadMicros = tickMicros;

        bench.Run(Workbench.WarmUpTicks);

        Assert.Equal((expected, tickMicros), (bench.Blockers, bench.Status(StatusField.WorstTickMicros)));
        Assert.Equal(expected == Reasons.None ? Outcome.Done : Outcome.Blocked, bench.Arm());
    }

    [Fact]
    public void A_pause_now_and_then_is_counted_but_is_no_fault()
    {
        var bench = Workbench.Armed(Workbench.Cart);

        for (int pause = 0; pause < 10; pause++)
        {
            bench.Machine.Now += (3 * Period) + 1;
            bench.Run(50);
        }

        Assert.Equal((ArmState.ArmedByHost, 20), (bench.State, bench.Status(StatusField.Overruns)));
    }

    [Fact]
    public void A_loop_with_no_time_to_spare_still_hears_a_stop()
    {
        var bench = Workbench.Armed(Workbench.Cart);
        bench.Pins.ReadMicros = Period;
        bench.Machine.Now += Period;

        bench.Send(Message.Disarm);

        Assert.True(bench.Pins.AreSafe);
    }

    [Fact]
    public void A_blocked_line_costs_records_which_are_counted_and_no_ticks()
    {
        var bench = Workbench.Ready(Workbench.Cart);
        bench.Send(Message.Subscribe, 1);
        bench.SendsHeartbeats = false;
        bench.Machine.IsLineBlocked = true;

        bench.Run(100);
        bench.Machine.IsLineBlocked = false;
        bench.Deliver([]);

        Assert.Equal(Workbench.WarmUpTicks + 100, bench.Pins.Heartbeats);
        Assert.InRange(bench.Records.Count, 1, 20);
        Assert.Equal(100 - bench.Records.Count, bench.Status(StatusField.DroppedTelemetry));
    }

    [Fact]
    public void Telemetry_is_thinned_as_asked_and_lapses_when_the_host_falls_silent()
    {
        var bench = Workbench.Ready(Workbench.Cart);
        bench.Send(Message.Subscribe, 10);
        bench.SendsHeartbeats = false;

        bench.Run(1000);

        Assert.Equal(
            Enumerable.Range(0, 15).Select(i => Workbench.WarmUpTicks + (10 * i)),
            bench.Records.Select(record => record[0]));
    }
}
