using System.Text.Json;

namespace RiskLqr.Cli.Tests;

public sealed class TruthTests : IDisposable
{
    private const string Plant = "[plant]\nsample_time = 1\nA = 1\nB = 1\n";
    private const string Cost = "[cost]\nQ = 1\nR = 1\n";
    private const string Noise = "[disturbance]\nchannels = [{ gaussian = { variance = 1 } }]\n";
    private const string Cart = Plant + Cost + Noise + "[limits]\nstate = 100\ninput = 100\n";

    /// <summary>The cart's plain LQR is u = −kx.</summary>
    private static readonly double Gain = (Math.Sqrt(5) - 1) / 2;

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_steady_load_leaves_the_offset_of_the_closed_form_and_no_figure_is_called_exact()
    {
        JsonElement own = Firmware(Plant + Cost + "[disturbance]\natoms = [2]\nprobabilities = [1]\n");

        Assert.Equal(2 / Gain, own.Number("stateRms.0"), 1e-3);
        Assert.Equal(JsonValueKind.Null, own.At("exact.cost").ValueKind);
        Assert.Equal(1 + Gain, own.Number("predicted.cost"), 1e-9);
    }

    [Fact]
    public void A_steady_offset_points_to_integral_action_which_takes_it_out()
    {
        const string Loaded = Plant + "[disturbance]\natoms = [9]\nprobabilities = [1]\n";
        Assert.Matches(@"x1 rests at 14\.6,[^\[]+\[integral\]", Run(Loaded).Output);

        string design = _folder.Write("design.toml", Cart + "[integral]\nstates = ['x1']\n");
        ToolRun run = ToolRun.Of("simulate", design, "--truth", _folder.PathOf("true.toml"), "--json").Succeeded();
        Assert.Equal(0, run.Json.Number("controllers.firmware.stateMean.0"), 0.01);
    }

    [Fact]
    public void A_record_with_a_memory_is_played_once_through_in_its_order()
    {
        _folder.Write("wind.csv", "wind\n3\n1\n4\n1\n5\n");
        string truth = _folder.Write("true.toml", Plant + "[disturbance]\nsamples = 'wind.csv'\nmemory = 2\n");
        ToolRun run = ToolRun.Of("simulate", _folder.Write("design.toml", Cart), "--truth", truth, "--json")
            .Succeeded();
        double x = 0, squares = 0;
        foreach (double wind in (double[])[3, 1, 4, 1])
        {
            x = ((1 - Gain) * x) + wind;
            squares += x * x;
        }

        Assert.Equal(5, run.Json.Number("steps"));
        Assert.Equal(Math.Sqrt(squares / 5), run.Json.Number("controllers.firmware.stateRms.0"), 1e-5);
    }

    [Fact]
    public void A_weaker_motor_gives_the_variance_of_its_own_loop_scored_by_the_designs_weights()
    {
        JsonElement own = Firmware("[plant]\nsample_time = 1\nA = 1\nB = 0.5\n[cost]\nQ = 7\nR = 9\n" + Noise);
        double variance = 1 / (1 - Math.Pow(1 - (0.5 * Gain), 2));

        Assert.Equal(1, own.Number("stateRms.0") / Math.Sqrt(variance), 0.02);
        Assert.Equal(1, own.Number("cost") / (variance * (1 + (Gain * Gain))), 0.04);
    }

    [Fact]
    public void A_delay_that_the_design_does_not_know_of_is_felt()
    {
        // x⁺ = x − k·x⁻ + w is an autoregression of order 2, with a known variance.
        double variance = (1 + Gain) / ((1 - Gain) * (Math.Pow(1 + Gain, 2) - 1));
        JsonElement own = Firmware(Plant + "input_delay = 1\n" + Cost + Noise);

        Assert.Equal(1, own.Number("stateRms.0") / Math.Sqrt(variance), 0.02);
    }

    [Fact]
    public void Sensor_noise_that_the_design_does_not_know_of_is_felt_though_no_filter_exists_for_it()
    {
        double variance = Gain * Gain * 4 / (1 - Math.Pow(1 - Gain, 2));
        JsonElement own = Firmware(Plant + Cost + "[estimator]\nnoise = 4\n");

        Assert.Equal(1, own.Number("stateRms.0") / Math.Sqrt(variance), 0.02);
    }

