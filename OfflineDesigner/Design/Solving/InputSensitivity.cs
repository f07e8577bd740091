using RiskLqr.Design.Numerics;

namespace RiskLqr.Design.Solving;

/// <summary>
/// Gathers the dual function's curvature, stage by stage. Raising μᵢ moves the input by δuᵢ = −H⁻¹B'(Xᵢ(m − m̄) + λᵢ)
/// per unit, where Xᵢ and λᵢ describe risk i still to come; and then −∂riskᵢ/∂μⱼ = 2 Σ E[δuᵢ'H δuⱼ].
/// </summary>
internal sealed class InputSensitivity
{
    // Stages are gathered side by side to about this width, so that one large product replaces many thin ones.
    private const int BatchWidth = 256;

    private readonly Dense _projection;
    private readonly Dense _pulls;
    private readonly Dense _moves;
    private readonly Dense _sum;
    private readonly int _stageWidth;
    private int _used;

    public InputSensitivity(Dense b, int risks)
    {
        _projection = b.Transposed();
        _stageWidth = b.Columns * (b.Rows + 1);
        _pulls = new Dense(risks, Math.Max(_stageWidth, BatchWidth));
        _moves = _pulls.Copy();
        _sum = new Dense(risks, risks);
    }

    /// <param name="h">The input's curvature at this stage.</param>
    /// <param name="predictedCovariance">The covariance of m.</param>
    /// <param name="toCome">[Xᵢ, λᵢ] for each risk, or null where none is to come.</param>
    public void AddStage(DoubleDoubleMatrix h, Dense predictedCovariance, Dense?[] toCome)
    {
        if (_used + _stageWidth > _pulls.Columns)
        {
            Flush();
        }

        int n = predictedCovariance.Rows;
        Dense response = h.Solve(_projection).Rounded, secondMoment = predictedCovariance.Resized(n + 1, n + 1);
        secondMoment[n, n] = 1;
        for (int i = 0; i < toCome.Length; i++)
        {
            if (toCome[i] is { } risk)
            {
                (_projection * risk).Entries.CopyTo(_pulls.Row(i)[_used..]);
                (response * risk * secondMoment).Entries.CopyTo(_moves.Row(i)[_used..]);
            }
        }

        _used += _stageWidth;
    }

    public Dense Curvature()
    {
        Flush();
        return _sum.Symmetrized();
    }

    private void Flush()
    {
        // A stage's risk soon fades from the stages before it, so most rows are empty.
        int[] rows = [.. Enumerable.Range(0, _sum.Rows).Where(i => _pulls.Row(i).ContainsAnyExcept(0))];
        if (rows is [int first, ..])
        {
            int count = rows[^1] - first + 1, width = _pulls.Columns;
            Dense part = _moves.Block(first, 0, count, width) * _pulls.Block(first, 0, count, width).Transposed();
            _sum.SetBlock(first, first, _sum.Block(first, first, count, count).Plus(2, part));
        }

        Array.Clear(_pulls.Entries);
        Array.Clear(_moves.Entries);
        _used = 0;
    }
}
