using System.Text.Unicode;

namespace RiskLqr.Formats;

/// <summary>A file does not name its code page. The guess cannot harm a number, but may garble a name.</summary>
internal static class CodePageGuess
{
    /// <summary>A warning if any letter outside the comments depends on the guess.</summary>
    public static string? Warning(string path, string text)
    {
        string[] lines = Array.ConvertAll(text.Split('\n'), line => line.Split('#')[0].Trim());
        int index = Array.FindIndex(lines, HasForeignLetter);

        // A pipe has no length, and cannot be read again.
        if (index < 0 || Target(path) is not FileInfo { Exists: true, Length: > 0 })
        {
            return null;
        }

        byte[] bytes = TextFile.Guard(path, "design file", () => File.ReadAllBytes(path));
        return Utf8.IsValid(bytes) || TextEncodings.DetectUnicode(bytes) is not null
            ? null
            : $"{path} is not UTF-8, and was read as Windows-1252. If line {index + 1} looks wrong here, save it as "
                + $"UTF-8: {TomlValue.Shorten(lines[index], 80)}";
    }

    private static FileSystemInfo Target(string path) =>
        File.ResolveLinkTarget(Path.GetFullPath(path), returnFinalTarget: true) ?? new FileInfo(path);

    private static bool HasForeignLetter(string line)
    {
        foreach (char character in line)
        {
            if (!char.IsAscii(character) && char.IsLetter(character))
            {
                return true;
            }
        }

        return false;
    }
}
