using System.Globalization;
using System.Text.Json;

namespace RiskLqr.Cli.Tests;

public sealed class SimulateTests : IDisposable
{
    private const string Cart = "[plant]\nsample_time = 1\nA = 1\nB = 1\n[cost]\nQ = 1\nR = 1\n";
    private const string Gusts =
        "[disturbance]\nchannels = [{ discrete = { values = [0, 4], probabilities = [0.75, 0.25] } }]\n";
    private const string Averse = "[risk]\nmu = 0.1\n";
    private const string Limits = "[limits]\nstate = 100\ninput = 100\n";

    private static readonly string Paper = Repository.PathOf("examples/paper.toml");

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_million_steps_of_the_papers_example_are_within_three_percent_of_independent_figures()
    {
        JsonElement runs = ToolRun.Of("simulate", Paper, "--steps", "1e6", "--json")
            .Succeeded().Json.At("controllers");

        // Cost, risk, and the mean, deviation and 99th percentile of x'Qx, from a separate implementation in SciPy.
        AssertNear("firmware", [2516, 368, 68, 38, 167]);
        AssertNear("risk", [2516, 368, 68, 38, 167]);
        AssertNear("lqr", [2067, 4320, 169, 221, 1120]);
        AssertNear("scaledLqr", [2516, 966, 45, 50, 257]);
        AssertNear("leqg", [runs.Number("leqg.exact.cost"), runs.Number("leqg.exact.risk")]);
        Assert.Equal(0.001279, runs.Number("leqg.breakdownTheta"), 1e-6);
        Assert.Equal(1, runs.Number("firmware.cost") / runs.Number("risk.cost"), 1e-7);

        void AssertNear(string key, double[] expected) => Assert.All(
            expected.Zip(["cost", "risk", "penalty.mean", "penalty.std", "penalty.p99"]),
            pair => Assert.Equal(1, runs.Number($"{key}.{pair.Second}") / pair.First, 0.03));
    }

    [Fact]
    public void The_output_fits_a_screen_and_says_where_a_baseline_wins()
    {
        ToolRun run = ToolRun.Of("simulate", Paper, "--steps", "20000").Succeeded();
        string[] lines = run.Output.TrimEnd().Split('\n');

        Assert.InRange(lines.Length, 10, 32);
        Assert.All(lines, line => Assert.InRange(line.Length, 0, 80));
        AssertSays(
            run, "% less risk", "% more cost", "plain LQR on cost;", "scaled LQR on x rms", "No input saturated");
        AssertSays(run, "Against LQR scaled to the same cost, it has");
        Assert.StartsWith("  x rms (m) ", lines[3], StringComparison.Ordinal);
        Assert.Distinct(lines[2].Split("  ", StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries));
        Assert.Empty(run.Error);
    }

    [Fact]
    public void The_verdict_gives_the_distance_that_a_Gaussian_state_exceeds_in_one_step_of_a_hundred()
    {
        // x⁺ = 0.382x + w has the deviation 1.082, and 99 % of a Gaussian lies within 2.576 of those.
        const string Noise = "[disturbance]\nchannels = [{ gaussian = { variance = 1 } }]\n";
        string path = _folder.Write("cart.toml", Cart + Noise);
        JsonElement json = ToolRun.Of("simulate", path, "--json").Succeeded().Json;

        Assert.Equal(2.787, json.Number("controllers.risk.leadingStateP99"), 0.03);
        Assert.Matches(@"^For 99 % of the time x1 stays within 2\.[78]", json.At("notes.0").GetString());
    }

    [Fact]
    public void No_column_and_no_row_repeats_another()
    {
        ToolRun run = ToolRun.Of("simulate", Repository.PathOf("examples/gust-1d.toml"), "--steps", "2000").Succeeded();

        Assert.Matches(@"predicted +plain LQR\n", run.Output);
        Assert.DoesNotContain("x'Qx mean", run.Output, StringComparison.Ordinal);
        AssertSays(run, "would repeat plain LQR's");
    }

    [Fact]
    public void A_sensors_resolution_is_counted_once()
    {
        // Counts of 1 are all of this sensor's noise, and the robot moves by enough of them to make that noise white.
        const string Counting = "[disturbance]\nchannels = [{ gaussian = { variance = 0.25 } }]\n"
            + "[estimator]\nnoise = '1 / 12'\n[[sensors]]\nkind = 'link'\nscale = 1\n";
        JsonElement own = ToolRun.Of("simulate", _folder.Write("cart.toml", Cart + Limits + Counting), "--json")
            .Succeeded().Json.At("controllers.firmware");

        Assert.Equal(1, own.Number("cost") / own.Number("exact.cost"), 0.02);
    }

