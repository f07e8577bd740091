using System.Globalization;
using System.Text.RegularExpressions;
using RiskLqr.Messages;

namespace RiskLqr.Formats;

/// <summary>The comments with which Octave's text format says what its numbers are.</summary>
internal sealed partial record OctaveHeader(string Path, string Type, int? Rows, int? Columns)
{
    private const int LongestSide = 2000;

    /// <summary>Null if the lines are not in that format.</summary>
    public static OctaveHeader? In(IEnumerable<string> lines, string path)
    {
        ILookup<string, string> fields = lines.Select(line => Field().Match(line))
            .Where(match => match.Success)
            .ToLookup(match => match.Groups[1].Value, match => match.Groups[2].Value);
        if (!fields.Contains("name") || !fields.Contains("type"))
        {
            return null;
        }

        if (fields["name"].Count() > 1)
        {
            throw new MalformedInputException(
                $"{path} holds several variables ({Format.OneLine(Wording.List(fields["name"]))}). " +
                "Save each matrix to a file of its own.");
        }

        string type = fields["type"].First().Replace("global ", "").Replace("float ", "");
        return type is "scalar" or "matrix" or "diagonal matrix" or "sparse matrix" && !fields.Contains("ndims")
            ? new OctaveHeader(path, type, Size(fields["rows"]), Size(fields["columns"]))
            : throw new MalformedInputException(
                $"{path} holds an Octave {Wording.Quote(type)}, not a real matrix with rows and columns. " +
                "Write it with save -ascii -double or dlmwrite.");
    }

    /// <summary>The matrix that the numbers stand for. Octave saves eye(3) as its diagonal alone.</summary>
    public double[][] Arrange(double[][] numbers)
    {
        (int rows, int columns) = (Rows ?? 1, Columns ?? 1);
        bool isComplete = Math.Max(rows, columns) <= LongestSide && Type switch
        {
            "diagonal matrix" => (numbers.Length, numbers[0].Length) == (Math.Min(rows, columns), 1),
            "sparse matrix" => numbers.All(entry =>
                entry is [var row, var column, _] && IsIndex(row, rows) && IsIndex(column, columns)),
            _ => (numbers.Length, numbers[0].Length) == (rows, columns),
        };
        if (!isComplete)
        {
            throw new MalformedInputException(
                $"{Path}: the header announces a {rows}×{columns} {Type}, but the numbers below it are " +
                $"{numbers.Length}×{numbers[0].Length}. Save the matrix again.");
        }

        if (Type is "scalar" or "matrix")
        {
            return numbers;
        }

        double[][] matrix = [.. Enumerable.Range(0, rows).Select(_ => new double[columns])];
        foreach ((int index, double[] entry) in numbers.Index())
        {
            (int row, int column) = entry.Length == 1 ? (index, index) : ((int)entry[0] - 1, (int)entry[1] - 1);
            matrix[row][column] = entry[^1];
        }

        return matrix;
    }

    private static bool IsIndex(double value, int size) => double.IsInteger(value) && value >= 1 && value <= size;

    private static int? Size(IEnumerable<string> field) =>
        int.TryParse(field.FirstOrDefault(), NumberStyles.None, CultureInfo.InvariantCulture, out int size)
            ? size
            : null;

    [GeneratedRegex(@"^[#%] (name|type|rows|columns|ndims): (.*?)\s*$")]
    private static partial Regex Field();
}
