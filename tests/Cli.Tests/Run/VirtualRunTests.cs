using RiskLqr.Formats;
using static RiskLqr.Cli.Tests.TestRig;

namespace RiskLqr.Cli.Tests;

/// <summary>Runs on a board in this process, which every system has.</summary>
public sealed class VirtualRunTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("paper")]
    [InlineData("gust-1d")]
    [InlineData("omni-robot")]
    [InlineData("drone-position")]
    public void At_full_speed_every_tick_is_logged(string example)
    {
        List<Dictionary<string, string>> rows = Rows(Log(example, "--steps", "3000"));

        Assert.Equal(Enumerable.Range(0, 3000), rows.Select(row => (int)Number(row["tick"])));
        Assert.All(rows, row => Assert.Equal(("1", ""), (row["armed"], row["fault"])));
    }

    [Fact]
    public void The_log_of_the_gust_example_obeys_its_closed_form()
    {
        // u = −x − 7/3 and x⁺ = x + u + w, where w is 6 one time in six and otherwise 0.
        List<Dictionary<string, string>> rows = Rows(Log("gust-1d", "--steps", "3000"));
        double[] x = [.. rows.Select(row => Number(row["x"]))], u = [.. rows.Select(row => Number(row["u"]))];
        double[] w = [.. x.Skip(1).Select((next, k) => next - x[k] - u[k])];

        Assert.All(x.Zip(u), pair => Assert.Equal(-pair.First - (7.0 / 3), pair.Second, 1e-5));
        Assert.All(w, gust => Assert.Equal(gust > 3 ? 6 : 0, gust, 1e-5));
        Assert.Equal(1, w.Average(), 0.15);
        Assert.Equal("2999", rows[^1]["time"]);
    }

    [Fact]
    public void The_seed_alone_decides_the_wind()
    {
        string Wind(string seed) => File.ReadAllText(Log("paper", "--steps", "200", "--seed", seed));

        Assert.Equal(Wind("5"), Wind("5"));
        Assert.NotEqual(Wind("5"), Wind("6"));
    }

    [Fact]
    public void Thinning_keeps_every_nth_tick()
    {
        double[] ticks = [.. Rows(Log("paper", "--steps", "100", "--every", "10")).Select(row => Number(row["tick"]))];

        Assert.Equal(10, ticks.Length);
        Assert.All(ticks.Zip(ticks.Skip(1)), pair => Assert.Equal(10, pair.Second - pair.First));
    }

    [Fact]
    public void Slots_keep_the_gains_from_one_command_to_the_next()
    {
        string[] board = ["--port", "virtual", "--slots", _folder.PathOf("slots")];
        ToolRun.Of("design", WriteExample(_folder, "paper", 30), "--out", _folder.PathOf("g.rlqr")).Succeeded();
        ToolRun.Of(["run", .. board]).Refused(2, "starts empty");

        ToolRun.Of(["upload", _folder.PathOf("g.rlqr"), .. board]).Succeeded();

        Assert.Contains("paper, CRC", ToolRun.Of(["status", .. board]).Succeeded().Output);
        ToolRun.Of(["run", .. board, "--simulate", WriteExample(_folder, "gust-1d", 30)])
            .Refused(1, "not for the robot");
    }

    [Fact]
    public void A_board_that_never_gets_ready_is_not_armed_and_says_why()
    {
        string[] board = ["--port", "virtual", "--slots", _folder.PathOf("slots")];
        string design = Repository.PathOf("examples/drone-position.toml");
        ToolRun.Of("design", design, "--out", _folder.PathOf("g.rlqr")).Succeeded();
        ToolRun.Of(["upload", _folder.PathOf("g.rlqr"), .. board]).Succeeded();

        ToolRun.Of(["run", .. board, "--arm"]).Refused(1, "will not arm", "stale-sensor: a measurement did not come");
    }

    [Theory]
    [InlineData(79, 16)]
    [InlineData(200, 16)]
    [InlineData(20, 5)]
    public void The_panel_fits_its_screen(int width, int height)
    {
        CompiledDesign design = CompiledDesign.Load(Repository.PathOf("examples/omni-robot.toml"));

        string[] lines = LiveView.Panel("omni \u001b[2J", design.Gains.File, tick: null, width, height);

        Assert.InRange(lines.Length, 4, height);
        Assert.All(lines, line => Assert.True(line.Length <= width && !line.Any(char.IsControl)));
    }

    private string Log(string example, params string[] more)
    {
        string log = _folder.PathOf($"{Guid.NewGuid():N}.csv");
        string design = WriteExample(_folder, example, timeout: 30);
        ToolRun.Of(["run", "--port", "virtual", "--simulate", design, "--speed", "max", "--arm", "--log", log, .. more])
            .Succeeded();
        return log;
    }
}
