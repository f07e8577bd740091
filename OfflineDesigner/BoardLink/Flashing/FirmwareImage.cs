using RiskLqr.Messages;

namespace RiskLqr.BoardLink;

/// <summary>Finds the deployable image and tells it from other files, since nanoff deploys anything.</summary>
internal static class FirmwareImage
{
    public const string BuiltPath = "Firmware/Image/bin/Release/RiskLqr.Esp32.bin";

    private const int LargestBytes = 4 << 20;

    /// <summary>The full path of the named image, or else of the one built in the checkout around us.</summary>
    public static string Locate(string? named)
    {
        if (named is not null)
        {
            return named.Length > 0 ? Path.GetFullPath(named) : throw new MalformedInputException("--image is empty.");
        }

        var folder = new DirectoryInfo(Environment.CurrentDirectory);
        while (folder is not null && !Directory.Exists(Path.Combine(folder.FullName, "Firmware", "Image")))
        {
            folder = folder.Parent;
        }

        return Path.GetFullPath(BuiltPath, folder?.FullName ?? Environment.CurrentDirectory);
    }

    public static string Missing(string path) =>
        $"There is no firmware image at {path}. In a checkout of RiskLqr, build it with "
        + "'dotnet build Firmware/Image -c Release'; from elsewhere, name it with --image.";

    public static void Check(string path)
    {
        var file = new FileInfo(path);
        if (!file.Exists)
        {
            throw new ImpossibleJobException(Missing(path));
        }

        if (file.Length is 0 or > LargestBytes || !HoldsSeveralAssemblies(File.ReadAllBytes(path)))
        {
            throw new MalformedInputException(
                $"{path} is not a nanoFramework deployment image. Use {Path.GetFileName(BuiltPath)}, which holds "
                + "the firmware and its libraries. Gains go to the board with 'risklqr upload'.");
        }
    }

    // Every assembly begins with this marker, and an image has at least mscorlib and the program.
    private static bool HoldsSeveralAssemblies(ReadOnlySpan<byte> image) =>
        image.StartsWith("NFMRK1"u8) && image.LastIndexOf("NFMRK1"u8) > 0;
}
