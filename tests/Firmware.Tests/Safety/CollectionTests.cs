namespace RiskLqr.Firmware.Tests;

/// <summary>The cart has an encoder and switches, and ticks at 50 Hz.</summary>
public sealed class CollectionTests
{
    private const int Period = 20_000, TicksInHalfASecond = 25;

    [Fact]
    public void Garbage_is_collected_twice_a_second_and_only_just_after_a_tick()
    {
        var bench = Workbench.Armed(Workbench.Cart);
        List<(int Tick, long Slack)> seen = [];
        bench.Machine.OnCollect = () =>
            seen.Add((bench.Pins.Heartbeats, bench.Board.Session.Pacer.Deadline - bench.Machine.Now));

        // No host speaks, and the program polls between the ticks too.
        for (int poll = 0; poll < 4 * 10 * TicksInHalfASecond; poll++)
        {
            bench.Machine.Now += Period / 4;
            bench.Board.Poll();
        }

        Assert.Equal(10, seen.Count);
        Assert.All(seen, (each, i) => Assert.Equal((seen[0].Tick + (i * TicksInHalfASecond), Period), each));
    }

    [Theory]
    [InlineData(2 * Period, true)]
    [InlineData((2 * Period) + 1, false)]
    public void A_board_whose_pause_would_cost_a_deadline_never_arms(int pause, bool mayArm)
    {
        var bench = new Workbench(new Machine());
        bench.Machine.OnCollect = () => bench.Machine.Now += pause;
        bench.Store(Workbench.Cart);
        bool wasEverReady = false;

        for (int tick = 0; tick < Workbench.WarmUpTicks; tick++)
        {
            bench.Run(1);
            wasEverReady |= bench.Board.Session.Supervisor.Conditions == Reasons.None;
        }

        Assert.Equal(mayArm, wasEverReady);
        Assert.Equal(pause, bench.Board.Session.Pacer.WorstCollectionMicros);
    }

    [Fact]
    public void The_garbage_of_an_upload_is_collected_before_the_first_tick_and_costs_no_deadline()
    {
        var bench = new Workbench(new Machine());
        int collections = 0;
        bench.Machine.OnCollect = () => bench.Machine.Now += collections++ == 0 ? 200_000 : 1000;

        bench.Store(Workbench.Cart);
        bench.Run(Workbench.WarmUpTicks);

        Assert.Equal((0, 1000), (bench.Status(StatusField.Overruns), bench.Status(StatusField.WorstCollectionMicros)));
    }

    [Fact]
    public void A_wiring_that_leaves_no_garbage_is_spared_the_pauses()
    {
        int collections = 0;
        var bench = new Workbench(new Machine { OnCollect = () => collections++ });

        bench.Store(Workbench.Flyer);
        bench.Run(Workbench.WarmUpTicks);

        Assert.Equal(0, collections);
    }
}
