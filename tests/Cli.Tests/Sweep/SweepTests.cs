using System.Text.Json;
using RiskLqr.Formats;

namespace RiskLqr.Cli.Tests;

public sealed class SweepTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(2)]
    [InlineData(12)]
    public void Risk_falls_and_cost_rises_from_plain_lqr_to_near_the_floor(int count)
    {
        JsonElement json = Sweep(Sample.Paper, "--points", $"{count}", "--json").Succeeded().Json;

        JsonElement[] points = [.. json.At("points").EnumerateArray()];
        Assert.Equal(count, points.Length);
        JsonAssert.Holds("""{ "mu": 0, "risk": 4319.58, "costRatio": 1, "riskRatio": 1 }""", points[0], 1e-6);
        Assert.Equal(153.19, json.Number("riskFloor"), 0.01);
        Assert.InRange(points[^1].Number("risk"), 153.19, 160);
        Assert.All(points.Zip(points.Skip(1)), pair => Assert.True(
            pair.Second.Number("mu") > pair.First.Number("mu")
            && pair.Second.Number("cost") > pair.First.Number("cost")
            && pair.Second.Number("risk") < pair.First.Number("risk")));
    }

    [Theory]
    [InlineData("")]
    [InlineData("[horizon]\nsteps = 6\nx0 = [1, 0, 2, 0]")]
    public void A_point_is_what_design_gives_for_its_mu(string horizon)
    {
        JsonElement point = Sweep(Sample.Paper + horizon, "--points", "4", "--json").Succeeded().Json.At("points.2");

        JsonElement design =
            _folder.Design(Sample.Paper.With("mu = 1", $"mu = {point.At("mu")}") + horizon, "--json").Json;

        Assert.Equal((design.Number("cost"), design.Number("risk")), (point.Number("cost"), point.Number("risk")));
    }

    [Fact]
    public void A_horizon_has_its_own_floor_even_where_there_is_no_steady_state()
    {
        // No input reaches x2.
        const string Drifting = """
            plant = { sample_time = 1, A = [[1, 0], [0, 1]], B = [1, 0] }
            cost = { Q = 1, R = 1 }
            horizon = { steps = 1, x0 = [3, 2] }
            disturbance.channels = [{ gaussian = { variance = 1 } }, { gaussian = { variance = 1 } }]
            """;

        JsonElement json = Sweep(Drifting, "--points", "3", "--json").Succeeded().Json;

        // One step's risk is 4|m|² + 4. LQR halves x1, and the least is with m = (0, 2).
        Assert.Equal(29, json.Number("points.0.risk"), 1e-9);
        Assert.Equal(20, json.Number("riskFloor"), 1e-9);
        Assert.Equal(20 + (0.001 * 9), json.Number("points.2.risk"), 1e-4);
    }

    [Fact]
    public void A_floor_of_zero_is_said_in_words() => Assert.Contains(
        "tends to zero", ToolRun.Of("sweep", Repository.PathOf("examples/gust-1d.toml")).Succeeded().Output);

    [Fact]
    public void The_csv_has_the_numbers_of_the_json_in_a_file_or_alone_on_the_output()
    {
        string path = _folder.PathOf("frontier.csv");

        JsonElement json = Sweep(Sample.Paper, "--mu", "1", "0.1", "--csv", path, "--json").Succeeded().Json;

        IEnumerable<string> rows = json.At("points").EnumerateArray()
            .Select(point => Csv.Row(point.EnumerateObject().Select(property => property.Value.GetDouble())));
        Assert.Equal(["mu,cost,risk,costRatio,riskRatio", .. rows], File.ReadAllLines(path));
        Assert.Equal(0.1, json.Number("points.0.mu"));
        Assert.Equal(File.ReadAllText(path), Sweep(Sample.Paper, "--mu", "1", "0.1", "--csv").Succeeded().Output);
        Assert.Equal(File.ReadAllText(path), Sweep(Sample.Paper, "--csv", "-", "--mu", "1", "0.1").Succeeded().Output);
    }

    [Fact]
    public void The_table_places_the_files_own_design() =>
        Assert.Contains("with mu = 1: cost +21.7 %", Sweep(Sample.Paper, "--points", "3").Succeeded().Output);

    [Fact]
    public void A_budget_below_the_floor_still_gets_its_frontier()
    {
        ToolRun run = Sweep(Sample.Paper.With("mu = 1", "budget = 1"), "--points", "3").Succeeded();

        Assert.Contains("No mu takes the risk below 153.19", run.Output);
        Assert.Contains("risk.budget", run.Error);
    }

    [Fact]
    public void Without_a_disturbance_there_is_one_point() => Assert.Contains(
        "No mu lowers the risk",
        Sweep("plant = { sample_time = 1, A = 1, B = 1 }\ncost = { Q = 1, R = 1 }").Succeeded().Output);

    [Theory]
    [InlineData("--points 1", "from 2 to 1,000")]
    [InlineData("--points many", "from 2 to 1,000")]
    [InlineData("--mu 0,5", "--mu is '0,5'")]
    [InlineData("--mu -1", "0 or more")]
    [InlineData("--mu NaN", "0 or more")]
    [InlineData("--mu 1 --points 5", "not both")]
    [InlineData("--csv --json", "cannot both be printed")]
    public void Wrong_flags_are_refused(string flags, string phrase) =>
        Sweep(Sample.Paper, flags.Split(' ')).Refused(2, phrase);

    [Fact]
    public void The_csv_never_replaces_the_design_file() =>
        Sweep(Sample.Paper, "--csv", _folder.PathOf("my.toml")).Refused(2, "would replace");

    private ToolRun Sweep(string text, params string[] flags) =>
        ToolRun.Of(["sweep", _folder.Write("my.toml", text), .. flags]);
}
