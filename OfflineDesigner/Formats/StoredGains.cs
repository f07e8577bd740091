using RiskLqr.Compiler;
using RiskLqr.Messages;

namespace RiskLqr.Formats;

/// <summary>Opens a gains file that a user names.</summary>
internal static class StoredGains
{
    private const string Kind = "gains file";

    /// <exception cref="RefusalException">The file cannot be read, or the board's own reader refuses it.</exception>
    public static GainsFile Open(string path)
    {
        byte[] bytes = TextFile.Guard(path, Kind, () => ReadStart(path));
        try
        {
            return GainsFile.Open(bytes);
        }
        catch (InvalidDataException refusal)
        {
            throw new MalformedInputException($"{path} cannot be used. {refusal.Message}");
        }
    }

    /// <summary>Reads just past the largest gains file, which is enough to refuse a longer one.</summary>
    private static byte[] ReadStart(string path)
    {
        if (string.IsNullOrWhiteSpace(path) || path.Contains('\0') || Directory.Exists(path))
        {
            throw new MalformedInputException($"'{path}' is not a file. Give the path of the {Kind} itself.");
        }

        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        byte[] bytes = new byte[GainsFile.MaxBytes + 1];
        return bytes[..file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false)];
    }
}
