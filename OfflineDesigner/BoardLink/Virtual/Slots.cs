using RiskLqr.Firmware;
using RiskLqr.Shared;

namespace RiskLqr.BoardLink;

/// <summary>Slots that outlast a restart of the board, but not the process.</summary>
internal sealed class MemorySlots : ISlotStorage
{
    private readonly byte[]?[] _slots = new byte[]?[2];

    public byte[]? Read(int slot) => _slots[slot];

    public void Write(int slot, byte[] bytes) => _slots[slot] = bytes;
}

/// <summary>Slots as two files in a folder, which is created if need be.</summary>
internal sealed class FolderSlots(string folder) : ISlotStorage
{
    private const int MaxBytes = 8 * GainsFormat.MaxWords;

    private readonly string _folder = Directory.CreateDirectory(folder).FullName;

    public byte[]? Read(int slot) =>
        new FileInfo(PathOf(slot)) is { Exists: true, Length: > 0 and <= MaxBytes }
            ? File.ReadAllBytes(PathOf(slot))
            : null;

    public void Write(int slot, byte[] bytes)
    {
        string draft = PathOf(slot) + ".tmp";
        File.WriteAllBytes(draft, bytes);
        File.Move(draft, PathOf(slot), overwrite: true);
    }

    private string PathOf(int slot) => Path.Combine(_folder, $"slot{slot}.bin");
}