    [Fact]
    public void A_seed_repeats_a_run()
    {
        string Runs(string seed) => Run(Cart + Gusts, "--seed", seed, "--json").Json.At("controllers").GetRawText();
        Assert.Equal(Runs("5"), Runs("5"));
        Assert.NotEqual(Runs("5"), Runs("-5"));
    }

    [Fact]
    public void Without_limits_the_law_runs_unrounded_alone()
    {
        Assert.Equal(["risk", "lqr", "leqg", "scaledLqr"], Keys(Run(Cart + Gusts + Averse, "--json")));
        AssertSays(Run(Cart + Gusts + Averse), "needs [limits]");
    }

    [Fact]
    public void With_no_price_on_risk_the_design_is_plain_LQR()
    {
        JsonElement runs = Run(Cart + Gusts + Limits, "--json").Json.At("controllers");
        Assert.Equal(runs.Number("lqr.risk"), runs.Number("risk.risk"));
        AssertSays(Run(Cart + Gusts + Limits), "this design is plain LQR");
    }

    [Fact]
    public void A_design_that_is_plain_LQR_does_not_lose_to_it_by_the_counts_of_its_sensor()
    {
        const string Coarse = "[estimator]\nnoise = 0.75\n[[sensors]]\nkind = 'link'\nscale = 3\n";
        ToolRun run = Run(Cart + Gusts + Limits + Coarse);

        AssertSays(run, "unrounded", "whole counts");
        Assert.DoesNotMatch(@"LQR\son", run.Output);
    }

    [Theory]
    [InlineData("gaussian = { variance = 2 }", true)]
    [InlineData("uniform = { min = 0, max = 9 }", true)]
    [InlineData("gamma = { shape = 100, scale = 1 }", true)] // a skewness of 0.2
    [InlineData("gamma = { shape = 4, scale = 1e-3 }", false)] // of 1
    [InlineData("gamma = { shape = 4, scale = 0.1 } }, { gaussian = { variance = 9 }", false, "enters = [[1, 1]]\n")]
    public void A_nearly_symmetric_disturbance_is_said_to_leave_a_budget_little_to_buy(
        string channel, bool isSaid, string enters = "") =>
        Assert.Equal(
            isSaid,
            Run($"{Cart}[disturbance]\n{enters}channels = [{{ {channel} }}]\n{Averse}").Output.Replace('\n', ' ')
                .Contains("little more than a larger Q", StringComparison.Ordinal));

    [Theory]
    [InlineData("8")]
    [InlineData("2000")]
    public void A_start_that_the_motor_cannot_catch_names_the_step_and_the_state(string steps)
    {
        // x⁺ = 2x − 3 gives 4, 5, 7 and then 11.
        string design = Cart.Replace("A = 1", "A = 2\nstates = ['tilt']", StringComparison.Ordinal);
        string path = _folder.Write("weak.toml", design + "[limits]\nstate = 10\ninput = 3\n");
        ToolRun run = ToolRun.Of("simulate", path, "--x0", "4", "--steps", steps).Succeeded();
        JsonElement own = ToolRun.Of("simulate", path, "--x0", "4", "--steps", steps, "--json").Json
            .At("controllers.firmware");

        AssertSays(run, "disarmed after 3 steps (3 s): the estimate of tilt passed its limit (±10)", "lost the robot");
        Assert.Contains("ran away", run.Error, StringComparison.Ordinal);
        Assert.Equal(
            (3, "state-limit", "tilt"),
            (own.Number("disarmedAfter"), own.At("disarmReason").GetString(), own.At("disarmSignal").GetString()));
    }

    [Fact]
    public void A_sensor_that_jumps_too_far_disarms_the_board_but_a_start_is_no_jump()
    {
        const string Sensor = "[[sensors]]\nname = 'eye'\nkind = 'link'\nmax_step = 2.5\n";
        AssertSays(Run(Cart + Gusts + Limits + Sensor), "disarmed after", "the sensor eye left its range or jumped");
        Assert.DoesNotContain("arm", Run(Cart + Limits + Sensor, "--x0", "4").Output, StringComparison.Ordinal);
    }

