using System.Text.Json;

namespace RiskLqr.Cli.Tests;

internal static class JsonAssert
{
    public static void Holds(string expected, JsonElement actual, double tolerance) =>
        Holds(JsonDocument.Parse(expected).RootElement, actual, tolerance);

    /// <summary>Everything in expected is in actual. The tolerance is relative for numbers above 1.</summary>
    public static void Holds(JsonElement expected, JsonElement actual, double tolerance, string path = "")
    {
        string difference = $"At {path}: expected {expected}, found {actual}.";
        Assert.True(expected.ValueKind == actual.ValueKind, difference);
        switch (expected.ValueKind)
        {
            case JsonValueKind.Object:
                foreach (JsonProperty property in expected.EnumerateObject())
                {
                    Holds(property.Value, actual.GetProperty(property.Name), tolerance, $"{path}.{property.Name}");
                }

                break;
            case JsonValueKind.Array:
                Assert.True(expected.GetArrayLength() == actual.GetArrayLength(), difference);
                for (int i = 0; i < expected.GetArrayLength(); i++)
                {
                    Holds(expected[i], actual[i], tolerance, $"{path}.{i}");
                }

                break;
            case JsonValueKind.Number:
                double wanted = expected.GetDouble();
                double allowed = tolerance * Math.Max(1, Math.Abs(wanted));
                Assert.True(Math.Abs(actual.GetDouble() - wanted) <= allowed, difference);
                break;
            default:
                Assert.True(expected.ToString() == actual.ToString(), difference);
                break;
        }
    }
}
