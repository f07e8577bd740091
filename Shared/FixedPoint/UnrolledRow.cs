using System;

namespace RiskLqr.Shared;

/// <summary>
/// Up to twelve columns of a <see cref="MapRow"/>, in fields, which nanoCLR reads faster than an array.
/// </summary>
internal sealed class UnrolledRow
{
    public const int Width = 12;

    public readonly long C0, C1, C2, C3, C4, C5, C6, C7, C8, C9, C10, C11;
    public readonly long Min, Max;
    public readonly int Shift;

    /// <summary>Which signals the first two coefficients are for.</summary>
    public readonly int Column0, Column1;

    /// <summary>Where the result goes.</summary>
    public readonly int Target;

    /// <summary>The bias, and in a wide map also the sum over the columns beyond these.</summary>
    public long Start;

    public UnrolledRow? Next;

    public bool ReportsClamp = true;

    /// <param name="columns">Where the coefficients come from. Those that it leaves out are zero.</param>
    public UnrolledRow(MapRow row, int[] columns, int target)
    {
        long[] c = new long[Width];
        for (int j = 0; j < columns.Length; j++)
        {
            c[j] = row.Coefficients[columns[j]];
        }

        Column0 = columns.Length > 0 ? columns[0] : 0;
        Column1 = columns.Length > 1 ? columns[1] : 0;
        C0 = c[0];
        C1 = c[1];
        C2 = c[2];
        C3 = c[3];
        C4 = c[4];
        C5 = c[5];
        C6 = c[6];
        C7 = c[7];
        C8 = c[8];
        C9 = c[9];
        C10 = c[10];
        C11 = c[11];
        Min = row.Min;
        Max = row.Max;
        Shift = row.Shift;
        Target = target;
        Start = row.Bias;
    }

    /// <summary>The first twelve members of a set of bits.</summary>
    public static int[] ListOf(long columns)
    {
        int[] found = new int[Width];
        int count = 0;
        for (int j = 0; columns >> j != 0 && count < Width; j++)
        {
            if (((columns >> j) & 1) != 0)
            {
                found[count++] = j;
            }
        }

        int[] list = new int[count];
        Array.Copy(found, list, count);
        return list;
    }

    /// <summary>The rows' columns from <paramref name="firstColumn"/> on, each row linked to the next.</summary>
    public static UnrolledRow[] Chain(MapRow[] rows, int firstColumn, int firstTarget)
    {
        var chain = new UnrolledRow[rows.Length];
        for (int i = rows.Length - 1; i >= 0; i--)
        {
            int[] columns = ListOf((1L << rows[i].Coefficients.Length) - (1L << firstColumn));
            chain[i] = new UnrolledRow(rows[i], columns, firstTarget + i);
            chain[i].Next = i + 1 < rows.Length ? chain[i + 1] : null;
        }

        return chain;
    }

    /// <summary>Stores a result that is beyond a limit as that limit, and returns whether to report it.</summary>
    public bool StoreClamped(long y, int[] results)
    {
        results[Target] = (int)(y > Max ? Max : Min);
        return ReportsClamp;
    }
}
