using System.Text.Json;
using System.Text.RegularExpressions;
using RiskLqr.Design;
using RiskLqr.Formats;

namespace RiskLqr.Cli.Tests;

/// <summary>docs/redesign.md: run a wrong design, identify, fit, design, upload and run again.</summary>
public sealed partial class WholeCircleTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void With_the_whole_state_measured_a_redesign_is_as_good_as_knowing_the_truth()
    {
        const int Steps = 20_000;
        WriteDesigns(Example("paper").Replace("\nmu = 1", "\nbudget = 500"), "mean = 30, variance = 30");

        double before = RunAndFit("guess", Steps, seed: 1, "--out", Design("fitted"));
        double after = RunAndFit("fitted", Steps, seed: 2);
        double informed = RunAndFit("truth", Steps, seed: 2);

        Compare(before, after, informed);
    }

    [Fact]
    public void So_it_is_for_the_omni_robot_with_its_filter()
    {
        WriteDesigns(Example("omni-robot"), "mean = 0, variance = 1");

        RunAndFit("guess", 15_000, seed: 1, "--out", Design("fitted"));
        RunAndFit("fitted", 1000, seed: 2);

        // No log holds this robot's true states, so the three designs are judged where the test can see them.
        Compare(TrueRisk("guess"), TrueRisk("fitted"), TrueRisk("truth"));
    }

    [Fact]
    public void One_excited_run_corrects_the_model_and_then_gives_the_disturbance()
    {
        string omni = Example("omni-robot"), gains = _folder.PathOf("guess.rlqr"), log = _folder.PathOf("run.csv");
        File.WriteAllText(Design("truth"), omni.With("mass = 3 ", "mass = 3.9").With("k = 0.3 ", "k = 0.21"));
        ToolRun.Of("design", Design("omni-robot"), "--out", gains).Succeeded();
        ToolRun.Of(
            "run", "--port", "virtual", "--gains", gains, "--simulate", Design("truth"), "--speed", "max", "--arm",
            "--seconds", "60", "--excite", "0.2", "--log", log).Succeeded();

        ToolRun.Of("identify", log, "--design", Design("omni-robot"), "-p", "mass", "k", "--out", Design("model"))
            .Succeeded();
        JsonElement fit = ToolRun.Of("fit", log, "--design", Design("model"), "--json").Succeeded().Json;

        // A fifth of half of the 22 V that ux may span.
        Assert.Equal([-2.2, 2.2], LogReader.Read(log, ["excitation.ux"], LogOptions.Detect).Columns[0]
            .Select(volts => Math.Round(volts, 4)).Distinct().Order());
        IReadOnlyDictionary<string, double> found = DesignFile.Load(Design("model")).Parameters;
        Assert.Equal(1, found["mass"] / 3.9, 0.03);
        Assert.Equal(1, found["k"] / 0.21, 0.03);
        Assert.Equal(1, fit.GetProperty("variance")[1].GetDouble(), 0.15);
    }

    [GeneratedRegex(@"mixture = \[.*\]")]
    private static partial Regex Mixture();

    private string Example(string name)
    {
        ToolRun.Of("init", name, "--out", Design(name)).Succeeded();
        return File.ReadAllText(Design(name));
    }

    private void WriteDesigns(string truth, string gaussian)
    {
        File.WriteAllText(Design("truth"), truth);
        File.WriteAllText(Design("guess"), Mixture().Replace(truth, $"gaussian = {{ {gaussian} }}"));
    }

    private string Design(string name) => _folder.PathOf($"{name}.toml");

    /// <summary>Uploads a design, runs it in the true wind, and returns the risk that its log shows.</summary>
    private double RunAndFit(string name, int steps, int seed, params string[] fitFlags)
    {
        (string gains, string log) = (_folder.PathOf($"{name}.rlqr"), _folder.PathOf($"{name}.csv"));
        string[] board = ["--port", "virtual", "--slots", _folder.PathOf("slots")];
        string[] robot = ["--simulate", Design("truth"), "--speed", "max", "--seed", $"{seed}"];

        ToolRun.Of("design", Design(name), "--out", gains).Succeeded();
        ToolRun.Of(["upload", gains, .. board]).Succeeded();
        ToolRun.Of(["run", .. board, .. robot, "--arm", "--steps", $"{steps}", "--log", log]).Succeeded();
        JsonElement fit = ToolRun.Of(["fit", log, "--design", Design(name), "--json", .. fitFlags]).Succeeded().Json;

        Assert.DoesNotContain("are not those that", fit.GetProperty("warnings").GetRawText());
        return fit.GetProperty("risk").GetDouble();
    }

    private double TrueRisk(string name)
    {
        DesignProblem truth = DesignFile.Load(Design("truth")).Problem;
        DisturbanceSampler knocks = truth.Disturbance.CreateSampler(seed: 2, stream: 0);
        var w = new double[truth.Plant.States];
        return new MadeUpRun(Design(name), 40_000, start: 0, draw: _ =>
        {
            knocks.Next(w);
            return knocks.Channels.ToArray();
        }).Risk;
    }

    private static void Compare(double before, double after, double informed)
    {
        Assert.True(before > 1.5 * informed, "The wrong wind must matter.");
        Assert.InRange(after / informed, 0.9, 1.1);
    }
}