    [Fact]
    public void With_no_disturbance_nothing_moves_unless_it_starts_away_from_zero()
    {
        AssertSays(Run(Cart + Limits), "Nothing moves this robot", "--x0");

        // The whole cost from x0 is V·x0², and here V is the golden ratio.
        ToolRun released = Run(Cart + Limits, "--x0", "-3", "--json");
        Assert.Equal(9 * (1 + Math.Sqrt(5)) / 2, 2000 * released.Json.Number("controllers.firmware.cost"), 1e-5);
        Assert.DoesNotContain("leqg", Keys(released));
    }

    [Theory]
    [InlineData("")]
    [InlineData("input_delay = 2\n")]
    public void A_horizon_is_run_again_and_again_from_its_own_start(string delay)
    {
        string design = Cart.Replace("[cost]", delay + "[cost]", StringComparison.Ordinal)
            + Gusts + Averse + "[horizon]\nsteps = 7\nx0 = [6]\n";
        string path = _folder.Write("horizon.toml", design);
        JsonElement exact = ToolRun.Of("design", path, "--json").Succeeded().Json;
        ToolRun run = ToolRun.Of("simulate", path, "--steps", "100000", "--json").Succeeded();

        Assert.Equal(["risk", "lqr"], Keys(run));
        Assert.Equal(100_002, run.Json.Number("steps"));
        Assert.Equal(1, 7 * run.Json.Number("controllers.risk.cost") / exact.Number("cost"), 0.02);
        Assert.Equal(1, 7 * run.Json.Number("controllers.risk.risk") / exact.Number("risk"), 0.03);
    }

    [Fact]
    public void Samples_are_drawn_from_the_rows_themselves()
    {
        _folder.Write("wind.csv", "wind\n-1\n0\n0\n7\n");
        Run(Cart + "[disturbance]\nsamples = \"wind.csv\"\ncolumns = [\"wind\"]\n", "--csv", _folder.PathOf("run.csv"));
        (double[] x, double[] u) = (Column("true.x1"), Column("u1"));
        double[] drawn = [.. x.Skip(1).Select((next, k) => Math.Round(next - x[k] - u[k], 9) + 0.0)];

        Assert.Equal([-1, 0, 7], drawn.Distinct().Order());
        Assert.InRange(drawn.Count(w => w == 0), 900, 1100);
    }

    [Fact]
    public void The_csv_holds_every_step_behind_the_figures()
    {
        string path = _folder.Write("cart.toml", Cart + Gusts + Averse + Limits);
        JsonElement runs =
            ToolRun.Of("simulate", path, "--steps", "25000", "--json", "--csv", _folder.PathOf("run.csv"))
            .Succeeded().Json.At("controllers");

        Assert.Equal(Enumerable.Range(0, 25_000).Select(tick => (double)tick), Column("tick"));
        Assert.Equal(runs.Number("lqr.penalty.max"), Column("penalty.lqr").Max());
        Assert.Equal(
            runs.Number("firmware.cost"),
            Column("true.x1").Zip(Column("u1"), (x, u) => (x * x) + (u * u)).Average(),
            1e-9);
    }

    [Fact]
    public void The_csv_is_a_run_log_from_which_fit_recovers_the_wind_through_the_filter()
    {
        string drone = Repository.PathOf("examples/drone-position.toml"), log = _folder.PathOf("run.csv");
        ToolRun.Of("simulate", drone, "--steps", "3000", "--csv", log).Succeeded();
        JsonElement fitted = ToolRun.Of("fit", log, "--design", drone, "--json").Succeeded().Json;

        // The mixture's variance is 0.0919. Its third moment is 0.0858, of which a memory leaves
        // (1 − a²)^1.5 / (1 − a³).
        Assert.Equal(0.0919, fitted.Number("variance.0"), 0.02);
        Assert.Equal(0.0181, fitted.Number("thirdMoment.0"), 0.006);
        Assert.Equal(1, fitted.Number("memory.0.seconds"), 0.2);
    }

    [Fact]
    public void A_plant_that_outruns_its_input_is_reported_as_diverged()
    {
        string design = Cart.Replace("A = 1", "A = 2", StringComparison.Ordinal)
            + Gusts + "[limits]\nstate = 10\ninput = 3\n";
        ToolRun run = Run(design, "--json", "--csv", _folder.PathOf("run.csv"), "--report", _folder.PathOf("run.html"));

        Assert.Equal(JsonValueKind.Null, run.Json.At("controllers.firmware.cost").ValueKind);
        Assert.Equal(run.Json.Number("controllers.firmware.divergedAfter"), Column("tick").Length);
        Assert.Contains("ran away", run.Error, StringComparison.Ordinal);
        AssertSays(Run(design), "would have disarmed", "lost the robot");
    }

