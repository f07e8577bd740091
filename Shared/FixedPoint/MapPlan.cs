namespace RiskLqr.Shared;

/// <summary>
/// Chooses the cheaper way to evaluate a map. A dense map loads every signal once for all rows. A sparse map sorts the
/// rows into groups, such as the axes of a robot, and loads for each group only the signals that it uses.
/// </summary>
internal sealed class MapPlan
{
    // What a product and a load cost on nanoCLR, in the same unit. A sparse map must also fetch each signal's index.
    private const int ProductCost = 2;
    private const int DenseLoadCost = 2;
    private const int SparseLoadCost = 3;
    private const int GroupCost = 4;

    public readonly MapRow[] Rows;
    public readonly int FirstTarget;

    /// <summary>The products in each row's unrolled sum.</summary>
    public readonly int Width;

    /// <summary>Each group's rows as a set of bits, with zero for no group. Null for a dense map.</summary>
    public readonly long[]? Groups;
    public readonly int GroupCount;

    private readonly MapRow[] _alike;

    /// <param name="isInPlace">Whether the results may be written over the signals.</param>
    /// <param name="alike">Rows of the same shape. A product that either set needs is computed.</param>
    public MapPlan(MapRow[] rows, int firstTarget, bool isInPlace, MapRow[]? alike = null)
    {
        _alike = alike ?? rows;
        Rows = rows;
        FirstTarget = firstTarget;
        int columns = rows.Length == 0 ? 0 : rows[0].Coefficients.Length;
        Width = columns <= 3 ? 3 : columns <= 4 ? 4 : columns <= 6 ? 6 : columns <= 8 ? 8
            : (columns + UnrolledRow.Width - 1) / UnrolledRow.Width * UnrolledRow.Width;

        long[] groups = SmallestGroups(isInPlace);
        int widest = 0;
        bool areSingle = true;
        foreach (long group in groups)
        {
            int used = Count(ColumnsOf(group));
            widest = used > widest ? used : widest;
            areSingle &= Count(group) <= 1;
        }

        int width = widest <= 2 && areSingle ? 2 : widest <= 6 ? 6 : UnrolledRow.Width;
        int count = width == 2 ? rows.Length : Merge(groups, width);
        int sparseCost = (rows.Length * width * ProductCost)
            + (count * (width == 2 ? width * DenseLoadCost : (width * SparseLoadCost) + GroupCost));
        if (rows.Length != 0 && widest <= width && sparseCost < Width * ((rows.Length * ProductCost) + DenseLoadCost))
        {
            Width = width;
            Groups = groups;
            GroupCount = count;
        }
    }

    /// <summary>The columns in which any of these rows is not zero, as a set of bits.</summary>
    public long ColumnsOf(long rowSet)
    {
        long columns = 0;
        for (int i = 0; i < Rows.Length; i++)
        {
            columns |= ((rowSet >> i) & 1) == 0 ? 0 : Rows[i].UsedColumns | _alike[i].UsedColumns;
        }

        return columns;
    }

    private static int Count(long set)
    {
        int count = 0;
        for (; set != 0; set &= set - 1)
        {
            count++;
        }

        return count;
    }

    /// <summary>In place, a row must share a group with each row that writes over a signal which it reads.</summary>
    private long[] SmallestGroups(bool isInPlace)
    {
        long[] groups = new long[Rows.Length];
        long allRows = (1L << Rows.Length) - 1;
        for (int i = 0; i < Rows.Length; i++)
        {
            groups[i] = (1L << i) | (isInPlace ? (ColumnsOf(1L << i) >> FirstTarget) & allRows : 0);
            for (int earlier = 0; earlier < i; earlier++)
            {
                if ((groups[earlier] & groups[i]) != 0)
                {
                    groups[i] |= groups[earlier];
                    groups[earlier] = 0;
                }
            }
        }

        return groups;
    }

    /// <summary>Joins groups whose signals fit into one load, and returns how many are left.</summary>
    private int Merge(long[] groups, int width)
    {
        int count = 0;
        for (int i = 0; i < groups.Length; i++)
        {
            for (int later = i + 1; later < groups.Length && groups[i] != 0; later++)
            {
                if (groups[later] != 0 && Count(ColumnsOf(groups[i] | groups[later])) <= width)
                {
                    groups[i] |= groups[later];
                    groups[later] = 0;
                }
            }

            count += groups[i] == 0 ? 0 : 1;
        }

        return count;
    }
}
