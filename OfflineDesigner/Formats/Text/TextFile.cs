using System.Text;
using RiskLqr.Messages;

namespace RiskLqr.Formats;

/// <summary>Opens and decodes a user's text file. Every failure is a <see cref="RefusalException"/>.</summary>
internal static class TextFile
{
    private const int HeadBytes = 4096;
    private const int BufferBytes = 1 << 16;
    private const int PipeLimitBytes = 256 << 20;

    /// <summary>The whole text, with no byte-order mark and every line ending turned into \n.</summary>
    /// <param name="kind">What the file is to the user, such as "design file".</param>
    public static string ReadAll(string path, string kind, int sizeLimitBytes)
    {
        using StreamReader reader = Open(path, kind, encodingName: null, sizeLimitBytes);
        string text = Guard(path, kind, reader.ReadToEnd);

        // DOS tools end a file with Ctrl-Z, and a card pulled too early leaves zeros.
        return text.TrimStart('\uFEFF').TrimEnd('\x1A', '\0').Replace("\r\n", "\n").Replace('\r', '\n');
    }

    /// <summary>A reader that starts after any byte-order mark. Its base stream can tell its position.</summary>
    /// <param name="encodingName">The user's choice for a file that does not mark its encoding.</param>
    public static StreamReader Open(
        string path, string kind, string? encodingName = null, long sizeLimitBytes = long.MaxValue)
    {
        Encoding? chosen = encodingName is null ? null : TextEncodings.Named(encodingName);
        Stream stream = Guard(path, kind, () => OpenSeekable(path, kind, sizeLimitBytes));
        try
        {
            var head = new byte[HeadBytes];
            int count = Guard(path, kind, () => stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false));
            ReadOnlySpan<byte> start = head.AsSpan(0, count);
            Encoding? unicode = TextEncodings.DetectUnicode(start);
            if (BinaryFormats.Describe(start, isWideText: unicode is not null) is { } description)
            {
                throw new MalformedInputException($"The {kind} {path} is not text: {description}");
            }

            stream.Position = 0;
            Encoding encoding = unicode ?? chosen ?? TextEncodings.Utf8OrWestern;
            return new StreamReader(stream, encoding, detectEncodingFromByteOrderMarks: false, BufferBytes);
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    /// <summary>Runs a read of the file, and turns the system's refusals into messages.</summary>
    public static T Guard<T>(string path, string kind, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new MalformedInputException($"The {kind} {path} does not exist. Check its name and its folder.");
        }
        catch (UnauthorizedAccessException)
        {
            throw new MalformedInputException($"The {kind} {path} may not be read. Check its permissions.");
        }
        catch (IOException error)
        {
            throw new MalformedInputException($"The {kind} {path} cannot be read: {error.Message}");
        }
    }

    private static Stream OpenSeekable(string path, string kind, long sizeLimitBytes)
    {
        if (string.IsNullOrWhiteSpace(path) || path.Contains('\0'))
        {
            throw new MalformedInputException($"The {kind} has no usable name. Give the path of a file.");
        }

        if (Directory.Exists(path))
        {
            throw new MalformedInputException($"{path} is a folder. Give the path of the {kind} itself.");
        }

        // A spreadsheet or a logger may still hold the file open.
        var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, 0);
        if (file.CanSeek && file.Length <= sizeLimitBytes)
        {
            return file;
        }

        using (file)
        {
            return file.CanSeek
                ? throw TooLarge(path, kind, sizeLimitBytes)
                : Drain(file, path, kind, Math.Min(sizeLimitBytes, PipeLimitBytes));
        }
    }

    private static MemoryStream Drain(Stream pipe, string path, string kind, long sizeLimitBytes)
    {
        var copy = new MemoryStream();
        var buffer = new byte[BufferBytes];
        for (int count; (count = pipe.Read(buffer)) > 0;)
        {
            copy.Write(buffer, 0, count);
            if (copy.Length > sizeLimitBytes)
            {
                throw new MalformedInputException(
                    $"The {kind} {path} is a pipe with more than {Size(sizeLimitBytes)} in it. Save it to a file.");
            }
        }

        copy.Position = 0;
        return copy;
    }

    private static MalformedInputException TooLarge(string path, string kind, long sizeLimitBytes) =>
        new MalformedInputException(
            $"The {kind} {path} is larger than the limit of {Size(sizeLimitBytes)}. Check that it is the right file.");

    private static string Size(long bytes) => bytes >= 1 << 20 ? $"{bytes >> 20} MB" : $"{bytes >> 10} kB";
}
