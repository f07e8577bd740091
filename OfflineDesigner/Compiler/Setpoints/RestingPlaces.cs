using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using RiskLqr.Shared;

namespace RiskLqr.Compiler;

/// <summary>The states at which a plant can rest, as any gains file gives them by its rows for the drift.</summary>
internal sealed class RestingPlaces
{
    // Below the drift that the board tolerates, and above the rounding of its rows.
    private const double Negligible = 1.0 / (1 << 19);

    private readonly Vector<double> _spans;

    // Its columns span the resting places, with each state measured by its range.
    private readonly Matrix<double> _basis;

    public RestingPlaces(GainsFile file)
    {
        int n = file.Gains.PlantStates;
        MapRow[] drift = file.Gains.Setpoint[^n..];
        _spans = Vector<double>.Build.Dense(n, i => file.StateLimits(i).Magnitude);
        Matrix<double> rows = Matrix<double>.Build.Dense(n, n, (i, j) =>
            Math.ScaleB(drift[i].Coefficients[j], -drift[i].Shift - Scale.SignalBits)
            * _spans[j] / file.PlantStates[j].Scale.Step);
        Svd<double> svd = rows.Svd();
        _basis = svd.VT.Transpose().MapIndexed((_, j, value) => svd.S[j] < Negligible ? value : 0);
        Vector<double> sizes = _basis.RowNorms(2);
        _basis.MapIndexedInplace((i, _, value) => sizes[i] < Negligible ? 0 : value);
    }

    /// <summary>
    /// A state at rest is this row times some vector. The row is zero for a state that rests only at zero.
    /// </summary>
    public Vector<double> Row(int state) => _spans[state] * _basis.Row(state);
}
