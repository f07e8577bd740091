using System;

namespace RiskLqr.Shared;

/// <summary>
/// The proof that no sum overflows. Every signal that a map reads was clamped or checked to a range, so the sizes of
/// the terms bound the sum and each of its parts, whatever the signals are.
/// </summary>
internal static class OverflowCheck
{
    /// <summary>
    /// The least that any row leaves of <see cref="MapRow.SumLimit"/>; negative if one could pass it.
    /// </summary>
    public static long RoomLeft(Gains gains)
    {
        long[] signals = gains.SignalMagnitudes();
        long[] inputs = new long[gains.Law.Length];
        Array.Copy(signals, gains.Estimator.Length, inputs, 0, inputs.Length);

        long least = Least(MapRow.SumLimit, gains.Estimator, signals);
        least = Least(least, gains.Setpoint, signals);
        least = Least(least, gains.Mixer, inputs);
        for (int i = 0; i < inputs.Length; i++)
        {
            MapRow row = gains.Law[i];
            long room = MapRow.Spend(MapRow.Spend(row.RoomLeft(signals), gains.RiskTerms[i], 1), gains.MeanTerms[i], 1);

            // A setpoint adds the input that holds it, shifted up into the sum.
            long holdingRoom = MapRow.Spend(MapRow.SumLimit, 1L << row.Shift, inputs[i]);
            holdingRoom = MapRow.Spend(holdingRoom, gains.SetpointBiases[i], 1);
            least = Smaller(least, Smaller(room, holdingRoom));
        }

        return least;
    }

    private static long Least(long least, MapRow[] rows, long[] magnitudes)
    {
        foreach (MapRow row in rows)
        {
            least = Smaller(least, row.RoomLeft(magnitudes));
        }

        return least;
    }

    private static long Smaller(long a, long b) => a < b ? a : b;
}