    [Fact]
    public void A_plant_that_the_mean_wind_carries_off_has_run_away_too() => Assert.Contains(
        "ran away", Run(Cart + Gusts + "[limits]\nstate = 10\ninput = 0.5\n").Error, StringComparison.Ordinal);

    [Theory]
    [InlineData("state = 10\ninput = 1.5", "widen their limits")]
    [InlineData("state = 3\ninput = 100", "weight in Q")]
    public void The_advice_on_a_state_beyond_its_limit_depends_on_saturation(string limits, string advice) =>
        Assert.Contains(advice, Run($"{Cart}{Gusts}[limits]\n{limits}").Error, StringComparison.Ordinal);

    [Fact]
    public void A_constant_wind_is_no_risk_to_buy_off() =>
        AssertSays(Run(Cart + "[disturbance]\natoms = [1]\nprobabilities = [1]\n"), "no risk to lower");

    [Fact]
    public void A_state_beyond_its_limit_gets_a_warning_that_a_board_would_disarm()
    {
        ToolRun run = Run(Cart + Gusts + "[limits]\nstate = 3\ninput = 2.5\n");
        Assert.Contains("a board would disarm", run.Error, StringComparison.Ordinal);
        AssertSays(run, "Saturated steps: this design");
    }

    [Fact]
    public void A_design_whose_plain_LQR_does_not_exist_runs_alone()
    {
        // Only the risk's Qc sees the state, so without it nothing asks for a stable loop.
        string design = Cart.Replace("Q = 1", "Q = 0", StringComparison.Ordinal) + Gusts + Averse + "Qc = 1\n" + Limits;
        Assert.Equal(["firmware", "risk"], Keys(Run(design, "--json", "--report", _folder.PathOf("run.html"))));
        AssertSays(Run(design), "There is no plain LQR");
    }

    [Theory]
    [InlineData("--steps", "0")]
    [InlineData("--steps", "2.5")]
    [InlineData("--steps", "1e13")]
    [InlineData("--steps", "many")]
    [InlineData("--seed", "1.5")]
    [InlineData("--leqg", "1")]
    [InlineData("--x0", "1,2")]
    [InlineData("--x0", "1,2,3,NaN")]
    public void A_wrong_option_is_refused_with_what_is_allowed(string option, string value) =>
        ToolRun.Of("simulate", Paper, option, value).Refused(2, $"{option} is '{value}'", "expected");

    [Fact]
    public void No_output_may_replace_the_design_or_another_output()
    {
        string path = _folder.Write("cart.toml", Cart), output = _folder.PathOf("out");
        ToolRun.Of("simulate", path, "--report", path).Refused(2, "would replace");
        ToolRun.Of("simulate", path, "--report", output, "--csv", output).Refused(2, "Choose another name");
        ToolRun.Of("simulate", path, "--report", output, "--csv", "-").Refused(2, "Name a file");
        Assert.Equal([path], Directory.GetFiles(_folder.Root));
    }

    [Fact]
    public void An_interrupted_run_leaves_the_old_report()
    {
        string report = _folder.Write("report.html", "old");
        using var interrupt = new CancellationTokenSource();

        // A timer needs a thread of the pool, and the runner and this endless run can hold them all.
        var user = new Thread(() =>
        {
            Thread.Sleep(500);
            interrupt.Cancel();
        });
        user.Start();
        ToolRun run =
            ToolRun.Of(["simulate", Paper, "--steps", "1e12", "--report", report], TextReader.Null, interrupt.Token);
        user.Join();

        run.Refused(130);
        Assert.Equal([report], Directory.GetFiles(_folder.Root));
        Assert.Equal("old", File.ReadAllText(report));
    }

    private static string[] Keys(ToolRun run) =>
        [.. run.Json.At("controllers").EnumerateObject().Select(each => each.Name)];

    private static void AssertSays(ToolRun run, params string[] phrases) =>
        Assert.All(phrases, phrase => Assert.Contains(phrase, run.Output.Replace('\n', ' '), StringComparison.Ordinal));

    private ToolRun Run(string design, params string[] options) =>
        ToolRun.Of(["simulate", _folder.Write("design.toml", design), "--steps", "2000", .. options]).Succeeded();

    private double[] Column(string name)
    {
        string[][] rows = [.. File.ReadLines(_folder.PathOf("run.csv")).Select(line => line.Split(','))];
        int column = Array.IndexOf(rows[0], name);
        return [.. rows.Skip(1).Select(row => double.Parse(row[column], CultureInfo.InvariantCulture))];
    }
}
