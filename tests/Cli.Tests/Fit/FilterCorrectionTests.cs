using System.Text.Json;
using MathNet.Numerics.Distributions;
using RiskLqr.Formats;

namespace RiskLqr.Cli.Tests;

/// <summary>`fit --design` where the logged states are a Kalman filter's estimates.</summary>
public sealed class FilterCorrectionTests : IDisposable
{
    // Two coupled carts whose positions alone are measured, designed for a calm Gaussian wind.
    private const string Carts = """
        [plant]
        sample_time = 0.5
        A = [[1, 0.5, 0, 0], [0, 0.9, 0, 0.2], [0, 0, 1, 0.5], [0, -0.1, 0, 0.9]]
        B = [[0.125, 0], [0.5, 0], [0, 0.125], [0, 0.5]]
        inputs = ["east", "north"]
        input_delay = 1

        [cost]
        Q = [1, 0.1, 1, 0.1]
        R = [1, 1]

        [disturbance]
        enters = "input"
        channels = [{ gaussian = { mean = 0.5, variance = 1 } }, { gaussian = { variance = 2 } }]

        [estimator]
        C = [[1, 0, 0, 0], [0, 0, 1, 0]]
        noise = [0.01, 0.02]

        [risk]
        mu = 0.1

        """;

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_true_moments_and_risk_are_recovered_and_written_as_samples()
    {
        string design = _folder.Write("carts.toml", Carts);
        var flight = new MadeUpRun(design, 30_000, DiagonalGust);

        JsonElement fit = Fit(flight.Save(_folder.PathOf("run.csv")), design, "--out", _folder.PathOf("new.toml"));

        Assert.Equal("filter", fit.GetProperty("residuals").GetString());
        Assert.True(fit.GetProperty("corrected").GetBoolean());
        Assert.Empty(fit.GetProperty("warnings").EnumerateArray());
        Assert.Equal(1, fit.GetProperty("risk").GetDouble() / flight.Risk, 0.05);
        double[][] samples = LogReader.Read(_folder.PathOf("new-samples.csv"), [], LogOptions.Detect).Columns;
        Assert.Empty(DesignFile.Load(_folder.PathOf("new.toml")).Warnings);
        double[][] centred = Array.ConvertAll(samples, column => Centred(column));
        foreach (int i in (int[])[0, 1])
        {
            Assert.Equal(flight.Draws.Average(draw => draw[i]), Found(fit, "mean", i), 0.005);
            Assert.Equal(1, Found(fit, "variance", i) / flight.Moment(i, i), 0.03);
            Assert.Equal(1, Found(fit, "thirdMoment", i) / flight.Moment(i, i, i), 0.05);
            Assert.Equal(1, Found(fit, "fourthMoment", i) / flight.Moment(i, i, i, i), 0.08);
            Assert.Equal(Found(fit, "mean", i), samples[i].Average(), 1e-6);
            Assert.Equal(Found(fit, "thirdMoment", i), centred[i].Average(value => Math.Pow(value, 3)), 1e-5);
        }

        Assert.Equal(1, centred[0].Zip(centred[1], (a, b) => a * a * b).Average() / flight.Moment(0, 0, 1), 0.05);
    }

    [Theory]
    [InlineData("C = [[1, 0, 0, 0], [0, 0, 1, 0], [1, 0, 1, 0]]\nnoise = [0.01, 0.02, 0.01]")]
    [InlineData("noise = [0.3, 0.3, 0.3, 0.3]")]
    public void Spare_sensors_and_gaps_do_no_harm(string estimator)
    {
        string design = _folder.Write("carts.toml", WithEstimator(estimator));
        var flight = new MadeUpRun(design, 12_000, DiagonalGust);

        string path = flight.Save(_folder.PathOf("run.csv"), flight.Rows.Where(row => row.Tick % 50 > 1));

        JsonElement fit = Fit(path, design);

        Assert.True(fit.GetProperty("corrected").GetBoolean());
        Assert.InRange(flight.Moment(0, 0), Found(fit, "low", "variance"), Found(fit, "high", "variance"));
        Assert.InRange(flight.Moment(0, 0, 0), Found(fit, "low", "thirdMoment"), Found(fit, "high", "thirdMoment"));
    }

