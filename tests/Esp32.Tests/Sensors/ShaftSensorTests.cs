using RiskLqr.Device.Doubles;
using RiskLqr.Shared;
using static RiskLqr.Esp32.Tests.Sensors.SensorBench;

namespace RiskLqr.Esp32.Tests.Sensors;

/// <summary>Angles and speeds of shafts, from the AS5600 and from encoders.</summary>
public sealed class ShaftSensorTests
{
    private const double Count = Math.Tau / 4096;

    [Fact]
    public void Two_magnets_on_two_buses_count_their_turns_both_ways()
    {
        var bench = new SensorBench(I2c("as5600", "angle") + I2c("as5600", "angle", "pins = [18, 19]"), limit: 100);
        As5600 first = bench.Attach(new As5600(), 0x36), second = bench.Attach(new As5600(), 0x36, 18, 19);
        bench.Arm();

        bench.Run(0.3, () => (first.Turns, second.Turns) = (first.Turns + 0.35, second.Turns - 0.11));

        Assert.Equal(10.5 * Math.Tau, bench.Readings[0], tolerance: 2 * Count);
        Assert.Equal(-3.3 * Math.Tau, bench.Readings[1], tolerance: 2 * Count);
        Assert.True(bench.Supervisor.IsArmed);
        Assert.Equal(0, first.Writes);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void A_pendulum_reads_upright_whichever_way_round_it_was_lifted(int way)
    {
        var bench = new SensorBench(I2c("as5600", "angle", "offset = \"-0.99 * 2 * pi\""), limit: 0.4);
        As5600 magnet = bench.Attach(new As5600 { Turns = 0.49 }, 0x36);

        bench.Run(0.5, () => magnet.Turns += way * 0.01);
        bench.Arm();
        magnet.Turns += 0.03;
        bench.Run(SampleTime);

        Assert.Equal(0.03 * Math.Tau, bench.Readings[0], tolerance: 2 * Count);
    }

    [Fact]
    public void A_lost_magnet_disarms()
    {
        var bench = new SensorBench(I2c("as5600", "angle"));
        As5600 magnet = bench.Attach(new As5600(), 0x36);
        bench.Arm();

        magnet.HasMagnet = false;
        bench.Run(SampleTime);

        Assert.Equal(ArmState.Faulted, bench.Supervisor.State);
        Assert.True(bench.Supervisor.LastFault.HasFlag(Reasons.ReadingInvalid));
    }

    [Fact]
    public void A_magnet_gives_a_steady_speed_through_its_wrap()
    {
        var bench = new SensorBench(I2c("as5600", "angle", "measures = \"speed\""), limit: 200);
        As5600 magnet = bench.Attach(new As5600(), 0x36);
        bench.Arm();

        for (int tick = 0; tick < 30; tick++)
        {
            bench.Run(SampleTime, () => magnet.Turns -= 150 * SampleTime / Math.Tau);
            Assert.Equal(-150, bench.Readings[0], tolerance: Count / SampleTime);
        }
    }

    [Theory]
    [InlineData(int.MaxValue - 500L, 1)]
    [InlineData(int.MinValue + 500L, -1)]
    [InlineData((1L << 40) - 500, 1)]
    public void An_encoder_gives_a_steady_speed_while_its_count_passes_32_bits(long start, int way)
    {
        var bench = new SensorBench(
            "[[sensors]]\nkind = \"encoder\"\npins = [34, 35]\nscale = 0.01\nmeasures = \"speed\"\n", limit: 200);
        bench.Chip.Counters[34].Count = start;
        bench.Arm();

        for (int tick = 0; tick < 10; tick++)
        {
            bench.Run(SampleTime, () => bench.Chip.Counters[34].Turn(way * 40));
            Assert.Equal(way * 120, bench.Readings[0], tolerance: 1e-3);
        }

        Assert.True(bench.Supervisor.IsArmed);
    }
}
