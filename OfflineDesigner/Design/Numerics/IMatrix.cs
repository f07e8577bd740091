namespace RiskLqr.Design.Numerics;

/// <summary>The algebra that lets one iteration run in double or in double-double precision.</summary>
internal interface IMatrix<TSelf>
    where TSelf : IMatrix<TSelf>
{
    /// <summary>The nearest matrix of doubles.</summary>
    Dense Rounded { get; }

    static abstract TSelf From(DoubleDoubleMatrix value);

    static abstract TSelf operator +(TSelf left, TSelf right);

    static abstract TSelf operator -(TSelf value);

    static abstract TSelf operator *(TSelf left, TSelf right);

    DoubleDoubleMatrix Widened();

    TSelf Transposed();

    TSelf Symmetrized();

    /// <summary>X with this·X = right. A singular matrix gives entries that are not finite.</summary>
    TSelf Solve(TSelf right);
}
