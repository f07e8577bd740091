using RiskLqr.Design.Numerics;

namespace RiskLqr.Design.Solving;

/// <summary>
/// Keeps the mean of each state under integral action at zero. A slope s of the cost and a constant push p move the
/// mean to x̄ = (I − F)⁻¹(p − BH⁻¹B'(I − F')⁻¹s). A Lagrange multiplier for each named state is added to s, so that
/// the law stays the best among those that hold these states.
/// </summary>
internal sealed class IntegralConstraint
{
    private readonly Dense _named;
    private readonly DoubleDoubleMatrix _perPush;
    private readonly DoubleDoubleMatrix _perSlope;

    private IntegralConstraint(Regulator regulator, RiccatiSolution riccati, IntegralAction integral)
    {
        Dense b = regulator.B;
        DoubleDoubleMatrix settling = Dense.Identity(b.Rows) - (regulator.A + (b * riccati.K));
        _named = Selection.Of(integral.States, b.Rows).Transposed();
        _perPush = settling.Transposed().Solve(_named).Transposed();
        _perSlope = -(_perPush * b * riccati.H.Solve(settling.Solve(b).Transposed()));
    }

    /// <summary>Null without integral action.</summary>
    public static IntegralConstraint? Of(Regulator regulator, RiccatiSolution riccati) =>
        regulator.Problem.Integral is { } integral ? new IntegralConstraint(regulator, riccati, integral) : null;

    /// <summary>What the multipliers add to each column of slopes.</summary>
    public DoubleDoubleMatrix AddedSlope(DoubleDoubleMatrix slope, Dense? push = null)
    {
        DoubleDoubleMatrix offset = (_perSlope * slope) + (_perPush * (push ?? new Dense(slope.Rows, slope.Columns)));
        return -(_named * (_perSlope * _named).Solve(offset));
    }
}
