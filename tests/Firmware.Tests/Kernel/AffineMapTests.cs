using System.Numerics;
using CsCheck;

namespace RiskLqr.Firmware.Tests;

public class AffineMapTests
{
    private const int MaxColumns = GainsFormat.MaxStates + GainsFormat.MaxInputs + GainsFormat.MaxSensors;

    private static readonly Gen<int> Signal = Gen.OneOf(Gen.Int, Among(int.MinValue, int.MaxValue, 0, -1, 1));

    [Fact]
    public void Every_shape_equals_unbounded_integer_arithmetic()
    {
        Gen<(MapRow[], int[])> cases =
            from columns in Gen.Int[1, MaxColumns]
            from rows in Row(columns).Array[1, GainsFormat.MaxStates]
            from signals in Signal.Array[columns]
            select (rows, signals);

        foreach ((MapRow[] rows, int[] values) in Seeded(cases, 3000))
        {
            int[] signals = AffineMap.NewSignals(Math.Max(values.Length, rows.Length));
            values.CopyTo(signals, 0);
            BigInteger[] exact = [.. rows.Select(row => Sum(row, values) >> row.Shift)];

            bool clamped = AffineMap.For(rows, 0).Apply(signals, signals);

            Assert.Equal(
                rows.Select((row, i) => (int)BigInteger.Clamp(exact[i], row.Min, row.Max)), signals[..rows.Length]);
            Assert.Equal(rows.Where((row, i) => exact[i] < row.Min || exact[i] > row.Max).Any(), clamped);
        }
    }

    [Fact]
    public void Rows_that_use_few_signals_give_the_same_in_place_or_apart_and_after_new_biases()
    {
        var kinds = new HashSet<string>();
        Gen<(MapRow[], int[], int, bool, int)> cases =
            from columns in Gen.Int[1, MaxColumns]
            from rows in Row(columns).Array[1, GainsFormat.MaxStates]
            from signals in Signal.Array[columns]
            select (rows, signals) into map
            from axes in Gen.Int[1, 12]
            from isInPlace in Gen.Bool
            from reported in Gen.Int[0, map.rows.Length]
            select (map.rows, map.signals, axes, isInPlace, reported);

        foreach ((MapRow[] dense, int[] values, int axes, bool isInPlace, int reported) in Seeded(cases, 3000))
        {
            // Each row reads its own axis, and by its bias now and then a signal of another.
            MapRow[] rows = [.. dense.Select((row, i) => new MapRow(
                [.. row.Coefficients.Select((c, j) => j % axes == i % axes || row.Bias % 400 == j ? c : 0)],
                0,
                row.Shift,
                row.Min,
                row.Max))];
            int[] signals = AffineMap.NewSignals(Math.Max(values.Length, rows.Length));
            values.CopyTo(signals, 0);
            int[] results = isInPlace ? signals : new int[rows.Length];
            BigInteger[] exact = [.. rows.Select((row, i) => (Sum(row, values) + dense[i].Bias) >> row.Shift)];
            AffineMap map = isInPlace ? AffineMap.For(rows, 0) : AffineMap.Apart(rows);
            map.SetBiases([.. dense.Select(row => row.Bias)]);
            map.IgnoreClampsFrom(reported);
            kinds.Add(map.GetType().Name);

            bool clamped = map.Apply(signals, results);

            Assert.Equal(
                rows.Select((row, i) => (int)BigInteger.Clamp(exact[i], row.Min, row.Max)), results[..rows.Length]);
            Assert.Equal(rows[..reported].Where((row, i) => exact[i] < row.Min || exact[i] > row.Max).Any(), clamped);
        }

        Assert.Superset(new HashSet<string> { nameof(SparseMap2), nameof(SparseMap6), nameof(SparseMap12) }, kinds);
    }

    [Fact]
    public void The_headroom_of_any_row_is_what_unbounded_integers_give()
    {
        Gen<long> anySize = Gen.Select(Gen.Long, Gen.Int[0, 63], (value, shift) => value >> shift);
        Gen<long> magnitude =
            Gen.Select(Gen.Long[1, 1L << 31], Gen.Int[0, 31], (value, shift) => Math.Max(1, value >> shift));
        int fitting = 0;
        foreach ((long[] coefficients, long bias, long[] sizes) in Seeded(
            Gen.Select(anySize.Array[3], Gen.OneOf(anySize, Gen.Const(long.MinValue)), magnitude.Array[3]), 20_000))
        {
            BigInteger left = MapRow.SumLimit - BigInteger.Abs(bias)
                - coefficients.Zip(sizes, (each, size) => BigInteger.Abs(each) * size).Aggregate(BigInteger.Add);
            fitting += left >= 0 ? 1 : 0;

            long headroom = new MapRow(coefficients, bias, 0, 0, 0).RoomLeft(sizes);

            Assert.Equal(BigInteger.Max(left, -1), Math.Max(headroom, -1));
        }

        Assert.InRange(fitting, 1000, 19_000);
    }

    /// <summary>
    /// A row that may use up all of the room for sums, with zeros and a shift that keeps most results in range.
    /// </summary>
    private static Gen<MapRow> Row(int columns)
    {
        long largest = MapRow.SumLimit / (columns + 1);
        long coefficient = largest >> 31;
        return Gen.Select(
            Gen.OneOf(Gen.Long[-coefficient, coefficient], Among(0, coefficient, -coefficient)).Array[columns],
            Gen.Long[-largest, largest],
            Gen.Frequency((1, Gen.Int[0, MapRow.MaxShift]), (9, Gen.Int[28, 34])),
            Gen.Frequency((1, Signal.Select(Signal)), (9, Gen.Const((int.MinValue, int.MaxValue)))),
            (coefficients, bias, shift, ends) =>
                new MapRow(
                    coefficients, bias, shift, Math.Min(ends.Item1, ends.Item2), Math.Max(ends.Item1, ends.Item2)));
    }

    private static Gen<T> Among<T>(params T[] values) => Gen.Int[0, values.Length - 1].Select(i => values[i]);

    private static BigInteger Sum(MapRow row, int[] signals) => row.Coefficients
        .Zip(signals, (coefficient, signal) => (BigInteger)coefficient * signal)
        .Aggregate((BigInteger)row.Bias, BigInteger.Add);

    /// <summary>CsCheck's own seed fixes the first case alone; this fixes them all.</summary>
    private static IEnumerable<T> Seeded<T>(Gen<T> cases, int count)
    {
        var random = new PCG(1, 2020);
        return Enumerable.Range(0, count).Select(each => cases.Generate(random, null, out _));
    }
}
