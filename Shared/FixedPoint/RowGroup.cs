namespace RiskLqr.Shared;

/// <summary>Rows of a sparse map that use the same few signals, and the index of each of those.</summary>
internal sealed class RowGroup
{
    public readonly int I0, I1, I2, I3, I4, I5, I6, I7, I8, I9, I10, I11;
    public readonly UnrolledRow First;
    public readonly RowGroup? Next;

    private RowGroup(int[] columns, UnrolledRow first, RowGroup? next)
    {
        int[] i = new int[UnrolledRow.Width];
        columns.CopyTo(i, 0);
        I0 = i[0];
        I1 = i[1];
        I2 = i[2];
        I3 = i[3];
        I4 = i[4];
        I5 = i[5];
        I6 = i[6];
        I7 = i[7];
        I8 = i[8];
        I9 = i[9];
        I10 = i[10];
        I11 = i[11];
        First = first;
        Next = next;
    }

    /// <summary>Links the plan's groups, and returns the first. Also fills in <paramref name="rows"/>.</summary>
    public static RowGroup Chain(MapPlan plan, UnrolledRow[] rows)
    {
        RowGroup? chain = null;
        foreach (long group in plan.Groups!)
        {
            int[] columns = UnrolledRow.ListOf(plan.ColumnsOf(group));
            UnrolledRow? first = null;
            for (int i = 0; i < rows.Length; i++)
            {
                if (((group >> i) & 1) != 0)
                {
                    first = rows[i] = new UnrolledRow(plan.Rows[i], columns, plan.FirstTarget + i) { Next = first };
                }
            }

            chain = first == null ? chain : new RowGroup(columns, first, chain);
        }

        return chain!;
    }
}
