using System.Globalization;
using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Messages;

namespace RiskLqr.Formats;

/// <summary>Makes copies of a design file that work from another folder.</summary>
internal static class DesignCopy
{
    /// <summary>Refuses a place that would cost the user a file.</summary>
    /// <param name="replaces">Whether a file that exists may be replaced. The inputs never are.</param>
    public static void RequireFree(string path, IEnumerable<string> inputs, bool replaces)
    {
        OutputFile.RefuseToReplace(path, inputs);
        if (!replaces && File.Exists(path))
        {
            throw new MalformedInputException($"{path} exists. Choose another name, or {Remedy.AllowReplacing}.");
        }
    }

    /// <summary>What a design file at this path must call a data file.</summary>
    public static string NameFrom(string path, string dataPath) => Path
        .GetRelativePath(Path.GetDirectoryName(Path.GetFullPath(path))!, Path.GetFullPath(dataPath)).Replace('\\', '/');

    /// <summary>The original's text, with the names of its data files as they must read at the new path.</summary>
    public static string TextAt(string path, DesignFile original)
    {
        return DesignText.ReplaceStrings(
            TextFile.ReadAll(original.Path, "design file", DesignFile.SizeLimitBytes), Relocated);

        string? Relocated(string text)
        {
            string named = Path.Combine(Path.GetDirectoryName(original.Path) ?? "", text.Replace('\\', '/'));
            if (Path.IsPathRooted(text) || !original.InputPaths.Skip(1).Contains(named))
            {
                return null;
            }

            string relative = NameFrom(path, named);
            return relative == text ? null : relative;
        }
    }

    /// <summary>The same text with new values, to seven digits, for some parameters.</summary>
    public static string TextAt(string path, DesignFile original, IReadOnlyDictionary<string, double> parameters) =>
        DesignText.ReplaceParameters(
            TextAt(path, original),
            parameters.ToDictionary(
                each => each.Key, each => each.Value.ToString("g7", CultureInfo.InvariantCulture)));

    /// <summary>Warnings about a copy with a new disturbance, under which the same goal may be out of reach.</summary>
    public static string[] Check(string path, DesignFile original, Matrix<double> g)
    {
        try
        {
            DesignFile written = DesignFile.Load(path);
            if (g.L1Norm() > 0 && !written.Problem.Disturbance.G.Equals(g))
            {
                return [$"{path} has lost the 'enters' of {original.Path}. Copy it over before you use it."];
            }

            if (written.Horizon is null)
            {
                written.SolveSteadyState();
            }

            return [];
        }
        catch (RefusalException refusal)
        {
            return [$"The new design file needs a change before it gives gains. {refusal.Message}"];
        }
    }
}
