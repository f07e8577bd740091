using RiskLqr.Compiler;

namespace RiskLqr.Formats;

/// <summary>Reads the keys of [safety] that say where the robot may be armed.</summary>
internal static class ArmingReader
{
    private const double LongestWaitSeconds = 600;

    public static Safety Read(TomlTable table, Safety safety, IReadOnlyList<string> states)
    {
        if (table["arm_within"] is null)
        {
            table.Forbid("the switch has nothing to wait for. Add arm_within, or take this out.", "arm_switch_wait");
        }

        if (safety.ArmSwitchPin is null)
        {
            table.Forbid(
                "there is no switch that could wait. Add arm_switch_pin, or take this out.", "arm_switch_wait");
        }

        return safety with
        {
            ArmWithin = table["arm_within"] is { } within ? ReadDistances(within, states) : null,
            ArmSwitchWait = table["arm_switch_wait"]?.Number(
                $"seconds above 0, up to {LongestWaitSeconds}", seconds => seconds is > 0 and <= LongestWaitSeconds),
        };
    }

    /// <summary>A table names the states that matter; a list has an entry for each, which may be inf.</summary>
    private static double[] ReadDistances(TomlValue value, IReadOnlyList<string> states)
    {
        if (!value.IsTable)
        {
            return [.. value.Evaluated().Items(states.Count, "state").Select(ReadDistance)];
        }

        TomlTable named = value.Table([.. states]);
        return [.. states.Select(
            name => named[name] is { } distance ? ReadDistance(distance) : double.PositiveInfinity)];
    }

    private static double ReadDistance(TomlValue value) => value.Evaluated().Content is double.PositiveInfinity
        ? double.PositiveInfinity
        : value.Number("a distance above 0, or inf", distance => distance > 0);
}
