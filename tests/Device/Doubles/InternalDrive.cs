using System.Collections;

namespace RiskLqr.Device.Doubles;

/// <summary>How a read of a file goes wrong.</summary>
internal enum ReadFailure
{
    WhileReading,
    OutOfMemoryAtLookUp,

    /// <summary>The native driver reports a look-up that failed as a file that is not there.</summary>
    SeemsAbsent,
}

/// <summary>The files on I:\, which outlast power.</summary>
internal sealed class InternalDrive
{
    private readonly ArrayList _paths = new();
    private readonly ArrayList _contents = new();
    private readonly ArrayList _failing = new();
    private int _failuresLeft;
    private ReadFailure _failure;

    /// <summary>The power fails when so many more bytes have been written.</summary>
    public int BytesUntilPowerCut { get; set; } = int.MaxValue;

    /// <summary>Files with this in their names fail to read, so many times or until they are written.</summary>
    public void Fail(string name, int times, ReadFailure how = ReadFailure.WhileReading)
    {
        _failuresLeft = times;
        _failure = how;
        _failing.Clear();
        foreach (string path in _paths)
        {
            _failing.Add(path.Contains(name) ? path : "");
        }
    }

    public bool FailsNow(string path, ReadFailure how) =>
        how == _failure && _failing.Contains(path) && _failuresLeft-- > 0;

    public byte[]? Find(string path) => _paths.Contains(path) ? (byte[]?)_contents[_paths.IndexOf(path)] : null;

    public void Store(string path, byte[] bytes)
    {
        _failing.Remove(path);
        if (_paths.Contains(path))
        {
            _contents[_paths.IndexOf(path)] = bytes;
        }
        else
        {
            _paths.Add(path);
            _contents.Add(bytes);
        }
    }
}
