using System.Collections;

namespace RiskLqr.Device.Doubles;

/// <summary>The files on I:\, which outlast power.</summary>
internal sealed class InternalDrive
{
    private readonly ArrayList _paths = new();
    private readonly ArrayList _contents = new();

    /// <summary>The power fails when so many more bytes have been written.</summary>
    public int BytesUntilPowerCut { get; set; } = int.MaxValue;

    public byte[]? Find(string path) => _paths.Contains(path) ? (byte[]?)_contents[_paths.IndexOf(path)] : null;

    public void Store(string path, byte[] bytes)
    {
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
