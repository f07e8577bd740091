using System.Text.Json;

namespace RiskLqr.Cli.Tests;

public sealed class FitColumnsTests : IDisposable
{
    private const string Log = "t;East [m/s];[red]north\n0;1;1\n1;2;-1\n2;;5\n3;2;1\n4;7;-1\n";

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [SkippableTheory]
    [InlineData("mast-campbell-toa5", "Spd80mNMax", 188, 0, 11.972648936170213, 22.55529236611589, 35.313000190130985)]
    [InlineData("lidar-wind-gaps", "Spd_40m", 1601, 33, 6.058507183010619, 10.20684592889906, 15.272797457611697)]
    [InlineData(
        "px4-sensor-combined",
        "gyro_rad[1]",
        6000,
        0,
        0.0017860323869333334,
        0.009826649907792676,
        -0.0013776356424886427)]
    public void Public_logs_give_their_reference_moments(
        string name, string column, int count, int skipped, double mean, double variance, double third)
    {
        string path = Repository.OutsideData($"logs/{name}.csv");

        JsonElement fit = ToolRun.Of("fit", path, "--column", column, "--json").Succeeded().Json;

        Assert.Equal((count, skipped), (fit.GetProperty("count").GetInt32(), fit.GetProperty("skipped").GetInt32()));
        Assert.Equal(1, fit.GetProperty("mean")[0].GetDouble() / mean, 1e-12);
        Assert.Equal(1, fit.GetProperty("variance")[0].GetDouble() / variance, 1e-12);
        Assert.Equal(1, fit.GetProperty("thirdMoment")[0].GetDouble() / third, 1e-12);
    }

    [Fact]
    public void Json_holds_each_moment_per_column_and_warnings_go_to_standard_error()
    {
        ToolRun run = ToolRun.Of("fit", _folder.Write("log.csv", Log), "--column", "east", "3", "--json").Succeeded();

        Assert.Equal((4, 1), (run.Json.GetProperty("count").GetInt32(), run.Json.GetProperty("skipped").GetInt32()));
        Assert.Equal("[3, 0]", run.Json.GetProperty("mean").GetRawText());
        Assert.Equal("[5.5, 1]", run.Json.GetProperty("variance").GetRawText());
        Assert.Equal("[13.5, 0]", run.Json.GetProperty("thirdMoment").GetRawText());
        Assert.Equal("[5.5, -1.5]", run.Json.GetProperty("covariance")[0].GetRawText());
        Assert.Contains("Skipped 1 row of 5", run.Error);
    }

    [Fact]
    public void Tables_show_names_as_they_are_and_a_histogram()
    {
        string output = ToolRun.Of("fit", _folder.Write("log.csv", Log), "-c", "east", "-c", "3").Succeeded().Output;

        Assert.Contains("4 rows used, 1 skipped", output);
        Assert.Contains("[red]north", output);
        Assert.Contains("Covariance", output);
        Assert.Contains("█ 2", output);
    }

    [Fact]
    public void A_file_with_one_column_needs_no_name() =>
        Assert.Contains("1 row used", ToolRun.Of("fit", _folder.Write("log.csv", "2.5\n")).Succeeded().Output);

    [Fact]
    public void Without_a_column_the_names_are_listed() =>
        ToolRun.Of("fit", _folder.Write("log.csv", Log)).Refused(2, "--column", "'East [m/s]'");

    [Fact]
    public void A_negative_missing_value_code_can_be_given()
    {
        string path = _folder.Write("log.csv", "wind\n1\n-9999\n3\n");

        JsonElement fit = ToolRun.Of("fit", path, "--missing", "-9999", "--json").Succeeded().Json;

        Assert.Equal(2, fit.GetProperty("mean")[0].GetDouble());
    }

    [Fact]
    public void A_value_whose_powers_overflow_is_refused() =>
        ToolRun.Of("fit", _folder.Write("log.csv", "wind\n1\n1e308\n-1e308\n")).Refused(1, "out of range", "--missing");
}
