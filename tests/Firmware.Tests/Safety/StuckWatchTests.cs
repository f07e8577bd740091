using RiskLqr.Compiler;

namespace RiskLqr.Firmware.Tests;

public sealed class StuckWatchTests
{
    private const int StuckTicks = 24, Never = -1, Hard = 6000, Light = 1000;

    public static TheoryData<bool> PositionAndSpeed => [false, true];

    [Theory]
    [MemberData(nameof(PositionAndSpeed))]
    public void A_count_that_flickers_under_a_hard_drive_is_stuck(bool isSpeed) => Assert.Equal(
        (StuckTicks, Reasons.StuckSensor | Reasons.CountFlickers), Watch(Hard, tick => tick % 2, isSpeed));

    [Theory]
    [MemberData(nameof(PositionAndSpeed))]
    public void A_count_that_runs_steadily_against_the_drive_is_stuck(bool isSpeed)
    {
        var found = (StuckTicks, Reasons.StuckSensor | Reasons.CountsBackwards);

        Assert.Equal(found, Watch(-Hard, tick => 40.3 * tick, isSpeed));
        Assert.Equal(found, Watch(Hard, tick => -0.6 * tick, isSpeed));
    }

    [Theory]
    [MemberData(nameof(PositionAndSpeed))]
    public void A_steady_speed_with_the_drive_is_not_stuck_however_slow(bool isSpeed)
    {
        Assert.Equal(Never, Watch(Hard, tick => 40 * tick, isSpeed).Tick);
        Assert.Equal(Never, Watch(-Hard, tick => -0.1 * tick, isSpeed).Tick);
    }

    [Fact]
    public void A_light_drive_may_hold_a_load_and_hunt_around_an_edge_but_not_turn_a_flickering_encoder()
    {
        var random = new Random(1);

        Assert.Equal(Never, Watch(Light, _ => 0).Tick);
        Assert.Equal(Never, Watch(Light, tick => tick / 4 % 2).Tick);
        Assert.Equal(Never, Watch(Light / 2, tick => tick % 2).Tick);
        Assert.InRange(Watch(Light, _ => random.Next(2)).Tick, StuckTicks, 8 * StuckTicks);
    }

    [Fact]
    public void A_heavy_robot_may_brake_for_four_timeouts_and_be_knocked_at_any_moment_of_it()
    {
        const double Speed = 200, Braking = Speed / (4 * StuckTicks), Knock = 60;

        Assert.All(Enumerable.Range(0, 4 * StuckTicks), knocked => Assert.Equal(Never, Watch(
            -Hard, tick => (Speed * tick) - (Braking * tick * tick / 2) + (Knock * Math.Max(0, tick - knocked))).Tick));
    }

    [Fact]
    public void Gains_that_give_no_direction_accept_a_count_that_runs_either_way() =>
        Assert.Equal(Never, Watch(-Hard, tick => 40 * tick, direction: 0).Tick);

    [Theory]
    [InlineData(1, 1, 1)]
    [InlineData(-1, 1, -1)]
    [InlineData(1, -1, -1)]
    [InlineData(-1, -1, 1)]
    public void The_direction_follows_the_signs_of_the_scale_and_the_mixer(int scale, int mixer, int direction)
    {
        Robot cart = Sample.Cart.Robot;
        Robot robot =
            cart with { Sensors = [cart.Sensors[0] with { Scale = scale * 1e-4 }], Mixer = mixer * cart.Mixer };

        Assert.Equal(direction, GainsCompiler.Compile(Sample.Cart.Loop, robot).File.Gains.Wiring.Sensors[0].Direction);
    }

    /// <summary>Calls the watch only when it asks to be, as the guard does.</summary>
    private static (int Tick, Reasons Found) Watch(
        int command, Func<int, double> position, bool isSpeed = false, int direction = 1)
    {
        var sensor = new SensorBinding
        {
            Kind = SensorKind.Encoder,
            StuckTicks = StuckTicks,
            DrivenBy = 0,
            Direction = direction,
            IsSpeed = isSpeed,
        };
        var watch = new StuckWatch(sensor, [new OutputBinding { Max = OutputBinding.FullDuty }]);
        long count = 0, last = 0;
        for (int tick = 1; tick < 50 * StuckTicks; tick++)
        {
            long before = count;
            count = (long)Math.Floor(position(tick));
            long reading = isSpeed ? count - before : count;
            if (Math.Abs(command) > watch.IdleDrive
                && watch.Check(reading, reading - last, command, isArmed: true) is not Reasons.None and var found)
            {
                return (tick, found);
            }

            last = reading;
        }

        return (Never, Reasons.None);
    }
}
