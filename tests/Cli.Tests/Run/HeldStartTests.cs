using System.Text.Json;

namespace RiskLqr.Cli.Tests;

public sealed class HeldStartTests : IDisposable
{
    private const string CartAndPole = """
        [plant]
        sample_time = 0.005
        continuous = true
        A = [[0, 1, 0, 0], [0, 0, -1.175, 0], [0, 0, 0, 1], [0, 0, 15.68, 0]]
        B = [0, 2.1, 0, -3]
        states = ["x", "v", "tilt", "rate"]
        [cost]
        Q = [1, 0.0001, 1, 0.0001]
        R = 0.0003
        [disturbance]
        enters = "input"
        channels = [{ gaussian = { variance = 0.25 } }]
        [limits]
        state = [0.145, 2, 0.26, 10]
        input = 12
        [estimator]
        C = [[1, 0, 0, 0], [0, 0, 1, 0]]
        noise = [3.3e-11, 5.8e-8]

        """;

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_run_from_a_leaning_pole_starts_with_that_estimate_and_stays_up()
    {
        string log = _folder.PathOf("run.csv");

        Run(CartAndPole, "--x0", "0,0,0.05,0", "--log", log).Succeeded();

        List<Dictionary<string, string>> rows = TestRig.Rows(log);
        Assert.Equal(400, rows.Count);
        Assert.Equal(0.05, TestRig.Number(rows[0]["tilt"]), 0.001);
        Assert.Equal(0, TestRig.Number(rows[0]["rate"]));
    }

    [Fact]
    public void A_run_that_passes_a_limit_names_that_state_and_no_other()
    {
        ToolRun run = Run(CartAndPole, "--x0", "0,0,0.15,0");

        run.Refused(1, "state-limit", "The state x has reached its limit.");
        Assert.DoesNotContain("The state tilt", run.Error);
    }

    [Fact]
    public void Hil_holds_each_position_off_zero_unless_told_where()
    {
        string path = _folder.Write("pole.toml", CartAndPole);

        Assert.Matches(@"from x = 0\.00\d+, tilt = 0\.0\d+\.$", Lockstep(path));
        Assert.Contains("from tilt = 0.05.", Lockstep(path, "--x0", "0,0,0.05,0"));
        ToolRun.Of("hil", path, "--x0", "0,0.05").Refused(2, "--x0", "x, v, tilt, rate");
    }

    [Fact]
    public void Hil_starts_so_near_that_the_way_back_keeps_a_tight_speed_limit() => Assert.Matches(
        @"x3 = 0\.0[1-9]",
        Lockstep(_folder.Write("lift.toml", """
            plant = { sample_time = 0.02, continuous = true, A = "[-1 0 0; 0 -1 0; 0 1 0]", B = "[1 0; 0 1; 0 0]" }
            cost = { Q = [1, 1, 100], R = 1 }
            limits = { state = [1, 0.1, 20], input = 10 }
            """)));

    [Fact]
    public void Hil_holds_a_balancer_leaning_though_both_its_speeds_move_the_tilt() => Assert.Matches(
        @"from x = [\d.]+, tilt = [\d.]+, heading = [\d.]+\.$", Lockstep(Repository.PathOf("examples/balancer.toml")));

    [Theory]
    [InlineData("[0 1; 50 -800]", "[0; 20]", 0.02, @"steps from x1 = 0\.\d+\.$")]
    [InlineData("[-4 180; -190 -1000]", "[0; 500]", 0.001, @"steps\.$")]
    public void Hil_finds_the_position_of_a_stiff_plant_and_takes_no_speed_for_one(
        string a, string b, double sampleTime, string expected) => Assert.Matches(expected, Lockstep(_folder.Write(
            "stiff.toml",
            FormattableString.Invariant($"""
                plant = {"{"} sample_time = {sampleTime}, continuous = true, A = "{a}", B = "{b}" {"}"}
                cost = {"{"} Q = 1, R = 1 {"}"}
                limits = {"{"} state = [4, 2], input = 100 {"}"}
                """))));

    [Theory]
    [InlineData("{ tilt = 0.04 }")]
    [InlineData("[inf, inf, 0.04, inf]")]
    public void A_robot_that_is_held_outside_its_arming_window_is_not_armed(string window)
    {
        string path = _folder.Write("pole.toml", $"{CartAndPole}[safety]\narm_within = {window}");

        ToolRun.Of("hil", path, "--steps", "10", "--x0", "0,0,0.05,0").Refused(1, "far-from-setpoint");
        Assert.Contains("10 armed steps", Lockstep(path, "--x0", "0.1,0,-0.03,0"));
    }

    [Theory]
    [InlineData("arm_within = { tlit = 0.1 }", "tilt")]
    [InlineData("arm_within = [0.1, 0.1]", "one for each state")]
    [InlineData("arm_within = { tilt = 0 }", "above 0")]
    [InlineData("arm_switch_wait = 5", "Add arm_within")]
    [InlineData("arm_within = { tilt = 0.1 }\narm_switch_wait = 5", "Add arm_switch_pin")]
    public void A_wrong_arming_key_is_refused(string keys, string advice) =>
        ToolRun.Of("design", _folder.Write("pole.toml", $"{CartAndPole}[safety]\n{keys}")).Refused(2, advice);

    private static string Lockstep(string path, params string[] more)
    {
        JsonElement results = ToolRun.Of(["hil", path, "--steps", "10", "--json", .. more]).Succeeded().Json;
        return results.GetProperty("cases")[0].GetProperty("detail").GetString();
    }

    private ToolRun Run(string design, params string[] more) => ToolRun.Of(
    [
        "run", "--port", "virtual", "--simulate", _folder.Write("pole.toml", design), "--arm", "--steps", "400",
        "--speed", "max", .. more,
    ]);
}
