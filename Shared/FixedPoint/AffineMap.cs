namespace RiskLqr.Shared;

/// <summary>
/// Evaluates <see cref="MapRow"/>s. It cannot overflow while every signal keeps to the range that
/// <see cref="MapRow.RoomLeft"/> was checked for. Signals go into locals and sums are unrolled, because on an
/// interpreter a loop's own instructions would cost more than the multiplications.
/// </summary>
internal abstract class AffineMap(MapRow[] rows, int firstTarget)
{
    public readonly UnrolledRow? First = UnrolledRow.Chain(rows, 0, firstTarget);

    /// <param name="firstTarget">The index in the results at which the first row's goes.</param>
    public static AffineMap For(MapRow[] rows, int firstTarget)
    {
        int columns = rows.Length == 0 ? 0 : rows[0].Coefficients.Length;
        return rows.Length == 0 ? new EmptyMap(rows, firstTarget)
            : columns <= 4 ? new Map4(rows, firstTarget)
            : columns <= 6 ? new Map6(rows, firstTarget)
            : columns <= 8 ? new Map8(rows, firstTarget)
            : columns <= 12 ? new Map12(rows, firstTarget)
            : new WideMap(rows, firstTarget);
    }

    /// <summary>An array for <paramref name="count"/> signals, with the padding that the unrolled sums read.</summary>
    public static int[] NewSignals(int count) => new int[((count / UnrolledRow.Width) + 1) * UnrolledRow.Width];

    /// <summary>
    /// Returns whether any result was clamped. All signals are read before a result is written, so both may be the
    /// same array.
    /// </summary>
    public abstract bool Apply(int[] signals, int[] results);

    public void SetBiases(long[] biases)
    {
        int i = 0;
        for (UnrolledRow? row = First; row != null; row = row.Next)
        {
            row.Start = biases[i++];
        }
    }
}
