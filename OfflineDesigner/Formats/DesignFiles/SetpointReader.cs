using RiskLqr.Compiler;
using RiskLqr.Design;

namespace RiskLqr.Formats;

/// <summary>Reads [setpoint]: the limits that turn a step of the setpoint into a smooth move.</summary>
internal static class SetpointReader
{
    public static IReadOnlyList<MoveLimit> Read(TomlValue? value, Plant plant)
    {
        if (value?.Table("states", "max_speed", "max_acceleration") is not { } table)
        {
            return [];
        }

        TomlValue named = table.Required("states", "the names of the states whose setpoints move smoothly");
        var taken = new Names();
        int[] states = [.. named.Items().Select(name =>
        {
            taken.Add(name);
            return name.OneOf([.. plant.StateNames]);
        })];
        if (states.Length == 0 || (table["max_speed"] ?? table["max_acceleration"]) is null)
        {
            throw value.Mistake("this limits nothing. Name states, and give max_speed, max_acceleration or both.");
        }

        double[] speeds = Limits(table["max_speed"], states.Length);
        double[] accelerations = Limits(table["max_acceleration"], states.Length);
        return [.. states.Select((state, i) => new MoveLimit(state, speeds[i], accelerations[i]))];
    }

    private static double[] Limits(TomlValue? value, int count)
    {
        TomlValue? given = value?.Evaluated();
        IEnumerable<TomlValue?> each = given is { IsList: true }
            ? given.Items(count, "of the named states")
            : Enumerable.Repeat(given, count);
        return [.. each.Select(limit => limit?.Evaluated().Content is null or double.PositiveInfinity
            ? double.PositiveInfinity
            : limit!.Number("a number above 0, or inf for no limit", number => number > 0))];
    }
}
