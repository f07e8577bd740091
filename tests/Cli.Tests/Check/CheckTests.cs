using System.Text.Json;
using System.Text.RegularExpressions;

namespace RiskLqr.Cli.Tests;

/// <summary>`check` on virtual robots that are miswired in each way.</summary>
public sealed class CheckTests : IDisposable
{
    private const string Omni = "omni-robot", Balancer = "balancer";
    private const string OmniMixer = "[-sind(60) 0.5 1; 0 -1 1;",
        Mixer = "\"volts / supply", Scale = "scale = \"count\"";

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(Omni, "k = 0.3 ", "k = 0.21")]
    [InlineData(Balancer, "mass = 0.9", "mass = 1.2")]
    public void A_robot_that_is_wired_rightly_passes_though_its_model_is_rough(string robot, string right, string real)
    {
        ToolRun run = Check(robot, right, real).Succeeded();

        Assert.True(run.Json.GetProperty("passed").GetBoolean());
        Assert.Equal(robot == Balancer, run.Error.Contains("This robot falls by itself"));
    }

    [Theory]
    [InlineData(Omni, OmniMixer, "[-sind(60) 0.5 1; 0 1 -1;", "reversed rear")]
    [InlineData(Omni, OmniMixer, "[0 -1 1; -sind(60) 0.5 1;", "swapped left rear")]
    [InlineData(Omni, Scale, "scale = \"count * 10\"", "scale left_rim")]
    [InlineData(Balancer, Mixer, "\"diag([-1 1]) * volts / supply", "reversed left")]
    [InlineData(Balancer, Mixer, "\"diag([0.25 1]) * volts / supply", "scale left")]
    [InlineData(Balancer, Mixer, "\"diag([1000 1]) * volts / supply", "dead left")]
    [InlineData(Balancer, Scale, "scale = \"-count\"", "reversed left_wheel")]
    [InlineData(Balancer, Scale, "scale = \"count / 4\"", "scale left_wheel")]
    [InlineData(Balancer, Scale, "scale = \"count * 4\"", "scale left_wheel")]
    [InlineData(Balancer, "\"[G, zeros", "\"[[0 1; 1 0] * G, zeros", "swapped left_wheel right_wheel")]
    [InlineData(Balancer, "0 0 0 0 1 0;", "0 0 0 0 -1 0;", "reversed gyro")]
    public void A_mistake_is_named_and_nothing_else(string robot, string right, string real, string expected)
    {
        ToolRun run = Check(robot, right, real);

        run.Refused(1, "does not agree with the model");
        JsonElement finding = Assert.Single(run.Json.GetProperty("findings").EnumerateArray());
        Assert.Contains(expected, finding.GetProperty("causes").EnumerateArray().Select(cause =>
            $"{cause.GetProperty("kind")} {string.Join(' ', cause.GetProperty("names").EnumerateArray())}"));
    }

    [Fact]
    public void Nothing_moves_without_a_yes_or_beyond_the_largest_level()
    {
        ToolRun unasked = ToolRun.Of("check", PathOf(Omni), "--port", "virtual");

        unasked.Refused(1, "Type yes", "Nothing was moved");
        Assert.DoesNotContain("Nudging", unasked.Error);
        ToolRun.Of("check", PathOf(Omni), "--port", "virtual", "--yes", "--level", "0.31").Refused(2, "at most 0.3");
        ToolRun.Of("check", PathOf("drone-mavlink"), "--port", "virtual", "--yes").Refused(1, "Only its pilot");
    }

    private static string PathOf(string robot) => Repository.PathOf($"examples/{robot}.toml");

    // Only the first match changes. The real robot's own gains never run, so it need keep no budget.
    private ToolRun Check(string robot, string right, string real)
    {
        string text = File.ReadAllText(PathOf(robot));
        Assert.Contains(right, text);
        text = new Regex(Regex.Escape(right)).Replace(text, real, count: 1);
        string truth = _folder.Write("real.toml", Regex.Replace(text, "\nbudget_ratio = ", "\nmu = "));
        return ToolRun.Of(
            "check", PathOf(robot), "--port", "virtual", "--simulate", truth, "--speed", "max", "--yes", "--json");
    }
}
