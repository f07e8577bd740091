using RiskLqr.Compiler;
using RiskLqr.Design;

namespace RiskLqr.Formats;

/// <summary>Reads [limits], and ranges wherever else they stand: a number is ±, and a pair is [min, max].</summary>
internal static class LimitsReader
{
    /// <summary>The robot with its states and inputs filled in.</summary>
    public static Robot Read(
        TomlValue value, Robot robot, Plant plant, IReadOnlyList<string> stateUnits, IReadOnlyList<string> inputUnits)
    {
        TomlTable table = value.Table("state", "input");
        return robot with
        {
            States = ReadSignals(table, "state", plant.StateNames, stateUnits),
            Inputs = ReadSignals(table, "input", plant.InputNames, inputUnits),
        };
    }

    public static Interval ReadInterval(TomlValue value)
    {
        const string Allowed = "a number above 0, which means ±, or a pair [min, max]";
        value = value.Evaluated();
        if (!value.IsList)
        {
            double magnitude = value.Number(Allowed, number => number > 0);
            return new Interval(-magnitude, magnitude);
        }

        double[] ends = value.Items().Count == 2 ? value.Numbers() : throw value.Expected(Allowed);
        return ends[0] < ends[1]
            ? new Interval(ends[0], ends[1])
            : throw value.Mistake($"found [{ends[0]}, {ends[1]}]; expected [min, max] with min below max.");
    }

    private static Signal[] ReadSignals(
        TomlTable table, string kind, IReadOnlyList<string> names, IReadOnlyList<string> units)
    {
        TomlValue given = table.Required(kind, $"the range of each {kind}").Evaluated();

        // One number serves all signals, and a lone signal's pair needs no second pair of brackets.
        bool isOneRange = !given.IsList || (names.Count == 1 && given.Items() is [{ IsList: false }, _]);
        var signals = new Signal[names.Count];
        for (int i = 0; i < signals.Length; i++)
        {
            TomlValue range = isOneRange ? given : given.Items(names.Count, kind)[i];
            signals[i] = new Signal(names[i], units[i], ReadInterval(range));
        }

        return signals;
    }
}
