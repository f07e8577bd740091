using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Design;
using RiskLqr.Messages;

namespace RiskLqr.Formats;

/// <summary>Reads a matrix that is written as rows, a flat list, one number, a formula or the name of a file.</summary>
internal sealed class MatrixReader(DataFiles files, Parameters parameters)
{
    /// <summary>Whether text is a single word that names neither a file nor a parameter.</summary>
    public bool IsBareWord(TomlValue text) =>
        text.Text().Trim() is var word && Formula.IsName(word) && parameters.Find(word) is null && !files.IsFile(text);

    /// <summary>A matrix that sets the number of states.</summary>
    public Matrix<double> Square(TomlValue value)
    {
        double[][] rows = Rows(value);
        return rows.Length == rows[0].Length
            ? Dense(rows)
            : throw WrongSize(value, rows, "a square matrix, as a list of rows");
    }

    /// <summary>A matrix with a row for each of something. A flat list of that length is one column.</summary>
    public Matrix<double> WithRows(TomlValue value, int count, string each)
    {
        double[][] rows = Rows(value);
        return rows.Length == count ? Dense(rows)
            : rows.Length == 1 && rows[0].Length == count ? Dense(rows).Transpose()
            : throw WrongSize(value, rows, $"{count} rows, one for each {each}");
    }

    /// <summary>A matrix with a column for each of something. A flat list of that length is one row.</summary>
    public Matrix<double> WithColumns(TomlValue value, int count, string each, int longest = Plant.MaxStates)
    {
        double[][] rows = Rows(value, longest);
        return rows[0].Length == count ? Dense(rows)
            : rows.Length == 1 && count == 1 ? Dense(rows).Transpose()
            : throw WrongSize(value, rows, $"{count} columns, one for each {each}");
    }

    /// <summary>A weight or a covariance. A flat list is its diagonal; one number stands all along that.</summary>
    public Matrix<double> Symmetric(TomlValue value, int size, string each)
    {
        double[][] rows = Rows(value);
        if (rows.Length == size && rows[0].Length == size)
        {
            return Dense(rows);
        }

        double[] diagonal = rows is [[_]] && !value.IsList && !files.IsFile(value)
            ? [.. Enumerable.Repeat(rows[0][0], size)]
            : Flat(rows);
        return diagonal.Length == size
            ? Matrix<double>.Build.DenseOfDiagonalArray(diagonal)
            : throw WrongSize(value, rows, $"{size}×{size}, or a diagonal of {size}: one for each {each}");
    }

    public double[] Vector(TomlValue value, int count, string each)
    {
        double[][] rows = Rows(value);
        return Flat(rows).Length == count
            ? Flat(rows)
            : throw WrongSize(value, rows, $"a list of {count}, one for each {each}");
    }

    /// <summary>At least one row, all of the same length. A flat list comes back as one row.</summary>
    private double[][] Rows(TomlValue value, int longest = Plant.MaxStates)
    {
        double[][] rows = files.IsFile(value) ? files.ReadMatrix(value) : value.Rows();
        return Math.Max(rows.Length, rows[0].Length) <= longest
            ? rows
            : throw WrongSize(value, rows, $"at most {longest} rows and columns, which is the limit");
    }

    private static double[] Flat(double[][] rows) =>
        rows.Length == 1 ? rows[0] : rows[0].Length == 1 ? Array.ConvertAll(rows, row => row[0]) : [];

    private static Matrix<double> Dense(double[][] rows) => Matrix<double>.Build.DenseOfRowArrays(rows);

    private static RefusalException WrongSize(TomlValue value, double[][] rows, string allowed)
    {
        string found = rows.Length == 1 ? $"a list of {rows[0].Length}" : $"{rows.Length}×{rows[0].Length}";
        return value.Mistake($"found {found}; expected {allowed}.");
    }
}
