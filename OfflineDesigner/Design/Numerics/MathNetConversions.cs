using MathNet.Numerics.LinearAlgebra;

namespace RiskLqr.Design.Numerics;

/// <summary>Copies to and from the public matrix types. Adding zero turns −0 into 0.</summary>
internal static class MathNetConversions
{
    public static Matrix<double> ToMatrix(this Dense value) =>
        Matrix<double>.Build.Dense(value.Rows, value.Columns, (i, j) => value[i, j] + 0.0);

    public static Vector<double> ToVector(this Dense value) =>
        Vector<double>.Build.Dense(value.Entries.Length, i => value.Entries[i] + 0.0);

    public static Dense ToDense(this Matrix<double> value) =>
        new(value.RowCount, value.ColumnCount, value.ToRowMajorArray());

    public static Dense ToDense(this Vector<double> value) => new(value.Count, 1, value.ToArray());
}
