using System.Text.RegularExpressions;
using RiskLqr.Design;
using RiskLqr.Formats;

namespace RiskLqr.Physics.Tests;

/// <summary>The balancer example as it stands, and edited as a user would edit it.</summary>
internal static class Controllers
{
    private static readonly string Path = Repository.PathOf("examples/balancer.toml");

    public static CompiledDesign Example { get; } = CompiledDesign.Load(Path);

    public static CompiledDesign AtRate(int hertz) => Edited(("dt", $"\"1 / {hertz}\""));

    public static CompiledDesign PlainLqr() => Edited(("budget_ratio", "1"));

    /// <summary>Plain LQR, stiffened until its predicted cost under the example's weights is the example's.</summary>
    public static CompiledDesign LqrAtEqualCost()
    {
        ScaledLqrBaseline scaled = Baselines.ScaledLqr(Example.File.Problem, Example.Design.Cost);
        Assert.True(scaled.ReachesCost);

        // Dividing R by a factor gives the same gains as multiplying Q by it.
        double tolerable = Math.Sqrt(scaled.Scale / Example.File.Problem.R[0, 0]);
        return Edited(("budget_ratio", "1"), ("tolerable_input", FormattableString.Invariant($"{tolerable}")));
    }

    private static CompiledDesign Edited(params (string Key, string Value)[] edits)
    {
        string text = File.ReadAllText(Path);
        foreach ((string key, string value) in edits)
        {
            var line = new Regex($"^{key} = .*$", RegexOptions.Multiline);
            Assert.Single(line.Matches(text));
            text = line.Replace(text, $"{key} = {value}");
        }

        using var folder = new ScratchFolder();
        return CompiledDesign.Load(folder.Write("balancer.toml", text));
    }
}
