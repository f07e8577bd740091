using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Design;

namespace RiskLqr.Formats;

/// <summary>
/// The operators, functions and constants of a <see cref="Formula"/>. Whatever has no value throws an
/// <see cref="ArithmeticException"/> with a sentence for the user.
/// </summary>
internal static class FormulaMath
{
    private static readonly Dictionary<string, Func<double, double>> OfEachEntry = new()
    {
        ["sqrt"] = Math.Sqrt,
        ["exp"] = Math.Exp,
        ["log"] = Math.Log,
        ["log10"] = Math.Log10,
        ["abs"] = Math.Abs,
        ["round"] = value => Math.Round(value, MidpointRounding.AwayFromZero),
        ["floor"] = Math.Floor,
        ["ceil"] = Math.Ceiling,
        ["sin"] = Math.Sin,
        ["cos"] = Math.Cos,
        ["tan"] = Math.Tan,
        ["asin"] = Math.Asin,
        ["acos"] = Math.Acos,
        ["atan"] = Math.Atan,
        ["sinh"] = Math.Sinh,
        ["cosh"] = Math.Cosh,
        ["tanh"] = Math.Tanh,
        ["sind"] = degrees => double.SinPi(degrees / 180),
        ["cosd"] = degrees => double.CosPi(degrees / 180),
        ["deg2rad"] = double.DegreesToRadians,
        ["rad2deg"] = double.RadiansToDegrees,
    };

    private static readonly Dictionary<string, Func<double, double, double>> OfEachPair = new()
    {
        ["min"] = Math.Min,
        ["max"] = Math.Max,
        ["atan2"] = Math.Atan2,
        ["hypot"] = double.Hypot,
        ["pow"] = Math.Pow,
    };

    public static IReadOnlyList<string> Functions { get; } =
        [.. OfEachEntry.Keys, .. OfEachPair.Keys, "diag", "eye", "zeros", "ones", "inv"];

    public static Matrix<double> Scalar(double value) => Matrix<double>.Build.Dense(1, 1, value);

    public static bool IsScalar(this Matrix<double> value) => value is { RowCount: 1, ColumnCount: 1 };

    public static Matrix<double>? Constant(string name) => name switch
    {
        "pi" or "π" => Scalar(Math.PI),
        "inf" or "Inf" => Scalar(double.PositiveInfinity),
        _ => null,
    };

    /// <param name="operation">An operator; or "," and ";", which join matrices side by side and downwards.</param>
    public static Matrix<double> Apply(string operation, Matrix<double> left, Matrix<double> right) => operation switch
    {
        "," when left.RowCount == right.RowCount => Limited(left.Append(right)),
        ";" when left.ColumnCount == right.ColumnCount => Limited(left.Stack(right)),
        ";" => throw new ArithmeticException(
            $"This row has {right.ColumnCount} entries, and the rows above it have {left.ColumnCount}."),
        "+" => EntryByEntry(left, right, (a, b) => a + b),
        "-" => EntryByEntry(left, right, (a, b) => a - b),
        "*" when !left.IsScalar() && !right.IsScalar() =>
            Finite(left.ColumnCount == right.RowCount ? left * right : throw Mismatch(left, right)),
        "*" or ".*" => EntryByEntry(left, right, (a, b) => a * b),
        "/" when !right.IsScalar() => Apply("*", left, Inverse(right)),
        "/" or "./" => right.Exists(entry => entry == 0)
            ? throw new ArithmeticException("This divides by zero.")
            : EntryByEntry(left, right, (a, b) => a / b),
        "\\" => Apply("*", Inverse(left), right),
        "^" when !left.IsScalar() || !right.IsScalar() =>
            throw new ArithmeticException("^ takes two numbers. For the power of each entry, write .^ instead."),
        "^" or ".^" => EntryByEntry(left, right, Math.Pow),
        _ => throw Mismatch(left, right),
    };

    public static Matrix<double> Call(string name, List<Matrix<double>> arguments) => (name, arguments) switch
    {
        (_, [var x]) when OfEachEntry.TryGetValue(name, out var function) => Finite(x.Map(function, Zeros.Include)),
        (_, [var x, var y]) when OfEachPair.TryGetValue(name, out var function) => EntryByEntry(x, y, function),
        ("inv", [var x]) => Inverse(x),
        ("diag", [var x]) => Math.Min(x.RowCount, x.ColumnCount) == 1
            ? Matrix<double>.Build.DenseOfDiagonalArray(x.ToColumnMajorArray())
            : x.Diagonal().ToColumnMatrix(),
        ("eye" or "zeros" or "ones", { Count: 1 or 2 }) => Matrix<double>.Build.Dense(
            Size(arguments[0]), Size(arguments[^1]), (i, j) => name == "ones" || (name == "eye" && i == j) ? 1 : 0),
        _ => throw new ArithmeticException(
            name == "diag" ? "diag takes one list, as in diag([1 2 3])."
            : $"{name} takes {(OfEachPair.ContainsKey(name) ? "two arguments" : "one argument")}."),
    };

    private static Matrix<double> EntryByEntry(
        Matrix<double> left, Matrix<double> right, Func<double, double, double> operation) =>
        Finite(left.IsScalar() ? right.Map(entry => operation(left[0, 0], entry), Zeros.Include)
            : right.IsScalar() ? left.Map(entry => operation(entry, right[0, 0]), Zeros.Include)
            : (left.RowCount, left.ColumnCount) == (right.RowCount, right.ColumnCount)
                ? left.Map2(operation, right, Zeros.Include)
            : throw Mismatch(left, right));

    private static Matrix<double> Inverse(Matrix<double> matrix) =>
        matrix.RowCount == matrix.ColumnCount && matrix.Inverse() is var inverse && inverse.ForAll(double.IsFinite)
            ? inverse
            : throw new ArithmeticException($"This {Shape(matrix)} matrix has no inverse.");

    private static int Size(Matrix<double> value) =>
        value.IsScalar() && value[0, 0] is >= 1 and <= Plant.MaxStates and var size && double.IsInteger(size)
            ? (int)size
            : throw new ArithmeticException($"A size must be a whole number from 1 to {Plant.MaxStates}.");

    private static Matrix<double> Limited(Matrix<double> value) =>
        Math.Max(value.RowCount, value.ColumnCount) <= Plant.MaxStates
            ? value
            : throw new ArithmeticException($"A matrix may have at most {Plant.MaxStates} rows and columns.");

    private static Matrix<double> Finite(Matrix<double> value) => value.ForAll(double.IsFinite)
        ? value
        : throw new ArithmeticException("The result here is not a finite real number.");

    private static ArithmeticException Mismatch(Matrix<double> left, Matrix<double> right) =>
        new($"The sizes {Shape(left)} and {Shape(right)} do not go together.");

    private static string Shape(Matrix<double> matrix) => $"{matrix.RowCount}×{matrix.ColumnCount}";
}
