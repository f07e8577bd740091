using System.Globalization;
using RiskLqr.Design;
using RiskLqr.Messages;

namespace RiskLqr.Formats.Tests;

public sealed class MemoryAndIntegralTests : IDisposable
{
    private const string Cart = """
        [plant]
        sample_time = 0.1
        continuous = true
        A = [[0, 1], [0, -2]]
        B = [0, 1]
        states = ["x", "v"]

        [cost]
        Q = [100, 1]
        R = 1

        """;

    private const string Gusts = "[disturbance]\nenters = 'input'\nchannels = [{ gaussian = { variance = 1 } }]\n";
    private const string Samples = "[disturbance]\nenters = 'input'\nsamples = 'wind.csv'\n";
    private const string Limits = "[limits]\nstate = 5\ninput = 20\n";

    private readonly ScratchFolder _folder = new();

    public MemoryAndIntegralTests()
    {
        // Each row keeps 0.9 of the one before.
        var random = new Random(1);
        double wind = 0;
        _folder.Write("wind.csv", "push\n" + string.Join('\n', Enumerable.Range(0, 4000).Select(_ =>
            (3 + (wind = (0.9 * wind) + random.NextDouble() - 0.5)).ToString(CultureInfo.InvariantCulture))));
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Correlated_samples_without_a_memory_are_warned_of_and_taken_as_fresh_draws()
    {
        DesignFile file = Load(Samples);

        Assert.Contains("Add memory = \"fit\"", Assert.Single(file.Warnings));
        Assert.Empty(file.Problem.Loop.AddedStates);
    }

    [Fact]
    public void A_fit_finds_the_memory_and_the_mean()
    {
        DesignFile file = Load(Samples + "memory = 'fit'");

        Assert.Empty(file.Warnings);
        Assert.Equal(0.9, Assert.Single(file.Problem.Disturbance.Memory[0]), 0.02);
        Assert.Equal(-3, file.SolveSteadyState().InputMean[0], 0.15);
    }

    [Fact]
    public void A_fit_to_a_smoothed_log_is_warned_of()
    {
        double[] raw = Load(Samples + "memory = 1").Problem.Disturbance.Record[0];
        _folder.Write("wind.csv", string.Join('\n', Enumerable.Range(0, 3000).Select(row =>
            raw.Skip(row).Take(100).Average().ToString(CultureInfo.InvariantCulture))));

        Assert.Contains("was smoothed", Assert.Single(Load(Samples + "memory = 'fit'").Warnings));
    }

    [Theory]
    [InlineData(0.05, 2000, new[] { 0.5, 0.5, 0 })]
    [InlineData(0.04, 1600, new[] { 0.4, 0.4, 0.2 })]
    [InlineData(0.3, 12000, new[] { 1.0, 0, 0 })]
    public void Samples_at_another_rate_are_averaged_over_each_step(double apart, int steps, double[] shares)
    {
        double[] rows = Load(Samples + "memory = 1").Problem.Disturbance.Record[0];

        double[] record = Load(FormattableString.Invariant($"{Samples}memory = 'fit'\nsample_time = {apart}"))
            .Problem.Disturbance.Record[0];

        Assert.Equal(steps, record.Length);
        Assert.Equal(shares.Zip(rows, (share, row) => share * row).Sum(), record[0], 1e-12);
        Assert.Equal(rows.Average(), record.Average(), 1e-10);
    }

    [Theory]
    [InlineData(19, Limits, 2)]
    [InlineData(20, Limits, 1)]
    [InlineData(20, "", 2)]
    public void A_fit_takes_no_more_states_than_the_board_has_left(int delay, string limits, int order)
    {
        var random = new Random(2);
        (double wind, double before) = (0, 0);
        _folder.Write("wind.csv", string.Join('\n', Enumerable.Range(0, 2000).Select(_ =>
        {
            (wind, before) = ((0.4 * wind) + (0.5 * before) + random.NextDouble(), wind);
            return wind.ToString(CultureInfo.InvariantCulture);
        })));
        string late = Cart.Replace("[plant]", $"[plant]\ninput_delay = {delay}", StringComparison.Ordinal);
        string tables = "memory = 'fit'\n[estimator]\nC = [1, 0]\nnoise = 1e-6\n[integral]\nstates = ['x']\n";

        DesignProblem problem = DesignFile.Load(_folder.Write("d.toml", late + Samples + tables + limits)).Problem;

        Assert.Equal(2 + delay + order + 1, problem.Loop.States);
    }

    [Fact]
    public void A_budget_that_only_integral_action_puts_out_of_reach_is_refused_with_that_reason()
    {
        const string Knocks = "[disturbance]\nenters = 'input'\nchannels = [{ gamma = { shape = 0.1, scale = 1 } }]\n";
        const string Integral = "[integral]\nstates = ['x']\n";
        double held = Designer.RiskFloor(Load(Knocks + Integral).Problem);
        string budget = FormattableString.Invariant($"[risk]\nbudget = {0.99 * held}\n");

        Assert.True(Load(Knocks + budget).SolveSteadyState().Risk < held);
        Assert.Contains(
            "Integral action raises the floor",
            Assert.Throws<ImpossibleJobException>(Load(Knocks + budget + Integral).SolveSteadyState).Message);
    }

    [Fact]
    public void A_state_that_no_sensor_shows_at_rest_is_warned_of()
    {
        string motor = Cart.Replace("[[0, 1], [0, -2]]", "[[-1, 1], [0, -2]]", StringComparison.Ordinal);
        string sensor = "[estimator]\nC = [0, 1]\nnoise = 1e-4\n[integral]\nstates = ['x']";

        Assert.Contains("do not measure x", DesignFile.Load(_folder.Write("d.toml", motor + sensor)).Warnings[0]);
        Assert.Empty(Load(sensor.Replace("[0, 1]", "[1, 0]", StringComparison.Ordinal)).Warnings);
    }

    [Theory]
    [InlineData(Gusts + "memory = 'fit'", "disturbance.memory: only samples")]
    [InlineData(Gusts + "memory = -1", "disturbance.memory")]
    [InlineData(Gusts + "memory = [1, 2]", "disturbance.memory")]
    [InlineData(Gusts + "memory = 1\nsample_time = 1", "goes with samples")]
    [InlineData(Samples + "memory = 'Fit'", "or \"fit\"")]
    [InlineData(Samples + "memory = true", "or \"fit\"")]
    [InlineData(Samples + "sample_time = 1", "goes with memory")]
    [InlineData(Samples + "memory = 'fit'\nsample_time = 1e9", "disturbance.sample_time")]
    [InlineData(Samples + "memory = 'fit'\nsample_time = 1e-4", "at least 20 steps")]
    [InlineData("Qi = 1", "Add [integral]")]
    [InlineData("memory = 1", "belongs under [disturbance]")]
    [InlineData("[integral]\nstates = ['z']", "integral.states[1]")]
    [InlineData("[integral]\nstates = []", "integral.states")]
    [InlineData("[integral]\nstates = ['v']", "integral.states: The inputs cannot")]
    [InlineData("[integral]\nstates = ['x']\ntime = 0.01", "integral.time")]
    [InlineData("[setpoint]\nstates = ['x']", "limits nothing")]
    [InlineData("[setpoint]\nstates = ['x']\nmax_speed = 0", "setpoint.max_speed")]
    [InlineData(Limits + "[setpoint]\nstates = ['v']\nmax_speed = 1", "setpoint: v has no setpoint")]
    public void A_mistake_is_traced_to_its_key(string tables, string expected)
    {
        string path = _folder.Write("d.toml", Cart + tables);

        Assert.Contains(expected, Assert.Throws<MalformedInputException>(() => CompiledDesign.Load(path)).Message);
    }

    [Theory]
    [InlineData("[[0, 1, 0], [0, -2, 0], [1, 0, 0]]", "[1, 1, 1]", "[integral]")]
    [InlineData("[[0, 1, 0], [0, -2, 1], [0, 0, 0]]", "[1, 1, 0]", "[integral]")]
    [InlineData("[[0, 1, 0], [0, -2, 0], [0, 1, -1]]", "[0, 1, 0]", "measures = \"speed\"")]
    public void A_hand_made_integrator_load_or_angle_is_pointed_the_way(string a, string q, string advice)
    {
        string path = _folder.Write("d.toml", $$"""
            plant = { sample_time = 0.02, continuous = true, A = {{a}}, B = [0, 1, 0] }
            cost = { Q = {{q}}, R = 1 }
            estimator = { C = [1, 0, 0], noise = 1e-6 }
            [disturbance]
            channels = [{ gaussian.variance = 1 }, { gaussian.variance = 1 }, { gamma = { shape = 1, scale = 1 } }]
            """);

        Assert.Contains(advice, Assert.Throws<ImpossibleJobException>(() => CompiledDesign.Load(path)).Message);
    }

    private DesignFile Load(string tables) => DesignFile.Load(_folder.Write("d.toml", Cart + tables));
}
