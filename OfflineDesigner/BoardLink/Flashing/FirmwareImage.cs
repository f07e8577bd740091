using System.Buffers.Binary;
using System.Text;
using RiskLqr.Messages;

namespace RiskLqr.BoardLink;

/// <summary>Finds the deployable image and tells it from other files, since nanoff deploys anything.</summary>
internal static class FirmwareImage
{
    public const string BuiltPath = "Firmware/Image/bin/Release/RiskLqr.Esp32.bin";

    private const int LargestBytes = 4 << 20;

    // Places in an assembly's header. Its tables' offsets are 32 bits each, and the last is the assembly's length.
    private const int ChecksumAt = 20;
    private const int NameAt = 36;
    private const int StringTableAt = 40 + (4 * 11);
    private const int LengthAt = 40 + (4 * 15);

    /// <summary>This name is in the runtime's own table of strings, and not in the assembly's.</summary>
    private const int NameOfMscorlib = 0xFCD2;

    private static ReadOnlySpan<byte> Marker => "NFMRK1"u8;

    /// <summary>
    /// The image that was built in the checkout around us, or else the one that was packed with the tool. Without
    /// either, the place where a build would put it.
    /// </summary>
    public static string Locate()
    {
        var folder = new DirectoryInfo(Environment.CurrentDirectory);
        while (folder is not null && !Directory.Exists(Path.Combine(folder.FullName, "Firmware", "Image")))
        {
            folder = folder.Parent;
        }

        string built = Path.GetFullPath(BuiltPath, folder?.FullName ?? Environment.CurrentDirectory);
        string packed = Path.Combine(AppContext.BaseDirectory, "firmware", Path.GetFileName(BuiltPath));
        return File.Exists(built) || !File.Exists(packed) ? built : packed;
    }

    /// <summary>
    /// The checksum of the native code that each of the image's libraries needs from the runtime, by the library's
    /// name. Empty if the image's headers are not as this tool knows them.
    /// </summary>
    public static IReadOnlyDictionary<string, uint> ReadNativeNeeds(string path)
    {
        byte[] image = new FileInfo(path).Length is > 0 and <= LargestBytes ? File.ReadAllBytes(path) : [];

        // An image has at least mscorlib and the program.
        if (!image.AsSpan().StartsWith(Marker) || image.AsSpan().LastIndexOf(Marker) == 0)
        {
            throw new MalformedInputException(
                $"{path} is not a nanoFramework deployment image. Use {Path.GetFileName(BuiltPath)}, which holds "
                + "the firmware and its libraries. Gains go to the board with 'risklqr upload'.");
        }

        var needs = new Dictionary<string, uint>();
        ReadOnlySpan<byte> rest = image;
        while (rest.StartsWith(Marker) && rest.Length >= LengthAt + 4)
        {
            long length = Word(rest, LengthAt);
            if (length <= LengthAt || length > rest.Length)
            {
                break;
            }

            if (Word(rest, ChecksumAt) is not 0 and uint checksum)
            {
                needs[NameOf(rest[..(int)length])] = checksum;
            }

            rest = rest[(int)Math.Min((length + 3) & ~3, rest.Length)..];
        }

        return rest.IsEmpty || needs.Count == 0 ? needs : throw new MalformedInputException(
            $"{path} is cut short or damaged. Build or copy it again.");
    }

    private static uint Word(ReadOnlySpan<byte> assembly, int at) =>
        BinaryPrimitives.ReadUInt32LittleEndian(assembly[at..]);

    private static string NameOf(ReadOnlySpan<byte> assembly)
    {
        int name = BinaryPrimitives.ReadUInt16LittleEndian(assembly[NameAt..]);
        if (name == NameOfMscorlib)
        {
            return "mscorlib";
        }

        long start = Math.Min(Word(assembly, StringTableAt) + (long)name, assembly.Length);
        ReadOnlySpan<byte> text = assembly[(int)start..];
        return Format.Printable(Encoding.UTF8.GetString(text[..Math.Max(text.IndexOf((byte)0), 0)]));
    }
}
