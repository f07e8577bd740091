namespace RiskLqr.Shared;

/// <summary>A map of more than twelve columns: the later ones are summed first, twelve at a time.</summary>
internal sealed class WideMap : AffineMap
{
    private readonly UnrolledRow _biases;
    private readonly UnrolledRow _sums;
    private readonly Map12 _firstColumns;
    private readonly UnrolledRow[] _laterColumns;

    /// <param name="biases">Rows that hold nothing that is used but their biases.</param>
    public WideMap(UnrolledRow[] biases, MapPlan plan)
        : base(biases)
    {
        UnrolledRow[] sums = UnrolledRow.Chain(plan.Rows, 0, plan.FirstTarget);
        _biases = biases[0];
        _sums = sums[0];
        _firstColumns = new Map12(sums);
        _laterColumns = new UnrolledRow[(plan.Width / UnrolledRow.Width) - 1];
        for (int block = 0; block < _laterColumns.Length; block++)
        {
            _laterColumns[block] = UnrolledRow.Chain(plan.Rows, (block + 1) * UnrolledRow.Width, plan.FirstTarget)[0];
        }
    }

    public override bool Apply(int[] signals, int[] results)
    {
        for (int block = 0; block < _laterColumns.Length; block++)
        {
            Accumulate(_laterColumns[block], signals, (block + 1) * UnrolledRow.Width, block == 0 ? _biases : _sums);
        }

        return _firstColumns.Apply(signals, results);
    }

    public override void IgnoreClampsFrom(int firstRow) => _firstColumns.IgnoreClampsFrom(firstRow);

    private void Accumulate(UnrolledRow? row, int[] signals, int at, UnrolledRow? soFar)
    {
        long x0 = signals[at], x1 = signals[at + 1], x2 = signals[at + 2], x3 = signals[at + 3];
        long x4 = signals[at + 4], x5 = signals[at + 5], x6 = signals[at + 6], x7 = signals[at + 7];
        long x8 = signals[at + 8], x9 = signals[at + 9], x10 = signals[at + 10], x11 = signals[at + 11];
        for (UnrolledRow? sum = _sums; sum != null; sum = sum.Next)
        {
            sum.Start = soFar!.Start
                + (row!.C0 * x0) + (row.C1 * x1) + (row.C2 * x2) + (row.C3 * x3)
                + (row.C4 * x4) + (row.C5 * x5) + (row.C6 * x6) + (row.C7 * x7)
                + (row.C8 * x8) + (row.C9 * x9) + (row.C10 * x10) + (row.C11 * x11);
            row = row.Next;
            soFar = soFar.Next;
        }
    }
}
