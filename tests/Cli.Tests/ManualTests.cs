using System.Text.Json;
using System.Text.RegularExpressions;

namespace RiskLqr.Cli.Tests;

/// <summary>Holds docs/commands.md and docs/design-file.md against the tool, and checks all links.</summary>
public sealed class ManualTests : IDisposable
{
    private static readonly string Commands = File.ReadAllText(Repository.PathOf("docs/commands.md"));

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Every_command_is_listed_and_every_flag_is_on_the_page_that_it_links_to()
    {
        string[] names = Matches(ToolRun.Of("--help").Output.Split("Commands:")[1], @"(?m)^  ([a-z]+)");
        Assert.Contains("design", names);
        Assert.All(names, name =>
        {
            string link = Assert.Single(Matches(Commands, $@"(?m)^\| `{name}[ `].*\]\(([a-z.]*)[^(]*\) \|$"));
            string page = link.Length == 0 ? Commands : File.ReadAllText(Repository.PathOf("docs/" + link));
            string[] flags = Matches(ToolRun.Of(name, "--help").Output, @"(?m)^  (?:-\w, )?(--[\w-]+)");
            Assert.All(flags, flag => Assert.True(page.Contains(flag), $"{name} {flag} is not documented."));
        });
    }

    [Fact]
    public void Every_json_key_is_documented()
    {
        string gains = _folder.Gains(Sample.Robot);
        string[][] runs =
        [
            ["init"],
            ["design", Sample.Frozen("robot.toml")],
            ["design", Sample.Frozen("stage-budget.toml")],
            ["sweep", Sample.PaperPath, "--points", "2"],
            ["inspect", gains],
            ["replay", gains, _folder.Write("states.csv", "x,v,tilt\n0,0,0\n")],
        ];

        Assert.All(
            runs.SelectMany(args => KeysIn(ToolRun.Of([.. args, "--json"]).Succeeded().Json)).Distinct(),
            key => Assert.True(Commands.Contains($"`{key}`"), $"{key} is not documented."));
    }

    [Fact]
    public void The_whole_design_file_in_the_manual_works_without_a_warning()
    {
        string text = Matches(File.ReadAllText(Repository.PathOf("docs/design-file.md")), "```toml\n([^`]*)```")[0];

        Assert.Empty(_folder.Design(text, "--out", _folder.PathOf("my.rlqr")).Succeeded().Error);
    }

    [Fact]
    public void The_pieces_of_the_cart_and_pole_make_a_robot_that_passes_hil_without_a_warning()
    {
        string page = File.ReadAllText(Repository.PathOf("docs/own-robot.md"));
        string path = _folder.Write("cart-pole.toml", string.Concat(Matches(page, "```toml\n([^`]*)```")));

        Assert.Empty(ToolRun.Of("hil", path, "--steps", "100").Succeeded().Error);
    }

    [Theory]
    [InlineData("OfflineDesigner/Cli/README.md")]
    [InlineData("docs/library.md")]
    [InlineData("docs/versions.md")]
    public void The_readme_of_each_package_names_the_version(string page) =>
        Assert.Contains(typeof(Tool).Assembly.GetName().Version.ToString(3), File.ReadAllText(Repository.PathOf(page)));

    [Fact]
    public void Every_link_leads_to_a_file_and_its_heading()
    {
        string[] pages =
        [
            Repository.PathOf("README.md"),
            .. Directory.GetFiles(Repository.PathOf("docs"), "*.md"),
            .. Directory.GetFiles(Repository.PathOf("hardware"), "*.md"),
        ];

        Assert.All(pages, page => Assert.All(Matches(File.ReadAllText(page), @"\]\((?!https:)([^)\s]+)\)"), link =>
        {
            string[] parts = link.Split('#');
            string target = parts[0].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page), parts[0]);
            Assert.True(Path.Exists(target), $"{target} does not exist.");
            if (parts is [_, string anchor])
            {
                Assert.Contains(anchor, AnchorsIn(target));
            }
        }));
    }

    private static IEnumerable<string> AnchorsIn(string page) => Matches(File.ReadAllText(page), @"(?m)^#+ (.*)$")
        .Select(heading => Regex.Replace(heading, @"[^\w -]", "").Replace(' ', '-').ToLowerInvariant());

    private static string[] Matches(string text, string pattern) =>
        [.. Regex.Matches(text, pattern).Select(match => match.Groups[1].Value)];

    private static IEnumerable<string> KeysIn(JsonElement json) => json.ValueKind switch
    {
        JsonValueKind.Object => json.EnumerateObject().SelectMany(entry => KeysIn(entry.Value).Append(entry.Name)),
        JsonValueKind.Array => json.EnumerateArray().SelectMany(KeysIn),
        _ => [],
    };
}
