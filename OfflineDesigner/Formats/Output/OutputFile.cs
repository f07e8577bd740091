using System.Text;
using RiskLqr.Messages;

namespace RiskLqr.Formats;

/// <summary>
/// A file that is written under another name and renamed by <see cref="Commit"/>, so that its path holds either the
/// old content or all of the new. Create it before a long run: a path that cannot be written is refused at once.
/// </summary>
internal sealed class OutputFile : IDisposable
{
    private readonly string _target;
    private readonly string? _draft;
    private readonly FileStream _stream;
    private StreamWriter? _text;

    private OutputFile(string target, string? draft)
    {
        _target = target;
        _draft = draft;
        _stream = new FileStream(draft ?? target, draft is null ? FileMode.Open : FileMode.CreateNew, FileAccess.Write);
    }

    public Stream Stream => _stream;

    /// <summary>The file as UTF-8 text with Unix line breaks.</summary>
    public TextWriter Text => _text ??= new StreamWriter(_stream, new UTF8Encoding(false), 65536) { NewLine = "\n" };

    /// <param name="inputs">The files that the command reads, none of which may be replaced.</param>
    public static OutputFile Create(string path, params IEnumerable<string> inputs)
    {
        RefuseToReplace(path, inputs);
        try
        {
            // Renaming over /dev/null or /dev/stdout would replace the device.
            if (IsStream(path))
            {
                return new OutputFile(path, draft: null);
            }

            string target = Resolve(path);
            return new OutputFile(target, Path.Combine(Path.GetDirectoryName(target)!, $".{Guid.NewGuid():N}.tmp"));
        }
        catch (DirectoryNotFoundException)
        {
            throw new MalformedInputException($"Cannot write {path}: its folder does not exist. Create it first.");
        }
        catch (Exception exception) when (exception is UnauthorizedAccessException or IOException)
        {
            string cause = exception is IOException ? exception.Message : "Permission is denied.";
            throw new ImpossibleJobException($"Cannot write {path}. {cause} Choose another place.");
        }
    }

    /// <summary>Refuses an output path that is no file name, or that leads to one of the command's inputs.</summary>
    public static void RefuseToReplace(string path, params IEnumerable<string> inputs)
    {
        if (string.IsNullOrWhiteSpace(path) || Path.EndsInDirectorySeparator(path) || Directory.Exists(path))
        {
            throw new MalformedInputException($"Cannot write '{path}': give the name of a file, not of a folder.");
        }

        if (Path.GetFullPath(path).Split('/') is ["", "dev", not "shm", ..] && !IsStream(path))
        {
            throw new MalformedInputException(
                $"{path} is a device. Give the name of a file here, and not a board's port.");
        }

        StringComparison names = OperatingSystem.IsLinux()
            ? StringComparison.Ordinal
            : StringComparison.OrdinalIgnoreCase;
        if (inputs.FirstOrDefault(input => Resolve(input).Equals(Resolve(path), names)) is { } same)
        {
            throw new MalformedInputException(
                $"Writing {path} would replace {same}, which this command needs. Choose another name.");
        }
    }

    /// <param name="overwrite">False to fail if the path has come to exist in the meantime.</param>
    public void Commit(bool overwrite = true)
    {
        _text?.Flush();
        _stream.Flush(flushToDisk: _draft is not null);
        _stream.Dispose();
        if (_draft is null)
        {
            return;
        }

        if (!OperatingSystem.IsWindows() && File.Exists(_target))
        {
            File.SetUnixFileMode(_draft, File.GetUnixFileMode(_target));
        }

        File.Move(_draft, _target, overwrite);
    }

    public void Dispose()
    {
        try
        {
            _stream.Dispose();
        }
        finally
        {
            if (_draft is not null)
            {
                File.Delete(_draft);
            }
        }
    }

    private static bool IsStream(string path) =>
        Path.GetFullPath(path) is "/dev/null" or "/dev/stdout" or "/dev/stderr" or @"\\.\NUL" or @"\\.\nul"
        || path.StartsWith("/dev/fd/", StringComparison.Ordinal);

    /// <summary>The full path with every symbolic link in it followed.</summary>
    private static string Resolve(string path)
    {
        string full = Path.GetFullPath(path);
        if (Path.GetDirectoryName(full) is not { } folder)
        {
            return full;
        }

        var file = new FileInfo(Path.Combine(Resolve(folder), Path.GetFileName(full)));
        return file.LinkTarget is null ? file.FullName : Resolve(file.ResolveLinkTarget(true)!.FullName);
    }
}
