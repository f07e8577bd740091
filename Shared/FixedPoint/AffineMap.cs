namespace RiskLqr.Shared;

/// <summary>
/// Evaluates <see cref="MapRow"/>s. It cannot overflow while every signal keeps to the range that
/// <see cref="MapRow.RoomLeft"/> was checked for. Signals go into locals and sums are unrolled, because on an
/// interpreter a loop's own instructions would cost more than the multiplications. Leaving out a product with a zero
/// changes no sum, so every kind of map gives the same results.
/// </summary>
/// <param name="rows">In the order of the map's own rows.</param>
internal abstract class AffineMap(UnrolledRow[] rows)
{
    /// <summary>A map whose results may be written over its signals.</summary>
    /// <param name="firstTarget">The index in the results at which the first row's goes.</param>
    public static AffineMap For(MapRow[] rows, int firstTarget) => For(new MapPlan(rows, firstTarget, true));

    /// <summary>A map whose results go into another array than its signals, which leaves it more freedom.</summary>
    public static AffineMap Apart(MapRow[] rows) => For(new MapPlan(rows, 0, false));

    /// <summary>An array for <paramref name="count"/> signals, with the padding that the unrolled sums read.</summary>
    public static int[] NewSignals(int count) => new int[((count / UnrolledRow.Width) + 1) * UnrolledRow.Width];

    /// <summary>Returns whether a result was clamped.</summary>
    public abstract bool Apply(int[] signals, int[] results);

    public void SetBiases(long[] biases)
    {
        for (int i = 0; i < rows.Length; i++)
        {
            rows[i].Start = biases[i];
        }
    }

    /// <summary>The rows from this one on are still clamped, but <see cref="Apply"/> does not report it.</summary>
    public virtual void IgnoreClampsFrom(int firstRow)
    {
        for (int i = firstRow; i < rows.Length; i++)
        {
            rows[i].ReportsClamp = false;
        }
    }

    public static AffineMap For(MapPlan plan)
    {
        int width = plan.Width;
        if (plan.Groups != null)
        {
            UnrolledRow[] grouped = new UnrolledRow[plan.Rows.Length];
            RowGroup first = RowGroup.Chain(plan, grouped);
            return width == 2 ? new SparseMap2(grouped)
                : width == 6 ? new SparseMap6(grouped, first)
                : new SparseMap12(grouped, first);
        }

        UnrolledRow[] rows = UnrolledRow.Chain(plan.Rows, 0, plan.FirstTarget);
        return rows.Length == 0 ? new EmptyMap(rows)
            : width == 3 ? new Map3(rows)
            : width == 4 ? new Map4(rows)
            : width == 6 ? new Map6(rows)
            : width == 8 ? new Map8(rows)
            : width == 12 ? new Map12(rows)
            : new WideMap(rows, plan);
    }
}
