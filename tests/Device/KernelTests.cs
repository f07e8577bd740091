using nanoFramework.TestFramework;
using RiskLqr.Shared;

namespace RiskLqr.Device;

[TestClass]
internal static class KernelTests
{
    [TestMethod]
    public static void Shifts_negative_sums_down_not_towards_zero()
    {
        var row = new MapRow(new long[] { 3 }, 0, 1, int.MinValue, int.MaxValue);

        Assert.AreEqual(-2, Apply(row, -1));
        Assert.AreEqual(1, Apply(row, 1));
    }

    [TestMethod]
    public static void Keeps_all_64_bits_of_a_sum()
    {
        // −2³¹ × (2²⁹ + 1) + 2⁶⁰ = −2³¹, of which only the last bit of the coefficient is left.
        var row = new MapRow(new long[] { (1L << 29) + 1 }, 1L << 60, 4, int.MinValue, int.MaxValue);

        Assert.AreEqual(-(1 << 27), Apply(row, int.MinValue));
    }

    [TestMethod]
    public static void Clamps_instead_of_wrapping()
    {
        var row = new MapRow(new long[] { 1L << 29 }, 0, 0, -7, 9);

        Assert.AreEqual(9, Apply(row, int.MaxValue));
        Assert.AreEqual(-7, Apply(row, int.MinValue));
    }

    [TestMethod]
    public static void Reports_a_clamp_only_beyond_a_limit()
    {
        AffineMap map = AffineMap.For(new[] { new MapRow(new long[] { 1 }, 0, 0, -7, 9) }, 0);
        int[] signals = AffineMap.NewSignals(1);
        for (int x = -8; x <= 10; x++)
        {
            signals[0] = x;
            Assert.AreEqual(x == -8 || x == 10, map.Apply(signals, signals), "x = " + x);
        }
    }

    [TestMethod]
    public static void Every_width_agrees_with_a_plain_loop_even_in_place()
    {
        var random = new SeededNumbers(1);
        const int Widest = GainsFormat.MaxStates + GainsFormat.MaxInputs + GainsFormat.MaxSensors;
        for (int columns = 1; columns <= Widest; columns++)
        {
            int[] signals = AffineMap.NewSignals(columns + 3);
            for (int j = 0; j < signals.Length; j++)
            {
                signals[j] = random.Next();
            }

            MapRow[] rows = { RandomRow(random, columns), RandomRow(random, columns), RandomRow(random, columns) };
            int[] expected = { PlainLoop(rows[0], signals), PlainLoop(rows[1], signals), PlainLoop(rows[2], signals) };

            AffineMap.For(rows, 0).Apply(signals, signals);

            for (int i = 0; i < rows.Length; i++)
            {
                Assert.AreEqual(expected[i], signals[i], columns + " columns");
            }
        }
    }

    [TestMethod]
    public static void The_overflow_check_is_exact_at_its_limit()
    {
        long[] fullRange = { 1L << 31 };

        Assert.AreEqual(0L, new MapRow(new long[] { -(1L << 30) }, 0, 0, 0, 0).RoomLeft(fullRange));
        Assert.IsTrue(new MapRow(new long[] { -(1L << 30) }, 1, 0, 0, 0).RoomLeft(fullRange) < 0);
        Assert.IsTrue(new MapRow(new long[] { long.MinValue }, 0, 0, 0, 0).RoomLeft(fullRange) < 0);
    }

    private static MapRow RandomRow(SeededNumbers random, int columns)
    {
        long[] coefficients = new long[columns];
        for (int j = 0; j < columns; j++)
        {
            coefficients[j] = random.Next() >> 8;
        }

        return new MapRow(coefficients, random.Next() * 1000L, 24, -(1 << 30), 1 << 30);
    }

    private static int PlainLoop(MapRow row, int[] signals)
    {
        long y = (row.Dot(signals) + row.Bias) >> row.Shift;
        return y > row.Max ? row.Max : y < row.Min ? row.Min : (int)y;
    }

    private static int Apply(MapRow row, int x)
    {
        int[] signals = AffineMap.NewSignals(1);
        signals[0] = x;
        AffineMap.For(new[] { row }, 0).Apply(signals, signals);
        return signals[0];
    }
}
