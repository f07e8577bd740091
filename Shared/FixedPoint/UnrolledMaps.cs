namespace RiskLqr.Shared;

// One loop at five widths. Sharing its body through a method would cost the interpreter more than the arithmetic.

internal sealed class Map3(UnrolledRow[] rows) : AffineMap(rows)
{
    private readonly UnrolledRow _first = rows[0];

    public override bool Apply(int[] signals, int[] results)
    {
        UnrolledRow? row = _first;
        long x0 = signals[0], x1 = signals[1], x2 = signals[2];
        bool clamped = false;
        do
        {
            long y = (row.Start
                + (row.C0 * x0) + (row.C1 * x1) + (row.C2 * x2)) >> row.Shift;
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

internal sealed class Map4(UnrolledRow[] rows) : AffineMap(rows)
{
    private readonly UnrolledRow _first = rows[0];

    public override bool Apply(int[] signals, int[] results)
    {
        UnrolledRow? row = _first;
        long x0 = signals[0], x1 = signals[1], x2 = signals[2], x3 = signals[3];
        bool clamped = false;
        do
        {
            long y = (row.Start
                + (row.C0 * x0) + (row.C1 * x1) + (row.C2 * x2) + (row.C3 * x3)) >> row.Shift;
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

internal sealed class Map6(UnrolledRow[] rows) : AffineMap(rows)
{
    private readonly UnrolledRow _first = rows[0];

    public override bool Apply(int[] signals, int[] results)
    {
        UnrolledRow? row = _first;
        long x0 = signals[0], x1 = signals[1], x2 = signals[2], x3 = signals[3];
        long x4 = signals[4], x5 = signals[5];
        bool clamped = false;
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

        return clamped;
    }
}

internal sealed class Map8(UnrolledRow[] rows) : AffineMap(rows)
{
    private readonly UnrolledRow _first = rows[0];

    public override bool Apply(int[] signals, int[] results)
    {
        UnrolledRow? row = _first;
        long x0 = signals[0], x1 = signals[1], x2 = signals[2], x3 = signals[3];
        long x4 = signals[4], x5 = signals[5], x6 = signals[6], x7 = signals[7];
        bool clamped = false;
        do
        {
            long y = (row.Start
                + (row.C0 * x0) + (row.C1 * x1) + (row.C2 * x2) + (row.C3 * x3)
                + (row.C4 * x4) + (row.C5 * x5) + (row.C6 * x6) + (row.C7 * x7)) >> row.Shift;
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

internal sealed class Map12(UnrolledRow[] rows) : AffineMap(rows)
{
    private readonly UnrolledRow _first = rows[0];

    public override bool Apply(int[] signals, int[] results)
    {
        UnrolledRow? row = _first;
        long x0 = signals[0], x1 = signals[1], x2 = signals[2], x3 = signals[3];
        long x4 = signals[4], x5 = signals[5], x6 = signals[6], x7 = signals[7];
        long x8 = signals[8], x9 = signals[9], x10 = signals[10], x11 = signals[11];
        bool clamped = false;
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

        return clamped;
    }
}

/// <summary>Spares the other maps a test for their first row.</summary>
internal sealed class EmptyMap(UnrolledRow[] rows) : AffineMap(rows)
{
    public override bool Apply(int[] signals, int[] results) => false;
}
