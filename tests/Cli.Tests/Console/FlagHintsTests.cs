using System.Text.RegularExpressions;
using RiskLqr.Messages;

namespace RiskLqr.Cli.Tests;

public sealed class FlagHintsTests
{
    [Fact]
    public void Every_remedy_is_shown_with_its_flag()
    {
        string[] remedies = [.. typeof(Remedy).GetFields().Select(field => (string)field.GetRawConstantValue())];

        Assert.NotEmpty(remedies);
        Assert.All(remedies, remedy => Assert.Matches(@"^[^(]*\([^()]*--[^()]*\)$", FlagHints.Shown(remedy)));
    }

    /// <summary>Flashing is left out, since its flags are those of the vendor's flasher.</summary>
    [Fact]
    public void No_project_below_the_tool_names_a_flag()
    {
        string root = Repository.PathOf("OfflineDesigner");
        string[] sources =
        [
            .. Directory.GetFiles(root, "*.cs", SearchOption.AllDirectories)
                .Where(path => !Regex.IsMatch(path[root.Length..], @"[/\\](Cli|Flashing|obj)[/\\]")),
        ];

        Assert.NotEmpty(sources);
        Assert.All(sources, path => Assert.DoesNotMatch("\"[^\"\n]* --[a-z]", File.ReadAllText(path)));
    }
}
