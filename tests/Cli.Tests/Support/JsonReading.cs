using System.Text.Json;

namespace RiskLqr.Cli.Tests;

/// <summary>Short ways into the JSON that the tool prints.</summary>
internal static class JsonReading
{
    /// <summary>The element at a path such as "stages.0.K".</summary>
    public static JsonElement At(this JsonElement json, string path) => path.Split('.').Aggregate(
        json, (element, step) => int.TryParse(step, out int index) ? element[index] : element.GetProperty(step));

    public static double Number(this JsonElement json, string path) => json.At(path).GetDouble();

    public static double[] Numbers(this JsonElement json) =>
        [.. json.EnumerateArray().Select(item => item.GetDouble())];

    public static double[][] Rows(this JsonElement json) => [.. json.EnumerateArray().Select(Numbers)];
}
