using System.Globalization;
using System.Text.Json;

namespace RiskLqr.Cli.Tests;

public class TickEstimateTests
{
    [Theory]
    [InlineData(0.02, "likely", null)]
    [InlineData(0.005, "doubtful", "200 Hz may be too fast for an ESP32")]
    [InlineData(0.001, "unlikely", "1000 Hz is almost surely too fast for an ESP32")]
    public void Design_judges_the_rate_and_names_one_that_needs_no_warning(double period, string rate, string? warning)
    {
        using var folder = new ScratchFolder();

        ToolRun run = ToolRun.Of("design", Omni(folder, period), "--json").Succeeded();

        JsonElement tick = run.Json.GetProperty("tickEstimate");
        Assert.Equal(rate, tick.GetProperty("rate").GetString());
        Assert.Contains(warning ?? "", run.Error);
        Assert.Equal(warning is not null, run.Error.Contains("risklqr export"));
        double advised = tick.GetProperty("safeSampleTime").GetDouble();
        Assert.DoesNotContain("too fast", ToolRun.Of("design", Omni(folder, advised)).Succeeded().Error);
    }

    [Fact]
    public void Hil_warns_of_a_rate_that_only_a_virtual_board_holds()
    {
        using var folder = new ScratchFolder();

        Assert.Contains("too fast for an ESP32", ToolRun.Of("hil", Omni(folder, 0.005), "--steps", "5").Error);
    }

    [Fact]
    public void Status_shows_the_estimate_of_the_stored_gains_beside_the_measured_time()
    {
        using var folder = new ScratchFolder();
        string gains = folder.PathOf("omni.rlqr"), slots = folder.PathOf("slots");
        ToolRun design = ToolRun.Of("design", Omni(folder, 0.02), "--out", gains, "--json").Succeeded();
        ToolRun.Of("upload", gains, "--port", "virtual", "--slots", slots).Succeeded();
        string[] status = ["status", "--port", "virtual", "--slots", slots];

        Assert.Equal(
            design.Json.GetProperty("tickEstimate").GetRawText(),
            ToolRun.Of([.. status, "--json"]).Json.GetProperty("tickEstimate").GetRawText());
        Assert.Matches(@"estimated [\d.]+ to [\d.]+ ms on an ESP32", ToolRun.Of(status).Output);
    }

    private static string Omni(ScratchFolder folder, double sampleTime)
    {
        string path = folder.PathOf("omni.toml");
        File.WriteAllText(path, File.ReadAllText(Repository.PathOf("examples/omni-robot.toml"))
            .Replace("sample_time = 0.02", "sample_time = " + sampleTime.ToString(CultureInfo.InvariantCulture)));
        return path;
    }
}
