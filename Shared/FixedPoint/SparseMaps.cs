namespace RiskLqr.Shared;

// The loop of the dense maps, run for each group of rows on the signals that this group uses.

/// <summary>Each row is a group of its own, with two signals that no other row writes over.</summary>
internal sealed class SparseMap2 : AffineMap
{
    private readonly UnrolledRow _first;

    public SparseMap2(UnrolledRow[] rows)
        : base(rows)
    {
        _first = rows[0];
        for (int i = 1; i < rows.Length; i++)
        {
            rows[i - 1].Next = rows[i];
        }
    }

    public override bool Apply(int[] signals, int[] results)
    {
        UnrolledRow? row = _first;
        bool clamped = false;
        do
        {
            long y = (row.Start
                + (row.C0 * signals[row.Column0]) + (row.C1 * signals[row.Column1])) >> row.Shift;
            if (y > row.Max || y < row.Min)
            {
                clamped |= row.StoreClamped(y, results);
            }
            else
            {
                results[row.Target] = (int)y;
            }
        }
        while ((row = row.Next) != null);

        return clamped;
    }
}

internal sealed class SparseMap6(UnrolledRow[] rows, RowGroup first) : AffineMap(rows)
{
    public override bool Apply(int[] signals, int[] results)
    {
        RowGroup? group = first;
        bool clamped = false;
        do
        {
            UnrolledRow? row = group.First;
            long x0 = signals[group.I0], x1 = signals[group.I1], x2 = signals[group.I2];
            long x3 = signals[group.I3], x4 = signals[group.I4], x5 = signals[group.I5];
            do
            {
                long y = (row.Start
                    + (row.C0 * x0) + (row.C1 * x1) + (row.C2 * x2) + (row.C3 * x3)
                    + (row.C4 * x4) + (row.C5 * x5)) >> row.Shift;
                if (y > row.Max || y < row.Min)
                {
                    clamped |= row.StoreClamped(y, results);
                }
                else
                {
                    results[row.Target] = (int)y;
                }
            }
            while ((row = row.Next) != null);
        }
        while ((group = group.Next) != null);

        return clamped;
    }
}

internal sealed class SparseMap12(UnrolledRow[] rows, RowGroup first) : AffineMap(rows)
{
    public override bool Apply(int[] signals, int[] results)
    {
        RowGroup? group = first;
        bool clamped = false;
        do
        {
            UnrolledRow? row = group.First;
            long x0 = signals[group.I0], x1 = signals[group.I1], x2 = signals[group.I2];
            long x3 = signals[group.I3], x4 = signals[group.I4], x5 = signals[group.I5];
            long x6 = signals[group.I6], x7 = signals[group.I7], x8 = signals[group.I8];
            long x9 = signals[group.I9], x10 = signals[group.I10], x11 = signals[group.I11];
            do
            {
                long y = (row.Start
                    + (row.C0 * x0) + (row.C1 * x1) + (row.C2 * x2) + (row.C3 * x3)
                    + (row.C4 * x4) + (row.C5 * x5) + (row.C6 * x6) + (row.C7 * x7)
                    + (row.C8 * x8) + (row.C9 * x9) + (row.C10 * x10) + (row.C11 * x11)) >> row.Shift;
                if (y > row.Max || y < row.Min)
                {
                    clamped |= row.StoreClamped(y, results);
                }
                else
                {
                    results[row.Target] = (int)y;
                }
            }
            while ((row = row.Next) != null);
        }
        while ((group = group.Next) != null);

        return clamped;
    }
}
