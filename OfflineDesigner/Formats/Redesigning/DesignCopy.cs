using System.Globalization;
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
            throw new MalformedInputException($"{path} exists. Choose another name, or give --overwrite to replace it.");
        }
    }

    /// <summary>The original's text, with the names of its data files as they must read at the new path.</summary>
    public static string TextAt(string path, DesignFile original)
    {
        string folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        return DesignText.ReplaceStrings(
            TextFile.ReadAll(original.Path, "design file", DesignFile.SizeLimitBytes), Relocated);

        string? Relocated(string text)
        {
            string named = Path.Combine(Path.GetDirectoryName(original.Path) ?? "", text.Replace('\\', '/'));
            if (Path.IsPathRooted(text) || !original.InputPaths.Skip(1).Contains(named))
            {
                return null;
            }

            string relative = Path.GetRelativePath(folder, Path.GetFullPath(named)).Replace('\\', '/');
            return relative == text ? null : relative;
        }
    }

    /// <summary>The same text with new values, to seven digits, for some parameters.</summary>
    public static string TextAt(string path, DesignFile original, IReadOnlyDictionary<string, double> parameters) =>
        DesignText.ReplaceParameters(
            TextAt(path, original),
            parameters.ToDictionary(
                each => each.Key, each => each.Value.ToString("g7", CultureInfo.InvariantCulture)));
}
