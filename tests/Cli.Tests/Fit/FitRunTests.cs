using System.Text.Json;
using MathNet.Numerics.Distributions;
using RiskLqr.Formats;
using RiskLqr.Identification;

namespace RiskLqr.Cli.Tests;

/// <summary>`fit --design` where the whole state is measured.</summary>
public sealed class FitRunTests : IDisposable
{
    private const string Cart = """
        [plant]
        sample_time = 0.1
        A = [[1, 0.1], [0, 1]]
        B = [0.005, 0.1]
        states = ["x", "v"]
        inputs = ["push"]

        [cost]  # tuned on the bench
        Q = [1, 0.1]
        R = 0.1

        [disturbance]
        enters = "input"
        channels = [{ gaussian = { mean = 1, variance = 4 } }]

        [risk]
        budget_ratio = 0.8

        """;

    private readonly ScratchFolder _folder = new();
    private string _design;

    public FitRunTests() => _design = _folder.Write("cart.toml", Cart);

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("[plant]")]
    [InlineData("[plant]\ninput_delay = 2")]
    [InlineData("[plant]\ncontinuous = true")]
    public void Every_draw_is_recovered(string plant)
    {
        _design = _folder.Write("cart.toml", Cart.Replace("[plant]", plant).Replace("budget_ratio = 0.8", "mu = 1"));
        var flight = new MadeUpRun(_design, 300, Gust);
        int delay = DesignFile.Load(_design).Problem.InputDelay;

        Fit(flight.Save(_folder.PathOf("run.csv")), "--out", _folder.PathOf("new.toml"));

        double[] samples = LogReader.Read(_folder.PathOf("new-samples.csv"), ["push"], LogOptions.Detect).Columns[0];
        Assert.Equal(flight.Draws[delay..^1].Select(draw => draw[0]), samples, (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public void Disarmed_stretches_gaps_and_broken_rows_are_left_out()
    {
        var flight = new MadeUpRun(_design, 100, _ => [3]);
        string path = flight.Save(
            _folder.PathOf("run.csv"),
            flight.Rows.Where(row => row.Tick is < 50 or > 54).Select(row => row.Tick switch
            {
                >= 20 and < 30 => row with { IsArmed = false, Inputs = [0] },
                70 => row with { States = [double.NaN, 0] },
                _ => row,
            }));

        JsonElement fit = Fit(path);

        Assert.Equal([99 - 11 - 6 - 2, 10, 2, 1], Integers(fit, "count", "disarmed", "gaps", "skipped"));
        Assert.Equal(3, fit.GetProperty("mean")[0].GetDouble(), 1e-9);
        Assert.Equal(0, fit.GetProperty("variance")[0].GetDouble(), 1e-18);
    }

    [Theory]
    [InlineData("Time [ms];V;X;Push\n0;0;0;1\n100;0,3;0,015;0\n300;7;7;0\n400;7,2;7,71;0\n", 2)]
    [InlineData("x,v,push,armed\n0,0,1,True\n0.015,0.3,0,True\n7,7,0,False\n", 1)]
    [InlineData("x,v,push\n0,0,1\n0.015,0.3,0\n,,1\n7,7,0\n7.71,7.2,0\n", 2)]
    [InlineData("k,t,x,v,push\n0,0,0,0,1\n1,0.1,0.015,0.3,0\n2,0.5,7,7,0\n3,0.6,7.71,7.2,0\n", 2)]
    public void A_plain_log_needs_only_states_and_inputs(string text, int steps)
    {
        JsonElement fit = Fit(_folder.Write("run.csv", text));

        Assert.Equal(steps, fit.GetProperty("count").GetInt32());
        Assert.Equal(2, fit.GetProperty("mean")[0].GetDouble(), 1e-9);
    }

    [Fact]
    public void Saturation_may_be_logged_as_true_and_false()
    {
        string path = _folder.Write("run.csv", "x,v,push,saturated\n0,0,1,True\n0.015,0.3,0,False\n");

        Assert.Equal([1], Integers(Fit(path), "saturated"));
    }

    [Theory]
    [InlineData(FrozenRunLog.Version1)]
    [InlineData(FrozenRunLog.Excited)]
    public void The_frozen_run_log_is_read(string log)
    {
        JsonElement fit = Fit(_folder.Write("run.csv", log), "--per-state");

        // The residuals of x are 0.055 and 0.015, and those of v are 0.6 and -0.7.
        Assert.Equal([2, 2, 1, 1], Integers(fit, "count", "disarmed", "gaps", "saturated"));
        Assert.Equal(0.035, fit.GetProperty("mean")[0].GetDouble(), 1e-12);
        Assert.Equal(-0.05, fit.GetProperty("mean")[1].GetDouble(), 1e-12);
        Assert.Equal(0.04, fit.GetProperty("assumed").GetProperty("variance")[1].GetDouble(), 1e-12);
    }

    [Fact]
    public void A_run_in_the_assumed_wind_keeps_its_budget()
    {
        var flight = new MadeUpRun(_design, 20_000, random => [Normal.Sample(random, 1, 2)]);

        JsonElement fit = Fit(flight.Save(_folder.PathOf("run.csv")));

        Assert.Equal(1, fit.GetProperty("risk").GetDouble() / flight.Risk, 1e-3);
        Assert.True(fit.GetProperty("keptBudget").GetBoolean());
        Assert.Equal(3, fit.GetProperty("assumed").GetProperty("kurtosis")[0].GetDouble(), 1e-12);
        Assert.Empty(fit.GetProperty("warnings").EnumerateArray());
    }

    [Fact]
    public void A_run_in_a_stronger_wind_exceeds_it()
    {
        string path = new MadeUpRun(_design, 5000, Gust).Save(_folder.PathOf("run.csv"));

        string output = ToolRun.Of("fit", path, "--design", _design).Succeeded().Output;

        Assert.Contains("The run exceeded its risk budget", output);
        Assert.Contains("assumed", output);
        Assert.False(Fit(path).GetProperty("keptBudget").GetBoolean());
    }

    [Theory]
    [InlineData(104, 95, 113, true, false)]
    [InlineData(104, 102, 106, false, true)]
    [InlineData(80, 0, 210, false, false)]
    [InlineData(80, double.NaN, double.NaN, false, false)]
    [InlineData(4000, 0, 8000, false, false)]
    [InlineData(4000, double.NaN, double.NaN, false, false)]
    public void Chance_excuses_only_a_small_excess(double risk, double low, double high, bool kept, bool exceeded)
    {
        var check = new BudgetCheck("risk", 100, new Estimate(risk, low, high));

        Assert.Equal((kept, exceeded), (check.IsKept, check.IsExceeded));
    }

    [Fact]
    public void Risk_is_taken_from_the_setpoint()
    {
        var flight = new MadeUpRun(_design, 500, Gust);
        IEnumerable<RunLogRow> moved =
            flight.Rows.Select(row => row with { States = [row.States[0] + 40, row.States[1]], Setpoint = [40, 0] });

        Assert.Equal(
            Fit(flight.Save(_folder.PathOf("home.csv"))).GetProperty("risk").GetDouble(),
            Fit(flight.Save(_folder.PathOf("away.csv"), moved)).GetProperty("risk").GetDouble(),
            1e-9);
    }

    [Fact]
    public void A_disturbance_that_enters_elsewhere_is_warned_of_and_can_be_fitted_per_state()
    {
        string truth = _folder.Write("truth.toml", Cart.Replace("\"input\"", "[[0.1], [0.1]]"));
        string path = new MadeUpRun(truth, 500, Gust).Save(_folder.PathOf("run.csv"));

        ToolRun.Of("fit", path, "--design", _design)
            .Refused(0, "do not lie in the range of 'enters'", "not those that");
        JsonElement fit = Fit(path, "--per-state", "--out", _folder.PathOf("new.toml"));

        Assert.Equal(
            fit.GetProperty("covariance")[0][1].GetDouble(),
            DesignFile.Load(_folder.PathOf("new.toml")).Problem.Moments.W[0, 1],
            1e-12);
    }

    [Fact]
    public void Friction_that_the_model_lacks_is_warned_of()
    {
        // It pushes as the input does, so only its dependence on the speed tells it from wind.
        string truth = _folder.Write("truth.toml", Cart.Replace("[[1, 0.1], [0, 1]]", "[[1, 0.09], [0, 0.8]]"));
        string path = new MadeUpRun(truth, 3000, Gust).Save(_folder.PathOf("run.csv"));

        ToolRun.Of("fit", path, "--design", _design).Refused(0, "depend on the state", "with v.");
        Assert.DoesNotContain("depend on", ToolRun.Of("fit", path, "--design", truth).Succeeded().Error);
    }

    [Fact]
    public void The_new_design_keeps_the_users_text_and_finds_its_matrices_from_another_folder()
    {
        _folder.Write("A.csv", "1,0.1\n0,1\n");
        _design = _folder.Write("cart.toml", Cart.Replace("[[1, 0.1], [0, 1]]", "\"A.csv\""));
        string path = new MadeUpRun(_design, 500, Gust).Save(_folder.PathOf("run.csv"));

        JsonElement fit = Fit(path, "--out", Directory.CreateDirectory(_folder.PathOf("next")).FullName);

        string written = fit.GetProperty("designFile").GetString()!;
        Assert.Contains("[cost]  # tuned on the bench", File.ReadAllText(written));
        Assert.Equal(0.1, DesignFile.Load(written).Plant.A[0, 1]);
        Assert.Equal(
            0.1 * fit.GetProperty("mean")[0].GetDouble(), DesignFile.Load(written).Problem.Moments.Mean[1], 1e-12);
    }

    [Theory]
    [InlineData("cart.toml", "--overwrite", "would replace")]
    [InlineData("run.csv", "--overwrite", "would replace")]
    [InlineData("other.toml", "--json", "(--overwrite)")]
    public void No_file_of_the_users_is_overwritten(string target, string flag, string cause)
    {
        string path = _folder.Write("run.csv", FrozenRunLog.Version1);
        _folder.Write("other.toml", "mine");
        string[] before = [.. Directory.GetFiles(_folder.Root).Order().Select(File.ReadAllText)];

        ToolRun.Of("fit", path, "--design", _design, "--out", _folder.PathOf(target), flag).Refused(2, cause);

        Assert.Equal(before, Directory.GetFiles(_folder.Root).Order().Select(File.ReadAllText));
    }

    [Theory]
    [InlineData("x,v\n0,1.5\n", 2, "no column 'push'")]
    [InlineData("tick,x,v,push\n0,0,0,0.5\n2,0,0,0\n4,0,0,0\n", 1, "2 armed ticks in a row")]
    [InlineData("time,x,v,push\n0,0,0,0\n0.2,0,0,0\n0.4,0,0,0\n", 1, "sample_time is 0.1")]
    public void A_log_that_cannot_be_fitted_is_refused(string text, int exitCode, string cause) =>
        ToolRun.Of("fit", _folder.Write("run.csv", text), "--design", _design).Refused(exitCode, cause);

    [Fact]
    public void Flags_of_the_other_kind_of_fit_are_refused()
    {
        ToolRun.Of("fit", "run.csv", "--design", _design, "--scale", "2")
            .Refused(2, "--scale is for columns of samples");
        ToolRun.Of("fit", "run.csv", "--column", "x", "--per-state").Refused(2, "needs --design");
    }

    private static double[] Gust(Random random) => [Exponential.Sample(random, 0.25)];

    private static int[] Integers(JsonElement fit, params string[] keys) =>
        Array.ConvertAll(keys, key => fit.GetProperty(key).GetInt32());

    private JsonElement Fit(string log, params string[] flags) =>
        ToolRun.Of(["fit", log, "--design", _design, "--json", .. flags]).Succeeded().Json;
}
