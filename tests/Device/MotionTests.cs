using nanoFramework.TestFramework;
using RiskLqr.Firmware;
using RiskLqr.Shared;

namespace RiskLqr.Device;

/// <summary>A setpoint's axis at the edges of its integers, where a value taken for unsigned would show.</summary>
[TestClass]
internal static class MotionTests
{
    private const int Speed = 1 << 24, Acceleration = Speed / 16;

    [TestMethod]
    public static void A_move_takes_the_time_of_its_trapezoid_and_ends_exactly_in_both_directions()
    {
        foreach (int shift in new[] { 0, 13, MotionAxis.MaxShift })
        {
            // 64 ticks at full speed cover this, and reaching that speed and losing it again add 16 - 1.
            int distance = (64 * Speed) >> shift;
            foreach (int start in new[] { int.MinValue + 1, int.MaxValue })
            {
                AxisProfile axis = Axis(shift);
                int target = start < 0 ? start + distance : start - distance;
                axis.Place(start);

                axis.Order(target, Motion.AsUsual);

                Assert.AreEqual(64 + 15, TicksInMotion(axis, target));
            }
        }
    }

    private static AxisProfile Axis(int shift) => new(
        new MotionAxis { Shift = shift, MaxSpeed = Speed, UsualSpeed = Speed, MaxAcceleration = Acceleration },
        new MapRow(new long[0], 0, 0, int.MinValue + 1, int.MaxValue));

    private static int TicksInMotion(AxisProfile axis, int target)
    {
        int[] signals = new int[Motion.SignalsPerAxis];
        int ticks = 0;
        while (axis.Advance(signals, 0) && ticks < 1000)
        {
            ticks += signals[1] != 0 ? 1 : 0;
        }

        Assert.AreEqual(target, signals[0]);
        return ticks;
    }
}