    [Fact]
    public void A_push_that_always_has_one_direction_gives_samples_along_it()
    {
        string design = _folder.Write("carts.toml", Carts);
        var flight = new MadeUpRun(design, 5000, random => random.NextDouble() < 0.1 ? [6, -3] : [0, 0]);

        Fit(flight.Save(_folder.PathOf("run.csv")), design, "--out", _folder.PathOf("new.toml"));

        double[][] samples = LogReader.Read(_folder.PathOf("new-samples.csv"), [], LogOptions.Detect).Columns;
        Assert.All(samples[0].Zip(samples[1]), row => Assert.Equal(row.First / -2, row.Second, 0.2));
        Assert.Equal(1, Centred(samples[0]).Average(value => Math.Pow(value, 3)) / flight.Moment(0, 0, 0), 0.1);
    }

    [Fact]
    public void Measurements_make_up_for_a_filter_that_did_not_run()
    {
        // With a sensor for each state, any filter could have made the estimates.
        string design = _folder.Write("carts.toml", WithEstimator("noise = [0.3, 0.3, 0.3, 0.3]"));
        string other = _folder.Write("other.toml", WithEstimator("noise = [0.3, 3, 0.3, 3]"));
        var flight = new MadeUpRun(design, 1500, DiagonalGust);
        string path = flight.Save(_folder.PathOf("run.csv"), withMeasurements: true);

        JsonElement fit = Fit(path, other);

        Assert.InRange(flight.Moment(0, 0), Found(fit, "low", "variance"), Found(fit, "high", "variance"));
        Assert.Contains("where the design assumes 3.", fit.GetProperty("warnings").GetRawText());
    }

    [Fact]
    public void A_wind_with_memory_is_warned_of()
    {
        string design = _folder.Write("carts.toml", Carts);
        double wind = 0;
        var flight = new MadeUpRun(design, 3000, random => [wind = (0.9 * wind) + Normal.Sample(random, 0, 1), 0]);

        ToolRun.Of("fit", flight.Save(_folder.PathOf("run.csv")), "--design", design)
            .Refused(0, "east have a correlation", "north does not stand out");
    }

    [Fact]
    public void Too_few_sensors_for_the_channels_leave_a_warning_and_no_verdict()
    {
        string design = _folder.Write("carts.toml", Carts.Replace("mu = 0.1", "budget_ratio = 0.9"));
        string path = new MadeUpRun(design, 1000, DiagonalGust).Save(_folder.PathOf("run.csv"));

        JsonElement fit = Fit(path, design, "--per-state");

        Assert.False(fit.GetProperty("corrected").GetBoolean());
        Assert.Contains("cannot tell the channels apart", fit.GetProperty("warnings")[0].GetString());
        Assert.Equal(JsonValueKind.Null, fit.GetProperty("keptBudget").ValueKind);
    }

    [Fact]
    public void True_states_are_not_mistaken_for_estimates()
    {
        string design = _folder.Write("carts.toml", Carts);
        var flight = new MadeUpRun(design, 1000, _ => [2, -1]);
        string path = flight.Save(
            _folder.PathOf("run.csv"), flight.Rows.Zip(flight.TrueStates, (row, state) => row with { States = state }));

        ToolRun.Of("fit", path, "--design", design).Refused(0, "did not make them", "--true-states");
        Assert.Equal(-1, Found(Fit(path, design, "--true-states"), "mean", 1), 1e-9);
    }

    private static double[] DiagonalGust(Random random)
    {
        double gust = random.NextDouble() < 0.1 ? 5 : 0;
        return [gust + Normal.Sample(random, 0, 0.5), (-0.8 * gust) + Normal.Sample(random, 0, 1)];
    }

    private static double[] Centred(double[] values)
    {
        double mean = values.Average();
        return Array.ConvertAll(values, value => value - mean);
    }

    private static string WithEstimator(string keys) =>
        Carts.Replace("C = [[1, 0, 0, 0], [0, 0, 1, 0]]\nnoise = [0.01, 0.02]", keys);

    private static double Found(JsonElement fit, string key, int channel) => fit.GetProperty(key)[channel].GetDouble();

    private static double Found(JsonElement fit, string end, string key) => Found(fit.GetProperty(end), key, 0);

    private static JsonElement Fit(string log, string design, params string[] flags) =>
        ToolRun.Of(["fit", log, "--design", design, "--json", .. flags]).Succeeded().Json;
}
