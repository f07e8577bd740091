using System.Text.RegularExpressions;
using RiskLqr.Messages;

namespace RiskLqr.Formats;

/// <summary>Spots the numbers that loggers write where they have no reading.</summary>
internal static partial class MissingCodes
{
    private const double SmallestCode = 99;
    private const double Astronomical = 1e20;

    /// <summary>A warning for each end of a column that is a usual code and lies far from the other values.</summary>
    public static IEnumerable<string> Warnings(string name, double[] values, LogOptions options)
    {
        double[] codes = [.. new[] { values.Min(), values.Max() }.Distinct().Where(IsCode)];
        if (codes.Length == 0)
        {
            yield break;
        }

        IEnumerable<double> others = values.Where(value => !codes.Contains(value)).DefaultIfEmpty(0);
        (double least, double most) = (others.Min(), others.Max());
        foreach (double code in codes)
        {
            bool isDistant = Math.Max(least - code, code - most) > (most - least) / 2;
            int count = values.AsSpan().Count(code);
            if (isDistant || (count > 2 && code <= -999))
            {
                yield return $"{name} is {code} in {Format.Count(count, "row")}, which looks like a code for a " +
                    $"missing value. It was read as a number; {options.Spell("missing", $"{code}")} leaves it out.";
            }
        }
    }

    private static bool IsCode(double value) =>
        Math.Abs(value) >= Astronomical || (Math.Abs(value) >= SmallestCode && Code().IsMatch($"{value}"));

    [GeneratedRegex(@"^(-?(9{2,}(\.(9+|25))?|8888+|7777+|[67]999|3276[78]|214748364[78])|65535|4294967295|-127)$")]
    private static partial Regex Code();
}
