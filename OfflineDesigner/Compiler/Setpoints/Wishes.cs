using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Design.Numerics;

namespace RiskLqr.Compiler;

/// <summary>Linear equations in order of importance. One that those before it already decide is left out.</summary>
internal sealed class Wishes(int unknowns)
{
    private readonly GrowingBasis _decided = new();
    private readonly List<Vector<double>> _rows = [];
    private readonly List<double> _values = [];

    public bool Decides(Vector<double> row) => _decided.Novelty(row.ToDense()) == 0;

    public void Add(Vector<double> row, double value)
    {
        if (_decided.Add(row.ToDense()))
        {
            _rows.Add(row / row.L2Norm());
            _values.Add(value / row.L2Norm());
        }
    }

    /// <summary>The smallest solution.</summary>
    public Vector<double> Solve() => _rows.Count == 0
        ? Vector<double>.Build.Dense(unknowns)
        : Matrix<double>.Build.DenseOfRowVectors(_rows).PseudoInverse() * Vector<double>.Build.Dense([.. _values]);
}
