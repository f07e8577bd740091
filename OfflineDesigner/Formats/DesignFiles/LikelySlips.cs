using RiskLqr.Compiler;
using RiskLqr.Design;

namespace RiskLqr.Formats;

/// <summary>Warns of what a design file may say, but more likely says by mistake.</summary>
internal static class LikelySlips
{
    public const string FilterNeedsDisturbance =
        "a Kalman filter weighs its sensors against what disturbs the plant, and a random [disturbance] is missing. "
        + "Add one, such as\n    [disturbance]\n    enters = \"input\"\n"
        + "    channels = [{ gaussian = { variance = 0.01 } }]  # one for each input";

    private const double LongestLikelyTimeoutSeconds = 5;
    private const double FastestLikelyGrowthPerStep = 3;

    /// <param name="wired">The robot's wiring, which is read even where there are no limits.</param>
    public static IEnumerable<string> In(TomlTable root, DesignFile file, Robot wired)
    {
        if (root["plant"]!.Child("continuous") is null && LooksContinuous(file.Plant))
        {
            yield return $"{root["plant"]!.Child("A")!.Place}: this looks like a matrix in continuous time, but it "
                + "was taken as the step from one sample to the next. If dx/dt = Ax + Bu, add continuous = true; "
                + "if not, continuous = false silences this.";
        }

        if (root["estimator"] is { } estimator && root["disturbance"] is null && root["integral"] is null)
        {
            yield return $"{estimator.Place}: with no [disturbance], the filter trusts its model wherever it can, and "
                + "does not see a push that the sensors show. Say under [disturbance] what may push the plant.";
        }

        if (IntegralReader.Warning(root["integral"], file.Problem) is { } unmeasured)
        {
            yield return unmeasured;
        }

        foreach ((Sensor sensor, TomlValue table) in wired.Sensors.Zip(root["sensors"]?.Items() ?? []))
        {
            if (sensor.IsCountTakenForSpeed)
            {
                yield return $"{table.Place}: this sensor counts a position, but what it measures in the model looks "
                    + "like a speed. The board would feed back the count. Add measures = \"speed\"; or, if it is a "
                    + "position after all, measures = \"position\".";
            }
        }

        if (file.Robot is null && (wired.Outputs.Count > 0 || wired.Sensors.Count > 0 || root["safety"] is not null))
        {
            yield return $"{file.Path} has no [limits], so it cannot go onto a board and its pins are not checked.";
        }

        foreach (string key in (string[])["link_timeout", "sensor_timeout"])
        {
            if (root["safety"]?.Child(key) is { } timeout
                && timeout.Number() > Math.Max(LongestLikelyTimeoutSeconds, 3 * file.Plant.SampleTime))
            {
                yield return $"{timeout.Place}: this is in seconds. The motors would run on for {timeout.Number()} s.";
            }
        }

        if (root["risk"]?.Child("budget_ratio") is { } ratio && ratio.Number() > 1)
        {
            yield return $"{ratio.Place}: a ratio above 1 allows more risk than plain LQR has. For 25 %, write 0.25.";
        }
    }

    // The trace is the sum of the poles. Sampled, they lie near 1. In continuous time they are rates, which friction
    // makes negative on the whole, and which are large beside 1 where they are not.
    private static bool LooksContinuous(Plant plant) =>
        plant.A.Trace() <= 0 || (plant.A * plant.A).Trace() > plant.States * Math.Pow(FastestLikelyGrowthPerStep, 2);
}
