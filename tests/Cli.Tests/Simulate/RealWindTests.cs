using System.Text.Json;
using System.Text.RegularExpressions;

namespace RiskLqr.Cli.Tests;

public sealed class RealWindTests : IDisposable
{
    private const int HeaderLines = 4;
    private const int HalfRows = 9000;

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [SkippableTheory]
    [InlineData(0, 1)]
    [InlineData(1, 0)]
    public void A_drone_designed_from_half_of_a_record_holds_as_predicted_in_the_other_half(int seen, int unseen)
    {
        JsonElement runs = ToolRun.Of("simulate", DroneIn(seen), "--truth", DroneIn(unseen), "--json")
            .Succeeded().Json.At("controllers");

        Assert.All(
            from controller in (string[])["firmware", "lqr"] from axis in (int[])[0, 3] select (controller, axis),
            each =>
            {
                double rms = runs.Number($"{each.controller}.stateRms.{each.axis}");
                Assert.InRange(rms, 0.01, 0.06);
                Assert.Equal(1, rms / runs.Number($"{each.controller}.predicted.stateRms.{each.axis}"), 0.3);
            });
    }

    /// <summary>The drone example, with its gusts replaced by one half of a sonic anemometer's record.</summary>
    private string DroneIn(int half)
    {
        string[] lines = File.ReadAllLines(Repository.OutsideData("records/sonic-wind.dat"));
        string[] rows = [.. lines[..HeaderLines], .. lines.Skip(HeaderLines + (half * HalfRows)).Take(HalfRows)];
        _folder.Write($"{half}.dat", string.Join('\n', rows));

        string drone = File.ReadAllText(Repository.PathOf("examples/drone-position.toml"));
        return _folder.Write($"{half}.toml", Regex.Replace(
            Regex.Replace(drone, @"(?m)^memory =.*$", ""),
            @"(?ms)^channels = \[.*?^\]",
            $"samples = '{half}.dat'\ncolumns = ['Ux', 'Uy']\nscale = 0.24\nmemory = 'fit'"));
    }
}
