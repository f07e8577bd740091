using System.Text.Json;
using System.Text.RegularExpressions;

namespace RiskLqr.Cli.Tests;

public sealed class DesignTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_example_gives_the_gains_that_the_paper_prints()
    {
        ToolRun run = ToolRun.Of("design", Sample.PaperPath, "--json").Succeeded();

        double[] printed = [-2.1008, -2.2132, 0, 0, 0, 0, -1.1161, -1.5131];
        Assert.Equal(printed, run.Json.At("K").Rows().SelectMany(row => row), (a, b) => Math.Abs(a - b) < 1e-3);
        Assert.Empty(run.Error);
    }

    [SkippableTheory]
    [InlineData("paper", 1e-9)]
    [InlineData("skewed", 1e-9)]
    [InlineData("skewed-horizon", 1e-9)]
    [InlineData("paper-budget", 1e-8)]
    public void The_json_holds_all_that_an_independent_implementation_gives(string name, double tolerance)
    {
        string reference = File.ReadAllText(Repository.OutsideData($"reference/{name}.json"));

        ToolRun run = ToolRun.Of("design", Repository.OutsideData($"reference/{name}.toml"), "--json").Succeeded();

        JsonAssert.Holds(reference, run.Json, tolerance);
    }

    [Theory]
    [InlineData("0", 0)]
    [InlineData("0.1", 0.1)]
    [InlineData("30", 30)]
    public void The_gust_example_has_its_closed_form(string written, double mu)
    {
        const double Beta = 6;
        double m = 2 * (Beta - 1) * mu;
        string text = File.ReadAllText(Repository.PathOf("examples/gust-1d.toml"));

        JsonElement json = _folder.Design(text.With("\nmu = 0.1", "\nmu = " + written), "--json").Succeeded().Json;

        Assert.Equal(-1, json.Number("K.0.0"), 1e-8);
        Assert.Equal(-1, json.Number("h.0"), 1e-8);
        Assert.Equal(-m * (Beta - 2) / (1 + (2 * m)), json.Number("l.0"), 1e-8);
    }

    [Fact]
    public void The_tables_use_the_files_own_names_and_show_the_proof()
    {
        string output = _folder.Design(Sample.Robot).Succeeded().Output;

        Assert.All(
            ["every key", "K: tilt", "lean", "rad/s", "tracker", "plain LQR", "No sum can overflow", "is stable"],
            part => Assert.Contains(part, output));
    }

    [Fact]
    public void Plain_lqr_is_not_compared_with_itself()
    {
        string output = _folder.Design(
            "plant = { sample_time = 1, A = 1, B = 1 }\ncost = { Q = 1, R = 1 }\n"
            + "disturbance.channels = [{ gaussian = { variance = 1 } }]").Succeeded().Output;

        // The cost is V, the golden ratio.
        Assert.Matches(@"this design \(plain LQR\)\n +cost +1\.61803\n", output);
    }

    [Fact]
    public void Without_a_disturbance_it_is_plain_lqr()
    {
        ToolRun run = _folder.Design(
            "plant = { sample_time = 1, A = 1, B = 1 }\ncost = { Q = 1, R = 1 }\nrisk.mu = 1", "--json").Succeeded();

        // V² = V + 1
        double golden = (1 + Math.Sqrt(5)) / 2;
        Assert.Equal(golden, run.Json.Number("V.0.0"), 1e-14);
        JsonAssert.Holds("""{ "l": [0], "h": [0], "risk": 0 }""", run.Json, 0);
        Assert.Contains("mu has no effect", run.Error);
        Assert.False(run.Json.TryGetProperty("fixedPoint", out _));
    }

    [Fact]
    public void A_continuous_plant_is_sampled()
    {
        string sampled = Sample.Paper;
        string continuous = sampled
            .With(Regex.Match(sampled, @"(?s)A = \[.*?(?=states =)").Value, """
                continuous = true
                A = [[0, 1, 0, 0], [0, 0, 0, 0], [0, 0, 0, 1], [0, 0, 0, 0]]
                B = [[0, 0], [1, 0], [0, 0], [0, 1]]

                """)
            .With("\"input\"", "[[0, 0], [1, 0], [0, 0], [0, 1]]");

        JsonAssert.Holds(Json(sampled.WithoutLimits()), Json(continuous), 1e-12);
    }

    [Theory]
    [InlineData("budget = 1000", 1000)]
    [InlineData("budget_ratio = 0.5", 4319.576 / 2)]
    public void A_budget_is_met_and_binds(string goal, double expected)
    {
        JsonElement json = Json(Sample.Paper.With("mu = 1", goal));

        Assert.Equal(expected, json.Number("risk"), 1e-3);
        Assert.InRange(json.Number("risk") / json.Number("budgets.0.budget"), 1 - 1e-8, 1);
        Assert.Equal(json.Number("mu"), json.Number("budgets.0.multiplier"));
        Assert.True(json.At("budgets.0.binds").GetBoolean());
    }

    [Fact]
    public void A_slack_budget_gives_plain_lqr() => JsonAssert.Holds(
        """{ "mu": 0, "l": [0, 0], "budgets": [{ "binds": false }] }""",
        Json(Sample.Paper.With("mu = 1", "budget = 1e4")),
        0);

    [Fact]
    public void Of_several_budgets_only_those_that_bind_change_their_axis()
    {
        string text = Sample.Paper.With("mu = 1", """
            [[risk.budgets]]
            name = "along"
            budget_ratio = 0.5
            Qc = [1, 0, 0, 0]
            [[risk.budgets]]
            name = "across"
            budget = 1e6
            Qc = [0, 0, 1, 0]
            """);

        JsonElement json = Json(text);

        JsonAssert.Holds(
            """{ "mu": null, "budgets": [{ "name": "along", "binds": true }, { "name": "across", "binds": false }] }""",
            json,
            0);
        JsonAssert.Holds(Json(Sample.Paper.With("mu = 1", "")).At("K.1"), json.At("K.1"), 1e-12);
        JsonAssert.Holds(
            Json(Sample.Paper.With("mu = 1", "budget_ratio = 0.5\nQc = [1, 0, 0, 0]")).At("K"), json.At("K"), 1e-6);
        Assert.Matches(@"along .* yes\n +across .* no\n", _folder.Design(text).Output);
    }

    [Fact]
    public void A_long_horizon_starts_with_the_steady_state_law()
    {
        string text = Sample.Paper + "[horizon]\nsteps = 80";

        JsonElement json = Json(text);

        Assert.Equal(80, json.At("stages").GetArrayLength());
        JsonAssert.Holds(json.At("stages.0"), Json(Sample.Paper), 1e-9);
        Assert.Contains("--json gives them all", _folder.Design(text).Output);
    }

    [Fact]
    public void Each_stage_keeps_its_own_budget()
    {
        JsonElement json =
            Json(Sample.Paper.With("mu = 1", "stage_budget = [1e5, 1000, 1e5]") + "[horizon]\nsteps = 3");

        Assert.Equal(
            [false, true, false],
            json.At("budgets").EnumerateArray().Select(budget => budget.At("binds").GetBoolean()));
        Assert.InRange(json.Number("stageRisks.1"), 1000 - 1e-5, 1000);
    }

    [Fact]
    public void The_same_design_gives_the_same_bytes_and_reports_them()
    {
        byte[] first = File.ReadAllBytes(_folder.Gains(Sample.Paper));

        ToolRun run = ToolRun.Of("design", Sample.PaperPath, "--out", _folder.PathOf("my.rlqr"), "--json").Succeeded();

        Assert.Equal(first, File.ReadAllBytes(_folder.PathOf("my.rlqr")));
        Assert.Equal(first.Length, run.Json.Number("fixedPoint.bytes"));
        Assert.Equal(Convert.ToHexString([.. first.TakeLast(4).Reverse()]), run.Json.At("fixedPoint.crc").GetString());
        Assert.InRange(run.Json.Number("fixedPoint.errorBound.0"), double.Epsilon, Math.ScaleB(600, -20));
    }

    [Theory]
    [InlineData("[limits]", "[horizon]\nsteps = 5\n[limits]", "steady-state gains only")]
    [InlineData("[limits]\nstate = [100, 100, 20, 20]\ninput = [300, 50]", "", "has no [limits]")]
    [InlineData("mu = 1", "budget = 1", "risk floor")]
    public void A_refusal_leaves_the_old_gains(string old, string edit, string phrase)
    {
        string gains = _folder.Write("my.rlqr", "old");

        _folder.Design(Sample.Paper.With(old, edit), "--out", gains).Refused(1, phrase);

        Assert.Equal("old", File.ReadAllText(gains));
    }

    [Theory]
    [InlineData("my.toml")]
    [InlineData("R.csv")]
    public void The_gains_never_replace_a_file_of_the_design(string name)
    {
        _folder.Write("R.csv", "1,0\n0,1\n");

        _folder.Design(Sample.Paper.With("[1, 1]", "\"R.csv\""), "--out", _folder.PathOf(name))
            .Refused(2, "would replace");
    }

    [Fact]
    public void An_interruption_ends_it_without_a_file()
    {
        string[] args = ["design", Sample.PaperPath, "--out", _folder.PathOf("my.rlqr")];

        ToolRun.Of(args, TextReader.Null, new CancellationToken(canceled: true)).Refused(130, "Interrupted");

        Assert.Empty(Directory.GetFiles(_folder.Root));
    }

    private JsonElement Json(string text) => _folder.Design(text, "--json").Succeeded().Json;
}
