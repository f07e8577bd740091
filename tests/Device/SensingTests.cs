using nanoFramework.TestFramework;
using RiskLqr.Device.Doubles;
using RiskLqr.Firmware;
using RiskLqr.Shared;

namespace RiskLqr.Device;

/// <summary>Signs, shifts and wraps in the sensors' words, in which nanoCLR could differ from desktop .NET.</summary>
[TestClass]
internal static class SensingTests
{
    private const int PeriodMicros = 10000;

    [TestMethod]
    public static void Words_of_each_size_order_and_sign_are_decoded()
    {
        byte[] burst = { 0x55, 0x80, 0x01, 0xFE };

        Assert.AreEqual(
            -32767, Decode(burst, new() { At = 1, Bytes = 2, Bits = 16, IsBigEndian = true, IsSigned = true }));
        Assert.AreEqual(-511, Decode(burst, new() { At = 2, Bytes = 2, Bits = 16, IsSigned = true }));
        Assert.AreEqual(0xFE01, Decode(burst, new() { At = 2, Bytes = 2, Bits = 16 }));
        Assert.AreEqual(-32, Decode(burst, new() { At = 2, Bytes = 2, Bits = 12, Shift = 4, IsSigned = true }));
        Assert.AreEqual(0xFE0180 - (1 << 24), Decode(burst, new() { At = 1, Bytes = 3, Bits = 24, IsSigned = true }));
        Assert.AreEqual(-2, Decode(burst, new() { At = 3, Bytes = 1, Bits = 8, IsSigned = true }));
    }

    [TestMethod]
    public static void A_magnets_turns_are_counted_both_ways()
    {
        var magnet = new As5600();
        Conditioner angle = For(new SensorBinding
        {
            Word = new() { Bytes = 2, Bits = 12, IsBigEndian = true, Turns = Turns.Counted },
        });
        byte[] burst = new byte[2];
        int counts = 0;
        for (int tick = 0; tick < 30; tick++)
        {
            counts += tick < 10 ? 1500 : -2000;
            magnet.Turns = counts / 4096.0;
            magnet.Transfer(0, new byte[] { 0x0C }, burst);

            Assert.AreEqual(counts, angle.Decode(burst, true));
        }
    }

    [TestMethod]
    public static void A_speed_is_right_while_the_count_wraps_and_after_a_late_tick()
    {
        Conditioner speed = For(new SensorBinding { IsSpeed = true });

        speed.Take(int.MaxValue - 10, PeriodMicros, true);
        speed.Take(int.MinValue + 19, 2 * PeriodMicros, true);
        Assert.AreEqual(30, speed.Reading);

        speed.Take(int.MaxValue - 40, 4 * PeriodMicros, true);
        Assert.AreEqual(-30, speed.Reading);
    }

    [TestMethod]
    public static void A_negative_offset_is_measured_at_rest_and_kept_while_armed()
    {
        Conditioner gyro = For(new SensorBinding { RestOffset = new() { Ticks = 8, MaxSpread = 9, MaxOffset = 1500 } });
        for (int tick = 0; tick < 8; tick++)
        {
            gyro.Take(-1313 + (6 * (tick & 1)), 0, false);
        }

        for (int tick = 0; tick < 20; tick++)
        {
            gyro.Take(-1410, 0, true);
        }

        Assert.AreEqual(-100, gyro.Reading);
    }

    private static Conditioner For(SensorBinding sensor) => new(0, sensor, null, PeriodMicros, null);

    private static int Decode(byte[] burst, I2cWord word) => For(new SensorBinding { Word = word }).Decode(burst, true);
}
