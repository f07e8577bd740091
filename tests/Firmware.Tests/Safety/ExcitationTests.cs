using RiskLqr.Compiler;

namespace RiskLqr.Firmware.Tests;

public class ExcitationTests
{
    private const int Level = 40;
    private const int TicksPerBit = 2;

    private static readonly GainsFile Flyer = Workbench.Flyer;
    private static readonly MapRow Input = Flyer.Gains.Law[0];
    private static readonly int LargestLevel = (int)(((long)Input.Max - Input.Min) / 6);

    [Fact]
    public void It_is_added_to_the_law_from_the_first_armed_tick_and_shown_in_the_record()
    {
        Workbench plain = Workbench.Ready(Flyer), excited = Workbench.Ready(Flyer);
        plain.Arm();
        Assert.Equal(Outcome.Done, Arm(excited, ticks: 0, 1000));
        foreach (Workbench bench in (Workbench[])[plain, excited])
        {
            bench.Send(Message.Subscribe, 1);
            bench.Run(6);
        }

        int input = 2 + TickRecord.Signals + Flyer.Gains.Estimator.Length;
        Assert.Equal(1000, excited.Records[0][input] - plain.Records[0][input]);
        Assert.Equal([1, 1, 0, 0, 1, 1], excited.Records.Select(record => (record[2] >> 16) & 1));
        Assert.All(excited.Records, record => Assert.NotEqual(0, record[2] & TickRecord.Excited));
        Assert.All(plain.Records, record => Assert.Equal(0, record[2] >> 16));
    }

    [Fact]
    public void A_nudge_moves_one_output_without_the_law_and_disarms_by_itself()
    {
        var bench = Workbench.Ready(Flyer);
        int[] rest = [.. bench.Pins.Levels.Duties];
        bench.SendsMeasurements = false;
        Arm(bench, ticks: 4, Level);

        foreach (int sign in (int[])[1, 1, -1, -1])
        {
            // The law would answer these readings, and the repeated request must not begin the nudge again.
            int sensors = bench.Board.Session.Controller!.LinkSensorCount;
            bench.Send(Message.Measure, [.. Enumerable.Repeat(100_000, sensors)]);
            Assert.Equal(Outcome.Done, Arm(bench, ticks: 4, Level));
            bench.Run(1);
            Assert.Equal([rest[0] + (sign * Level), rest[1]], bench.Pins.Levels.Duties);
        }

        bench.Run(1);
        Assert.True(bench.Pins.AreSafe);
        Assert.Equal((ArmState.Disarmed, Reasons.None), (bench.State, bench.LastFault));
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(0, true)]
    [InlineData(100, false)]
    [InlineData(100, true)]
    public void No_stop_leaves_it_behind_for_the_next_arming(int ticks, bool losesLink)
    {
        var bench = Workbench.Ready(Flyer);
        Arm(bench, ticks, Level);
        bench.Run(1);
        if (losesLink)
        {
            bench.SendsHeartbeats = false;
            Assert.InRange(bench.TicksUntilSafe(), 1, Flyer.Gains.LinkTimeoutTicks + 1);
            bench.Send(Message.ClearFault, bench.Ticket);
            bench.Run(Workbench.WarmUpTicks);
        }
        else
        {
            bench.Send(Message.Disarm);
        }

        Assert.Equal(Outcome.Done, bench.Arm());
        bench.Send(Message.Subscribe, 1);
        bench.Run(1);
        Assert.Equal((int)ArmState.ArmedByHost, Assert.Single(bench.Records)[2] & ~0xFF00);
    }

    [Fact]
    public void What_is_too_strong_or_too_long_does_not_arm()
    {
        var bench = Workbench.Ready(Flyer);

        Assert.Equal(Outcome.BadPayload, Arm(bench, ticks: 0, LargestLevel + 1));
        Assert.Equal(Outcome.BadPayload, Arm(bench, ticks: 0, -1));
        Assert.Equal(Outcome.BadPayload, Arm(bench, ticks: -1, Level));
        Assert.Equal(Outcome.BadPayload, Arm(bench, ticks: (5_000_000 / Flyer.Gains.PeriodMicros) + 1, Level));
        Assert.Equal(Outcome.BadPayload, bench.Request(Message.ArmExcited, bench.Ticket, Flyer.Gains.Crc));
        Assert.Equal(ArmState.Disarmed, bench.State);
        Assert.Equal(Outcome.Done, Arm(bench, ticks: 0, LargestLevel));
    }

    [Fact]
    public void It_cannot_take_over_a_running_law() =>
        Assert.Equal(Outcome.RefusedWhileArmed, Arm(Workbench.Armed(Flyer), ticks: 4, Level));

    private static Outcome Arm(Workbench bench, int ticks, int firstLevel) => bench.Request(
        Message.ArmExcited,
        [
            bench.Ticket, Flyer.Gains.Crc, ticks, TicksPerBit, .. Enumerable.Repeat(0x55555555, 32),
            firstLevel, .. new int[(ticks == 0 ? Flyer.Gains.Law : Flyer.Gains.Mixer).Length - 1],
        ]);
}
