using System.Globalization;
using System.Text.Json;
using MathNet.Numerics.Distributions;
using RiskLqr.Formats;

namespace RiskLqr.Cli.Tests;

/// <summary>`fit` on disturbances that last, and on the runs of designs with added states.</summary>
public sealed class FitMemoryTests : IDisposable
{
    // The push has the mean 0.6, the variance 0.18 and, in what is new at each step, the skewness √2.
    private const string Cart = """
        [plant]
        sample_time = 0.05
        continuous = true
        A = [[0, 1], [0, -1]]
        B = [[0], [2]]
        states = ["x", "v"]
        inputs = ["push"]
        input_delay = 1

        [cost]
        Q = [100, 1]
        R = 1

        [limits]
        state = [20, 20]
        input = [50]

        [disturbance]
        enters = "input"
        channels = [{ gamma = { shape = 2, scale = 0.3 } }]

        """;

    private const string Memory = "memory = 0.5\n";
    private const string Filter = "[estimator]\nC = [[1, 0]]\nnoise = 1e-8\n";
    private const string Integral = "[integral]\nstates = [\"x\"]\n";

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("", "")]
    [InlineData(Memory + Integral, "")]
    [InlineData("", Filter)]
    [InlineData(Memory + Integral, Filter)]
    public void A_run_gives_the_true_memory_whatever_its_design_assumed(string assumed, string sensors)
    {
        string design = _folder.Write("design.toml", Cart + assumed + sensors);
        string truth = _folder.Write("truth.toml", Cart + Memory + sensors), written = _folder.PathOf("new.toml");

        JsonElement fit = Fit(WithGaps(Run(design, truth)), "--design", design, "--out", written);

        JsonElement memory = fit.GetProperty("memory")[0];
        Assert.Equal(0.5, memory.GetProperty("seconds").GetDouble(), 0.1);
        Assert.Equal(Math.Sqrt(2), memory.GetProperty("innovation").GetProperty("skewness").GetDouble(), 0.3);
        Assert.InRange(0.6, End(fit, "low", "mean"), End(fit, "high", "mean"));
        Assert.InRange(0.18, End(fit, "low", "variance"), End(fit, "high", "variance"));
        string warnings = fit.GetProperty("warnings").GetRawText();
        Assert.Equal(assumed == "", warnings.Contains("gives it no memory"));
        Assert.DoesNotContain("are not those", warnings);
        Assert.Equal(Math.Exp(-0.1), DesignFile.Load(written).Problem.Disturbance.Memory[0].Sum(), 0.02);
        if (assumed != "")
        {
            Assert.Equal(1, fit.GetProperty("risk").GetDouble() / fit.GetProperty("designRisk").GetDouble(), 0.25);
        }
    }

    [Fact]
    public void A_memory_that_the_design_only_imagined_is_dropped()
    {
        string design = _folder.Write("design.toml", Cart + Memory + Filter), written = _folder.PathOf("new.toml");

        JsonElement fit =
            Fit(Run(design, _folder.Write("truth.toml", Cart + Filter)), "--design", design, "--out", written);

        Assert.Equal(0, fit.GetProperty("memory")[0].GetProperty("seconds").GetDouble());
        Assert.Equal(0.5, fit.GetProperty("assumed").GetProperty("memorySeconds")[0].GetDouble(), 1e-9);
        Assert.False(DesignFile.Load(written).Problem.Disturbance.HasMemory);
    }

    [Fact]
    public void Sensor_noise_that_the_design_overstates_is_measured_and_does_not_bias_the_result()
    {
        string design = _folder.Write("design.toml", Cart + Memory + Filter.With("1e-8", "1e-4"));
        string truth = _folder.Write("truth.toml", Cart + Memory + Filter.With("1e-8", "1e-5"));

        JsonElement fit = Fit(Run(design, truth), "--design", design);

        Assert.Matches(
            @"noise of y1 has a variance of about (9\.\de-6|1(\.1)?e-5)", fit.GetProperty("warnings").GetRawText());
        Assert.InRange(0.18, End(fit, "low", "variance"), End(fit, "high", "variance"));
    }

    [Fact]
    public void Columns_give_their_memory_and_a_design_that_uses_them()
    {
        var random = new Random(1);
        double wind = 0;
        string log = _folder.Write("wind.csv", "calm;east\n" + string.Concat(Enumerable.Range(0, 20_000).Select(_ =>
            string.Create(
                CultureInfo.InvariantCulture, $"0;{3 + (wind = (0.8 * wind) + Normal.Sample(random, 0, 1))}\n"))));
        string written = _folder.PathOf("new.toml");

        JsonElement fit = Fit(
            log, "-c", "east", "--scale", "2", "--sample-time", "0.05", "--separator", "semicolon",
            "--design", _folder.Write("design.toml", Cart), "--out", written);

        Assert.Equal(-0.05 / Math.Log(0.8), fit.GetProperty("memory")[0].GetProperty("seconds").GetDouble(), 0.015);
        Design.Disturbance used = DesignFile.Load(written).Problem.Disturbance;
        Assert.Equal(0.8, Assert.Single(used.Memory[0]), 0.015);
        Assert.Equal(6, used.Source.Mean[0, 0], 0.2);
        ToolRun.Of("fit", log, "-c", "east").Refused(0, "memory = \"fit\"");
        ToolRun.Of("fit", log, "-c", "east", "calm", "--design", written).Refused(2, "has 1 channel");
    }

    private static double End(JsonElement fit, string end, string key) =>
        fit.GetProperty(end).GetProperty(key)[0].GetDouble();

    private static JsonElement Fit(params string[] arguments) =>
        ToolRun.Of(["fit", "--json", .. arguments]).Succeeded().Json;

    private static string WithGaps(string log)
    {
        File.WriteAllLines(log, [.. File.ReadAllLines(log).Where((_, line) => line % 1000 < 990)]);
        return log;
    }

    private string Run(string design, string truth)
    {
        (string gains, string log) = (_folder.PathOf("design.rlqr"), _folder.PathOf("run.csv"));
        ToolRun.Of("design", design, "--out", gains).Succeeded();
        ToolRun.Of(
            "run", "--port", "virtual", "--gains", gains, "--simulate", truth, "--speed", "max", "--arm",
            "--steps", "4000", "--log", log).Succeeded();
        return log;
    }
}
