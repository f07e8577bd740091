using System.Text;
using RiskLqr.Formats;
using RiskLqr.Messages;

namespace RiskLqr.Cli;

/// <summary>
/// The file of a run's log. It is opened before the board is armed, so that a bad path stops nothing halfway; but a
/// run that never starts leaves no new file, and an old one as it was.
/// </summary>
internal sealed class LogFile : IDisposable
{
    private readonly string _path;
    private readonly bool _isNew;
    private readonly FileStream _stream;
    private bool _isWritten;

    public LogFile(string path, bool overwrite, IEnumerable<string> inputs)
    {
        OutputFile.RefuseToReplace(path, inputs);
        _path = path;
        _isNew = !File.Exists(path);

        // An empty file, a pipe and a device have nothing to lose.
        if (!_isNew && !overwrite && new FileInfo(path).Length > 0)
        {
            throw new MalformedInputException($"{path} exists already. Choose another name, or give --overwrite.");
        }

        try
        {
            FileMode mode = _isNew ? FileMode.CreateNew : FileMode.Open;
            _stream = new FileStream(path, mode, FileAccess.Write, FileShare.Read, bufferSize: 0);
        }
        catch (DirectoryNotFoundException)
        {
            throw new MalformedInputException($"Cannot write {path}: its folder does not exist. Create it first.");
        }
    }

    public void Write(string lines)
    {
        if (!_isWritten && _stream.CanSeek && _stream.Length > 0)
        {
            _stream.SetLength(0);
        }

        _isWritten = true;
        _stream.Write(Encoding.UTF8.GetBytes(lines));
    }

    public void Dispose()
    {
        _stream.Dispose();
        if (_isNew && !_isWritten)
        {
            File.Delete(_path);
        }
    }
}
