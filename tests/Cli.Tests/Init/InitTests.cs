namespace RiskLqr.Cli.Tests;

public sealed class InitTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public static TheoryData<string> Examples =>
        [.. Directory.GetFiles(Repository.PathOf("examples"), "*.toml").Select(Path.GetFileNameWithoutExtension)!];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Examples))]
    public void Each_example_is_listed_and_designs_alone_in_an_empty_folder(string example)
    {
        string path = _folder.PathOf("robot.toml");
        Assert.Contains(example, ToolRun.Of("init").Succeeded().Output);

        ToolRun.Of("init", example, "--out", path).Succeeded();

        Assert.Equal(File.ReadAllText(Repository.PathOf($"examples/{example}.toml")), File.ReadAllText(path));
        ToolRun.Of("design", path).Succeeded();
    }

    [Fact]
    public void The_file_is_named_after_the_example_and_never_overwritten()
    {
        ToolRun.OfProcess(_folder.Root, "init", "paper").Succeeded();
        Assert.True(File.Exists(_folder.PathOf("paper.toml")));
        string path = _folder.Write("paper.toml", "my edits");

        ToolRun.Of("init", "paper", "--out", path).Refused(1, "exists already", "--out");

        Assert.Equal("my edits", File.ReadAllText(path));
    }

    [Fact]
    public void The_json_lists_every_example_with_a_summary_that_fits_a_screen()
    {
        var examples = ToolRun.Of("init", "--json").Succeeded().Json.At("examples").EnumerateArray().ToList();

        Assert.Equal(Examples.Count, examples.Count);
        Assert.All(examples, example => Assert.InRange(example.At("summary").GetString()!.Length, 10, 60));
    }

    [Fact]
    public void An_output_needs_an_example() =>
        ToolRun.Of("init", "--out", _folder.PathOf("a.toml")).Refused(2, "paper");

    [Fact]
    public void An_unknown_example_lists_the_known_ones() =>
        ToolRun.Of("init", "papre").Refused(2, "Did you mean 'paper'?", "gust-1d");
}