    [Theory]
    [InlineData("B = 3.2\n", 0.977709)] // |1 − 3.2k|
    [InlineData("B = 3.3\n", 1.039512)]
    [InlineData("B = 1.6\ninput_delay = 1\n", 0.994412)] // √(1.6k)
    [InlineData("B = 1.7\ninput_delay = 1\n", 1.025016)]
    public void A_loop_that_only_its_limits_hold_is_called_unstable(string input, double pole)
    {
        string design = _folder.Write("design.toml", Plant + Cost + Noise + "[limits]\nstate = 100\ninput = 5\n");
        string truth = _folder.Write("true.toml", "[plant]\nsample_time = 1\nA = 1\n" + input + Noise);
        ToolRun run = ToolRun.Of("simulate", design, "--truth", truth, "--steps", "2000", "--json").Succeeded();

        Assert.Equal(pole, run.Json.Number("controllers.firmware.spectralRadius"), 1e-6);
        Assert.Equal(pole > 1, run.Error.Contains("unstable", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("balancer")]
    [InlineData("drone-mavlink")]
    public void On_its_own_plant_a_loop_has_the_poles_of_its_design(string example)
    {
        string path = Repository.PathOf($"examples/{example}.toml");
        JsonElement design = ToolRun.Of("design", path, "--json").Succeeded().Json;
        JsonElement run = ToolRun.Of("simulate", path, "--truth", path, "--steps", "9", "--json").Succeeded().Json;

        Assert.Equal(design.Number("spectralRadius"), run.Number("controllers.firmware.spectralRadius"), 1e-6);
    }

    [Fact]
    public void A_law_that_leans_into_a_wind_moves_a_robot_that_has_none()
    {
        const string Wind = "[disturbance]\natoms = [2]\nprobabilities = [1]\n";
        string design = _folder.Write("design.toml", Plant + Cost + Wind);
        ToolRun run = ToolRun.Of("simulate", design, "--truth", _folder.Write("calm.toml", Plant), "--steps", "9000");

        Assert.Matches(@"x1 rests at -3\.2[34],", run.Succeeded().Output); // −2/k
    }

    [Fact]
    public void Signals_with_other_names_are_matched_by_place_with_a_warning() => Assert.Contains(
        "matched by their place: tilt as x1.",
        Run(Plant + "states = ['tilt']\n" + Noise).Succeeded().Error,
        StringComparison.Ordinal);

    [Fact]
    public void A_plant_for_which_nothing_can_be_designed_is_run_all_the_same()
    {
        ToolRun run = Run("[plant]\nsample_time = 1\nA = 1.5\nB = 0\n" + Noise).Succeeded();
        Assert.Contains("would have disarmed", run.Output, StringComparison.Ordinal);
        Assert.Contains("Do not run this design on that plant", run.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("sample_time = 0.5\nA = 1\nB = 1\n", "sample_time is 0.5 s")]
    [InlineData("sample_time = 1\nA = [[1, 1], [0, 1]]\nB = [0, 1]\n", "2 states (x1, x2)")]
    [InlineData("sample_time = 1\nA = 1\nB = [[1, 1]]\n", "2 inputs")]
    [InlineData("sample_time = 1\nA = 1\nB = 1\n[estimator]\nC = [[1], [2]]\nnoise = 1\n", "2 measurements")]
    public void A_plant_that_does_not_fit_is_refused_with_what_differs(string plant, string phrase) =>
        Run("[plant]\n" + plant + Cost).Refused(2, "cannot run on the plant of", phrase);

    [Theory]
    [InlineData("states = ['v', 'x']\n", "same order")]
    [InlineData("state_units = ['mm', 'm/s']\n", "x1 in mm")]
    public void States_in_another_order_or_unit_are_refused(string names, string phrase)
    {
        const string Pair = "[plant]\nsample_time = 1\nA = [[1, 1], [0, 1]]\nB = [0, 1]\n";
        string design = _folder.Write("design.toml", Pair + "states = ['x', 'v']\nstate_units = ['m', 'm/s']\n" + Cost);
        ToolRun.Of("simulate", design, "--truth", _folder.Write("true.toml", Pair + names + Cost)).Refused(2, phrase);
    }

    [Fact]
    public void No_output_may_replace_the_true_plant() =>
        Run(Cart, "--csv", _folder.PathOf("true.toml")).Refused(2, "would replace");

    private JsonElement Firmware(string truth) => Run(truth, "--json").Succeeded().Json.At("controllers.firmware");

    private ToolRun Run(string truth, params string[] options) => ToolRun.Of(
    [
        "simulate", _folder.Write("design.toml", Cart), "--truth", _folder.Write("true.toml", truth),
        "--steps", "30000", .. options,
    ]);
}
