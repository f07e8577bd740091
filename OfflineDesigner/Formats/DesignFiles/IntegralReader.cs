using RiskLqr.Design;

namespace RiskLqr.Formats;

/// <summary>Reads [integral].</summary>
internal static class IntegralReader
{
    public static DesignProblem Apply(DesignProblem problem, TomlValue? value)
    {
        if (value?.Table("states", "time") is not { } table)
        {
            return problem;
        }

        string[] names = [.. problem.Plant.StateNames];
        TomlValue states = table.Required("states", "the names of the states that must reach their setpoints exactly");
        return problem.WithIntegral(
            [.. states.Items().Select(state => names[state.OneOf(names)])], table["time"]?.Positive());
    }

    /// <summary>Null if the sensors show every named state.</summary>
    public static string? Warning(TomlValue? value, DesignProblem problem)
    {
        IReadOnlyList<string> unmeasured = value is null ? [] : problem.UnmeasuredIntegralStates();
        return unmeasured.Count == 0 ? null
            : $"{value!.Child("states")!.Place}: the sensors do not measure {string.Join(", ", unmeasured)} at rest. "
            + "Only the estimate comes to the setpoint exactly, and an error in the model can leave an offset.";
    }
}
