namespace RiskLqr.Cli.Tests;

/// <summary>Design files for tests to start from.</summary>
internal static class Sample
{
    public static string PaperPath => Repository.PathOf("examples/paper.toml");

    /// <summary>The paper's example, without comments that an edit could hit by mistake.</summary>
    public static string Paper { get; } =
        string.Join('\n', File.ReadLines(PaperPath).Select(line => line.Split('#')[0].TrimEnd())) + "\n";

    /// <summary>A robot with a filter, a delay and every kind of sensor and output.</summary>
    public static string Robot { get; } = File.ReadAllText(Frozen("robot.toml"));

    public static string Frozen(string name) => Repository.PathOf("tests/Cli.Tests/DesignFiles/Frozen/" + name);

    /// <summary>The text with one passage replaced, which must stand in it exactly once.</summary>
    public static string With(this string text, string old, string replacement)
    {
        Assert.True(text.Split(old).Length == 2, $"Not exactly once in the file: {old}");
        return text.Replace(old, replacement, StringComparison.Ordinal);
    }

    public static string WithoutLimits(this string paper) =>
        paper[..paper.IndexOf("[limits]", StringComparison.Ordinal)];

    public static ToolRun Design(this ScratchFolder folder, string text, params string[] flags) =>
        ToolRun.Of(["design", folder.Write("my.toml", text), .. flags]);

    /// <summary>Designs the text, and returns the path of its gains file.</summary>
    public static string Gains(this ScratchFolder folder, string text)
    {
        folder.Design(text, "--out", folder.PathOf("my.rlqr")).Succeeded();
        return folder.PathOf("my.rlqr");
    }
}
