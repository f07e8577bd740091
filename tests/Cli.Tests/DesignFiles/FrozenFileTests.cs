using System.Text.RegularExpressions;
using RiskLqr.Formats;

namespace RiskLqr.Cli.Tests;

/// <summary>Design files that once worked keep their meaning. A new key needs a new frozen file.</summary>
public sealed class FrozenFileTests : IDisposable
{
    /// <summary>The tables whose keys are names that the user chose.</summary>
    private const string UserNamed = @"parameters|devices|devices\.\w+\.channels|safety\.arm_within";

    private readonly ScratchFolder _folder = new();

    private static string[] Paths => Directory.GetFiles(Sample.Frozen(""), "*.toml");

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("robot", 0.0114526, 3.60627e-6)]
    [InlineData("measured", 3.91749, 9.17478)]
    [InlineData("budget", 1.50768, 0.363379)]
    [InlineData("budget-ratio", 2.19510, 0.148753)]
    [InlineData("stage-budget", 4.84134, 0.975502)]
    [InlineData("stage-budget-ratio", 5.02740, 0.487742)]
    [InlineData("balancer", 1.38663, 1.16363e-10)]
    [InlineData("autopilot", 1.44405, 8.14562e-8)]
    [InlineData("devices", 0.0202332, 9.59963e-8)]
    public void Each_file_gives_what_it_gave_when_it_was_frozen(string name, double cost, double risk)
    {
        ToolRun run = ToolRun.Of("design", Sample.Frozen(name + ".toml"), "--json").Succeeded();

        Assert.Equal(1, run.Json.Number("cost") / cost, 1e-5);
        Assert.Equal(1, run.Json.Number("risk") / risk, 1e-5);
    }

    [Fact]
    public void Every_key_that_the_reader_knows_is_frozen_and_documented()
    {
        string manual = File.ReadAllText(Repository.PathOf("docs/design-file.md"))
            + File.ReadAllText(Repository.PathOf("docs/sensors.md"));
        foreach (string path in Directory.GetFiles(Sample.Frozen("")))
        {
            File.Copy(path, _folder.PathOf(Path.GetFileName(path)));
        }

        string[] frozen =
            [.. Paths.SelectMany(path => KeysIn(TomlReader.Read(path, File.ReadAllText(path), new Parameters())))];
        string[] known = [.. Paths.SelectMany(path => KeysOffered(File.ReadAllText(path))).Distinct()];

        Assert.Equal(frozen.Distinct().Order(), known.Order());
        Assert.All(known, key => Assert.Matches($@"[`\[ ]{key}[`\] ]", manual));
    }

    private static IEnumerable<string> KeysIn(TomlValue value) => value.IsList
        ? value.Items().SelectMany(KeysIn)
        : value.Children.SelectMany(child => Regex.IsMatch(value.Key, $"^({UserNamed})$")
            ? KeysIn(child)
            : KeysIn(child).Append(child.Key.Split('.')[^1]));

    /// <summary>Puts an unknown key into each table in turn, and reads the known ones from the refusal.</summary>
    private IEnumerable<string> KeysOffered(string text) => Regex
        .Matches(text, $@"(?m)\A|^\[(?!({UserNamed})\]).*\]\n|(?<!arm_within = )\{{")
        .Select(start => text.Insert(start.Index + start.Length, start.Value == "{" ? "zzz = 1," : "zzz = 1\n"))
        .Select(edited => _folder.Design(edited).Refused(2, "The keys here are ").Error)
        .SelectMany(error => error.Split("The keys here are ")[1].TrimEnd('.', '\n').Split(", "));
}
