using System.Text.RegularExpressions;

namespace RiskLqr.Formats;

/// <summary>A cell that holds several numbers in brackets, as Python, NumPy and ROS print them.</summary>
internal static partial class VectorCell
{
    /// <summary>The entries; none if the cell is no vector.</summary>
    public static string[] Entries(ReadOnlySpan<char> cell) =>
        cell is [.., ']' or ')'] && Vector().Match(cell.ToString()) is { Success: true } vector
            ? vector.Groups["entries"].Value.Split([',', ';', ' '], StringSplitOptions.RemoveEmptyEntries)
            : [];

    [GeneratedRegex(
        @"^(array\(('\w', *)?)?(\[|\((?=[^()]*[,; ]))(?<entries>([-+.\de,; ]|nan|inf)+)[\])]\)?$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Vector();
}
