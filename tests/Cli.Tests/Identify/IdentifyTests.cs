using System.Globalization;
using System.Text.Json;
using RiskLqr.Formats;

namespace RiskLqr.Cli.Tests;

public sealed class IdentifyTests : IDisposable
{
    private const string Axis = """
        # A slide on a motor.
        [parameters]
        mass = 40         # kg, a guess
        damping = "2 * 50" # N·s/m
        gain = 1
        weight = 1

        [plant]
        sample_time = 0.001
        continuous = true
        A = [[0, 1], [0, "-damping / mass"]]
        B = "[0; gain / mass]"
        states = ["position", "speed"]
        inputs = ["force"]

        [cost]
        Q = ["weight", 0]
        R = 1

        """;

    private const string Filter = """
        [estimator]
        C = [[1, 0]]
        noise = [1e-6]

        [disturbance]
        enters = "input"
        channels = [{ gaussian = { variance = 0.01 } }]

        """;

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [SkippableTheory]
    [InlineData("mass = 40 ", Filter)]
    [InlineData("mass = 250", "")]
    public void Finds_the_published_mass_of_a_real_axis(string start, string filter)
    {
        string design = _folder.Write("axis.toml", Axis.With("mass = 40 ", start) + filter);

        JsonElement fit = ToolRun.Of(
            "identify", Repository.OutsideData("records/motor-axis.csv"), "--design", design, "--parameter", "mass",
            "damping", "--json").Succeeded().Json;

        Assert.Equal(1, Found(fit, "mass") / 95.1089, 0.03);
    }

    [Fact]
    public void Writes_the_new_values_and_nothing_else_and_a_page()
    {
        JsonElement fit = Identify(
            Table(), "mass", "damping", "--out", _folder.PathOf("new.toml"), "--report", _folder.PathOf("fit.html"),
            "--json").Succeeded().Json;

        Assert.Equal(1, Found(fit, "mass") / 2, 0.01);
        Assert.Equal(1, Found(fit, "damping") / 30, 0.01);
        Assert.Equal(Found(fit, "mass"), DesignFile.Load(_folder.PathOf("new.toml")).Parameters["mass"], 1e-6);
        string[] written = File.ReadAllLines(_folder.PathOf("new.toml")), old = (Axis + Filter).TrimEnd().Split('\n');
        Assert.Matches(@"^mass = [.\d]{11}(?<= {3,})# kg, a guess$|^mass = [.\d]+ +# kg, a guess$", written[2]);
        Assert.Matches(@"^damping = [.\d]+ # N·s/m$", written[3]);
        Assert.Equal([.. old[..2], .. old[4..]], (string[])[.. written[..2], .. written[4..]]);
        Assert.Equal(2, File.ReadAllText(_folder.PathOf("fit.html")).Split("<figure>").Length - 1);

        JsonElement keptOut = fit.GetProperty("keptOut");
        double Error(string model) => keptOut.GetProperty(model).GetProperty("aheadRms")[0].GetDouble();
        Assert.True(Error("after") < Error("before") / 2);
    }

    [Theory]
    [InlineData("parameters.mass = 1 # kg\n[cost]\nmass = 1\n", "parameters.mass = 2.5 # kg\n[cost]\nmass = 1\n")]
    [InlineData("parameters = { g = 1, \"mass\" = '1' }\n", "parameters = { g = 1, \"mass\" = 2.5 }\n")]
    [InlineData("# 🤖\r\n[parameters]\r\nmass = 10_000   # kg\r\n", "# 🤖\r\n[parameters]\r\nmass = 2.5      # kg\r\n")]
    public void Finds_a_parameter_however_it_is_written(string before, string after) =>
        Assert.Equal(after, DesignText.ReplaceParameters(before, new Dictionary<string, string> { ["mass"] = "2.5" }));

    [Fact]
    public void Gives_no_bounds_for_what_the_log_cannot_tell()
    {
        ToolRun run = Identify(Table(), "mass", "damping", "gain", "weight", "--json").Succeeded();

        Assert.Contains("cannot tell mass, damping and gain apart", run.Error);
        Assert.Contains("weight cannot be identified", run.Error);
        Assert.All(
            run.Json.GetProperty("parameters").EnumerateObject(),
            each => Assert.Equal(JsonValueKind.Null, each.Value.GetProperty("high").ValueKind));
    }

    [Fact]
    public void A_speed_that_was_worked_out_from_the_position_is_left_out()
    {
        double[][] rows = [.. Table().TrimEnd().Split('\n')[1..].Select(line =>
            Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture)))];
        string log = _folder.Write("log.csv", "time,force,position,speed\n" + string.Concat(
            rows.Zip(rows[1..], (before, row) => Csv.Row([.. row, (row[2] - before[2]) / 0.001]) + "\n")));

        ToolRun run = ToolRun.Of(
            "identify", log, "--design", _folder.Write("axis.toml", Axis), "--json", "-p", "mass", "damping");

        run.Refused(0, "speed was worked out from position");
        Assert.Equal(1, Found(run.Json, "damping") / 30, 0.01);
    }

    [Fact]
    public void Refuses_with_the_way_out()
    {
        Identify(Table(), "mas").Refused(2, "no parameter 'mas'", "Did you mean 'mass'?");
        Identify(Table().Replace("position", "angle"), "mass").Refused(2, "no column 'y1'", "'angle'");
        Identify(Table(rows: 50), "mass").Refused(1, "50 usable rows");
        Identify(Table(), "mass", "--out", _folder.PathOf("axis.toml"), "--overwrite").Refused(2, "axis.toml");
        Identify("force,position\n" + string.Concat(Enumerable.Repeat("1,2\n", 200)), "mass")
            .Refused(1, "never changes");
    }

    private static double Found(JsonElement fit, string name) =>
        fit.GetProperty("parameters").GetProperty(name).GetProperty("value").GetDouble();

    // The exact motion of 2 kg against 30 N·s/m, under a square wave and a weak spring made by feedback.
    private static string Table(int rows = 1500)
    {
        const double Step = 0.001, Rate = 15;
        var random = new Random(1);
        double x = 0, v = 0, decay = Math.Exp(-Rate * Step);
        return "time,force,position\n" + string.Concat(Enumerable.Range(0, rows).Select(k =>
        {
            double y = x + (1e-5 * random.NextDouble()), force = (k / 130 % 2 == 0 ? 5 : -5) - (100 * y);
            double last = force / 30;
            (x, v) = (x + (last * Step) + ((v - last) * (1 - decay) / Rate), last + ((v - last) * decay));
            return Csv.Row([k * Step, force, y]) + "\n";
        }));
    }

    private ToolRun Identify(string table, params string[] rest) => ToolRun.Of(
    [
        "identify", _folder.Write("log.csv", table), "--design", _folder.Write("axis.toml", Axis + Filter),
        "--parameter", .. rest,
    ]);
}
