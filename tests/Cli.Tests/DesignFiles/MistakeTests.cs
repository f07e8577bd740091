namespace RiskLqr.Cli.Tests;

/// <summary>Each case makes one edit, and expects the refusal to name the line of that edit.</summary>
public sealed class MistakeTests : IDisposable
{
    private const string Gaussian = "{ gaussian = { mean = 0, variance = 5 } }";
    private const string Time = "sample_time = 0.5";

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("[cost]", "[costs]", "costs", "Did you mean 'cost'?")]
    [InlineData(Time, "sampletime = 0.5", "plant.sampletime", "Did you mean 'sample_time'?")]
    [InlineData(Time, "mu = 1\n" + Time, "plant.mu", "It belongs under [risk].")]
    [InlineData(Time, "dt = 0.5", "plant.dt", "Did you mean 'sample_time'?")]
    [InlineData(Time, "G = 1\n" + Time, "plant.G", "'enters', under [disturbance]")]
    [InlineData("R = [1, 1]", "Qc = 1\nR = [1, 1]", "cost.Qc", "It belongs under [risk].")]
    [InlineData("variance = 5", "std = 5", "disturbance.channels[2].gaussian.std", "the square of the standard")]
    [InlineData(Time, "sample_time = 0", "plant.sample_time", "found 0; expected a number above 0")]
    [InlineData(Time, "sample_time = \"1 - 2\"", "plant.sample_time", "found -1; expected a number above 0")]
    [InlineData(Time, "sample_time = 2020-01-01", "plant.sample_time", "found a date or time")]
    [InlineData(Time, "continuous = 1\n" + Time, "plant.continuous", "expected true or false")]
    [InlineData(Time, "input_delay = 0.5\n" + Time, "plant.input_delay", "expected a whole number")]
    [InlineData(Time, "input_delay = 250\n" + Time, "plant.input_delay", "from 0 to 198")]
    [InlineData("name = \"paper\"", "name = 7", "name", "expected text in quotes")]
    [InlineData("name = \"paper\"", "name = \"a\\u001B[2J\"", "name", "expected one line")]
    [InlineData("[0, 1, 0, 0]", "[0, 1, 0]", "plant.A[2]", "found a list of 3; expected a row of 4")]
    [InlineData("[0, 1, 0, 0]", "[0, nan, 0, 0]", "plant.A[2][2]", "found NaN")]
    [InlineData("[0, 1, 0, 0]", "[0, 1, -inf, 0]", "plant.A[2][3]", "found infinity")]
    [InlineData("A = [", "A = [[0, 0, 0, 0],", "plant.A", "found 5×4; expected a square matrix")]
    [InlineData("B = [", "B = [[0, 0],", "plant.B", "found 5×2; expected 4 rows")]
    [InlineData("\"x\", \"vx\"", "\"x\"", "plant.states", "a list of 4, one for each state")]
    [InlineData("\"x\", \"vx\"", "\"x\", \"x\"", "plant.states[2]", "not in use yet")]
    [InlineData("\"ax\"", "\" \"", "plant.inputs[1]", "expected a name")]
    [InlineData("Q = [1, 0.1, 2, 0.1]", "Q = [1, 2]", "cost.Q", "4×4, or a diagonal of 4")]
    [InlineData("Q = [1, 0.1, 2, 0.1]", "Q = []", "cost.Q", "found an empty list")]
    [InlineData("Q = [1, 0.1, 2, 0.1]", "Q = \"Q.csv\"", "cost.Q", "Q.csv does not exist")]
    [InlineData("Q = [1,", "Q = [-1,", "cost.Q", "positive semidefinite")]
    [InlineData("R = [1, 1]", "R = [1, 0]", "cost.R", "positive definite")]
    [InlineData("R = [1, 1]", "R = [[1, 0.5], [0, 1]]", "cost.R", "symmetric")]
    [InlineData("[cost]\nQ = [1, 0.1, 2, 0.1]", "[cost]", "cost", "'Q' is missing")]
    [InlineData("\"input\"", "\"inptu\"", "disturbance.enters", "Did you mean 'input'?")]
    [InlineData("channels = [", "channels = [" + Gaussian + ",", "disturbance.channels", "a list of 2")]
    [InlineData("channels = [", "scale = 2\nchannels = [", "disturbance.scale", "goes with samples")]
    [InlineData("channels = [", "probabilities = 1\nchannels = [", "disturbance.probabilities", "goes with atoms")]
    [InlineData("channels = [", "atoms = [0, 0]\nchannels = [", "disturbance.atoms", "Keep only one of")]
    [InlineData("weight = 0.8", "weight = 0.7", "disturbance.channels[1].mixture", "add up to 0.9")]
    [InlineData("variance = 5", "variance = -5", "disturbance.channels[2].gaussian.variance", "found -5")]
    [InlineData(Gaussian, "{}", "disturbance.channels[2]", "gaussian, mixture, discrete, uniform or gamma")]
    [InlineData(Gaussian, "5", "disturbance.channels[2]", "expected a table")]
    [InlineData(Gaussian, "{ uniform = { min = 2, max = 1 } }", "disturbance.channels[2].uniform", "2")]
    [InlineData(Gaussian, "{ gamma = { shape = 0, scale = 1 } }", "disturbance.channels[2].gamma.shape", "above 0")]
    [InlineData("mu = 1", "mu = -1", "risk.mu", "0 or more")]
    [InlineData("mu = 1", "budget = 500\nmu = 1", "risk.budget", "'mu' is given too")]
    [InlineData("mu = 1", "Qc = [1, -1, 0, 0]", "risk.Qc", "positive semidefinite")]
    [InlineData("mu = 1", "budgets = []", "risk.budgets", "from 1 to 64")]
    [InlineData("mu = 1", "budgets = [{ name = \"a\" }]", "risk.budgets[1]", "budget or budget_ratio")]
    [InlineData("mu = 1", "budgets = [{ name = \"a\", budget = 1, Qc = -1 }]", "risk.budgets[1].Qc", "semidefinite")]
    [InlineData("mu = 1", "stage_budget = 500", "risk.stage_budget", "need a [horizon]")]
    [InlineData("mu = 1", "stage_budget = [1, 2]\n[horizon]\nsteps = 3", "risk.stage_budget", "a list of 3")]
    [InlineData("name = \"paper\"", "horizon = { steps = 0 }", "horizon.steps", "from 1 to 100000")]
    [InlineData("name = \"paper\"", "horizon = { steps = 2, x0 = [1] }", "horizon.x0", "a list of 4")]
    [InlineData("name = \"paper\"", "estimator.noise = 1\nhorizon.steps = 2", "estimator", "whole state")]
    [InlineData("name = \"paper\"", "estimator.noise = 0", "estimator.noise", "positive definite")]
    [InlineData("name = \"paper\"", "estimator = { C = [1, 0], noise = 1 }", "estimator.C", "4 columns")]
    [InlineData("name = \"paper\"", "sensors = [{ kind = \"link\" }]", "sensors", "add [estimator]")]
    [InlineData("name = \"paper\"", "mixer.matrix = 1", "mixer", "nothing to mix for")]
    [InlineData("[300, 50]", "[300, 0]", "limits.input[2]", "a number above 0, which means ±")]
    [InlineData("[300, 50]", "[300, [5, -5]]", "limits.input[2]", "min below max")]
    [InlineData("[300, 50]", "[300]", "limits.input", "a list of 2")]
    public void A_malformed_problem_exits_2(string old, string edit, string key, string phrase) =>
        AssertRefused(Sample.Paper, old, edit, 2, $", {key}: ", phrase);

    [Theory]
    [InlineData("B = [\n  [0.125, 0],\n  [0.5, 0],", "B = [[0, 0], [0, 0],", "plant.B", "not stabilizable")]
    [InlineData("Q = [1,", "Q = [0,", "cost.Q", "not detectable")]
    [InlineData("name = \"paper\"", "estimator = { C = [1, 0, 0, 0], noise = 1 }", "estimator.C", "not detectable")]
    [InlineData("mu = 1", "budget = 100", "risk.budget", "153.19")]
    [InlineData("mu = 1", "budget_ratio = 0.01", "risk.budget_ratio", "0.03546")]
    [InlineData("[300, 50]", "[300, 1e-9]", "limits.input[2]", "Narrow the state limits")]
    [InlineData("[plant]", "[plant]\ninput_delay = 11", "plant", "at most 24 states")]
    [InlineData("[plant]", "[plant]\ninput_delay = 198", "plant", "has 400 and 2. Use fewer, or take [limits] out")]
    public void A_problem_without_an_answer_exits_1(string old, string edit, string key, string phrase) =>
        AssertRefused(Sample.Paper, old, edit, 1, $", {key}: ", phrase);

    [Theory]
    [InlineData("[25, 26]", "[25, 6]", "outputs[1].pins", "GPIO 6 is wired to the flash")]
    [InlineData("[25, 26]", "[25]", "outputs[1].pins", "two GPIO numbers")]
    [InlineData("pin = 27", "pin = 39", "outputs[2].pin", "GPIO 39 is input-only")]
    [InlineData("pin = 27", "pin = 12", "outputs[2].pin", "strapping")]
    [InlineData("pin = 27", "pin = 25", "outputs[2].pin", "GPIO 25 is used twice")]
    [InlineData("pin = 27", "pin = 14", "outputs[2].pin", "link")]
    [InlineData("pin = 27", "pin = 99", "outputs[2].pin", "no GPIO 99")]
    [InlineData("hertz = 100", "hertz = 19", "outputs[2].hertz", "must run at 20 to")]
    [InlineData("safe = 1520", "safe = 15", "outputs[2].safe", "half of its shortest pulse")]
    [InlineData("[34, 35]", "[34, 0]", "sensors[1].pins", "GPIO 0 is a strapping pin")]
    [InlineData("pin = 36", "pin = 4", "sensors[2].pin", "not on the first ADC")]
    [InlineData("enable_pin = 32", "enable_pin = 39", "safety.enable_pin", "input-only")]
    [InlineData("emergency_stop_pin = 19", "emergency_stop_pin = 18", "safety.emergency_stop_pin", "used twice")]
    [InlineData("link_timeout = 0.3", "link_timeout = 0", "safety.link_timeout", "above 0")]
    [InlineData("kind = \"adc\"", "kind = \"analog\"", "sensors[2].kind", "\"encoder\", \"adc\", \"i2c\"")]
    [InlineData("kind = \"link\"", "pin = 4\nkind = \"link\"", "sensors[3].pin", "has no pin")]
    [InlineData("scale = 0.001", "scale = 0", "sensors[2].scale", "other than 0")]
    [InlineData("glitches = 2", "glitches = 101", "sensors[1].glitches", "from 0 to 100")]
    [InlineData("driven_by = \"drive\"", "driven_by = \"servo\"", "sensors[1].driven_by", "expected \"drive\"")]
    [InlineData("dead_band = 0.05", "dead_band = 5", "outputs[1].dead_band", "from 0 to below 1")]
    [InlineData("dead_band = 0.05", "neutral = 1500", "outputs[1].neutral", "for a pulse")]
    [InlineData("neutral = 1520", "decay = \"slow\"", "outputs[2].decay", "for a bridge")]
    [InlineData("[1100, 1900]", "1900", "outputs[2].range", "[shortest, longest]")]
    [InlineData("[[0.1, 0], [0, 90]]", "[[0.1], [90]]", "mixer.matrix", "expected 2, one for each input")]
    [InlineData("[0, 90]", "[0, 0]", "mixer.matrix", "loses an input")]
    [InlineData("\"esp32\"", "\"esp8266\"", "board.chip", "\"esp32-s3\"")]
    public void Wrong_wiring_exits_2(string old, string edit, string key, string phrase) =>
        AssertRefused(Sample.Robot, old, edit, 2, $", {key}: ", phrase);

    [Theory]
    [InlineData("mu = 1", "mu = 0,5", "decimal point, not a comma")]
    [InlineData("mu = 1", "mu = .5", "a digit on both sides")]
    [InlineData("mu = 1", "mu = 1 / 3", "Put a formula in quotes")]
    [InlineData("mu = 1", "mu = 100000000000000000000", "with an exponent")]
    [InlineData("mu = 1", "budget_ratio = 25%", "0.25 for 25 %")]
    [InlineData("mu = 1", "μ = 1", "mu in plain letters")]
    [InlineData(Time, "sample_time = 20 ms", "Leave out the unit")]
    [InlineData("R = [1, 1]", "R = np.diag([1, 1])", "Q = \"diag([1 2])\"")]
    [InlineData("mu = 1", "mu = −1", "plain hyphen")]
    [InlineData("mu = 1", "mu\u00A0= 1", "special space")]
    [InlineData("mu = 1", "% as in MATLAB", "Comments begin with #")]
    [InlineData("mu = 1", "```", "Take out the ```")]
    [InlineData("R = [1, 1]", "R = [1 0; 0 1]", "commas between numbers")]
    [InlineData("R = [1, 1]", "R = \"C:\\users\\R.csv\"", "backslash")]
    [InlineData("\"input\"", "“input”", "straight quotes")]
    [InlineData("\"input\"", "input", "Text and formulas need quotes")]
    [InlineData(Time, "continuous = True", "lower case")]
    public void What_is_not_toml_gets_advice(string old, string edit, string advice) =>
        AssertRefused(Sample.Paper, old, edit, 2, ": this is not TOML", advice);

    [Fact]
    public void A_budget_that_rounding_keeps_from_being_met_is_blamed_on_the_budget()
    {
        string gust = File.ReadAllText(Repository.PathOf("examples/gust-1d.toml"));
        _folder.Design(gust.With("\nmu = 0.1", "\nbudget_ratio = 1e-14")).Refused(1, "risk.budget_ratio", "too near");
    }

    [Fact]
    public void A_mode_that_only_rounding_reaches_is_warned_of()
    {
        // An oscillator sampled once in each half period.
        const string Aliased = """
            plant = { sample_time = 3.141592653589793, continuous = true, A = [[0, 1], [-1, 0]], B = [0, 1] }
            cost = { Q = 1, R = 1 }
            """;

        Assert.Contains("never settles", _folder.Design(Aliased).Succeeded().Error);
    }

    [Fact]
    public void A_key_given_twice_names_both_lines() =>
        _folder.Design("[risk]\nmu = 1\nmu = 2").Refused(2, "line 3, risk.mu", "given before, on line 2");

    [Fact]
    public void An_empty_file_says_what_to_add() => _folder.Design("").Refused(2, "'plant' is missing");

    [Fact]
    public void A_pulse_has_no_default_safe_value() =>
        _folder.Design(Sample.Robot.With("safe = 1520", "")).Refused(2, "outputs[2]", "'safe' is missing");

    [Fact]
    public void Outputs_need_a_mixer() =>
        _folder.Design(Sample.Robot.With("[mixer]\nmatrix = [[0.1, 0], [0, 90]]", "")).Refused(2, "need a mixer");

    [Fact]
    public void What_is_no_design_file_is_named_as_such()
    {
        ToolRun.Of("design", _folder.PathOf("absent.toml")).Refused(2, "absent.toml does not exist");
        ToolRun.Of("design", _folder.Root).Refused(2, "is a folder");
        ToolRun.Of("design", _folder.Gains(Sample.Paper)).Refused(2, "is not text");
    }

    [Theory]
    [InlineData("link_timeout = 0.3", "link_timeout = 300", "this is in seconds")]
    [InlineData("mu = 20", "budget_ratio = 25", "write 0.25")]
    [InlineData("[limits]\nstate = [2, 4, [-1, 1.5]]\ninput = [[-8, 10], 4]", "", "pins are not checked")]
    [InlineData("[-8, 10]", "[-0.3, 10]", "It will saturate")]
    [InlineData("[-8, 10]", "[5, 10]", "may run away")]
    [InlineData("state = [2,", "state = [0.02,", "disarms when a state passes its limit")]
    [InlineData("heartbeat_pin = 33", "", "no heartbeat pin")]
    public void A_likely_slip_is_warned_of(string old, string edit, string phrase) =>
        Assert.Contains(phrase, _folder.Design(Sample.Robot.With(old, edit)).Succeeded().Error);

    private void AssertRefused(string text, string old, string edit, int exitCode, string afterLine, string phrase)
    {
        int line = text[..text.IndexOf(old, StringComparison.Ordinal)].Count(character => character == '\n') + 1;

        ToolRun run = _folder.Design(text.With(old, edit), "--json");

        run.Refused(exitCode, $"my.toml, line {line}{afterLine}", phrase);
        Assert.Empty(run.Output);
    }
}
