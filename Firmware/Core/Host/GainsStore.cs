using System;
using RiskLqr.Shared;

namespace RiskLqr.Firmware;

/// <summary>
/// Keeps a gains file across power cuts. A save never touches the slot with the newest whole copy, so a cut leaves
/// the old file or the new. A slot holds a mark, a sequence number, the file, and the CRC-32 of all that.
/// </summary>
internal sealed class GainsStore(ISlotStorage storage)
{
    private const int Magic = 'R' | ('L' << 8) | ('Q' << 16) | ('S' << 24);
    private const int SequenceIndex = 1;
    private const int FileIndex = 2;
    private const int ReadAttempts = 3;

    private readonly bool[] _isUnreadable = new bool[2];
    private int _newestSlot = 1;
    private int _newestSequence;

    /// <summary>Whether a slot could not be read. It may hold the newest file, so the other's is not used.</summary>
    public bool IsInDoubt => _isUnreadable[0] || _isUnreadable[1];

    /// <summary>The newest whole file, or null. Call it once, before any save.</summary>
    public int[]? Load()
    {
        int[]? newest = null;
        _isUnreadable[0] = _isUnreadable[1] = true;
        for (int slot = 0; slot < 2; slot++)
        {
            int[]? words = ReadWhole(slot);

            // By difference, so that the numbers may wrap.
            if (words != null && (newest == null || words[SequenceIndex] - _newestSequence > 0))
            {
                newest = words;
                _newestSlot = slot;
                _newestSequence = words[SequenceIndex];
            }
        }

        if (newest == null || IsInDoubt)
        {
            return null;
        }

        int[] file = new int[newest.Length - FileIndex - 1];
        Array.Copy(newest, FileIndex, file, 0, file.Length);
        return file;
    }

    /// <summary>Returns whether the file was written and read back the same.</summary>
    public bool Save(int[] file)
    {
        // A slot whose sequence number is unknown must go, or it could outrank the new file at the next boot.
        int slot = _isUnreadable[0] ? 0 : _isUnreadable[1] ? 1 : 1 - _newestSlot;
        if (_isUnreadable[1 - slot] && !Write(1 - slot, new byte[0]))
        {
            return false;
        }

        if (!Write(slot, Seal(file, _newestSequence + 1)))
        {
            return false;
        }

        _isUnreadable[0] = _isUnreadable[1] = false;
        _newestSlot = slot;
        _newestSequence++;
        return true;
    }

    /// <summary>A method of its own, so that its copy of the file is garbage before the read-back needs room.</summary>
    private static byte[] Seal(int[] file, int sequence)
    {
        int[] words = new int[FileIndex + file.Length + 1];
        words[0] = Magic;
        words[SequenceIndex] = sequence;
        Array.Copy(file, 0, words, FileIndex, file.Length);
        words[words.Length - 1] = Crc32.Of(words, words.Length - 1);
        return Words.ToBytes(words);
    }

    private static int[]? Unseal(byte[]? bytes)
    {
        if (bytes == null || bytes.Length % 4 != 0 || bytes.Length / 4 <= FileIndex)
        {
            return null;
        }

        int[] words = Words.FromBytes(bytes);
        return words[0] == Magic && Crc32.Of(words, words.Length - 1) == words[words.Length - 1] ? words : null;
    }

    private static bool AreEqual(byte[] written, byte[] read)
    {
        bool equal = read.Length == written.Length;
        for (int i = 0; equal && i < written.Length; i++)
        {
            equal = read[i] == written[i];
        }

        return equal;
    }

    private bool Write(int slot, byte[] bytes)
    {
        TryWrite(slot, bytes);
        byte[]? read = TryRead(slot);
        if (read == null)
        {
            // It may be whole all the same, and the next boot must not run gains that were refused.
            TryWrite(slot, new byte[0]);
        }

        return read != null && AreEqual(bytes, read);
    }

    private void TryWrite(int slot, byte[] bytes)
    {
        try
        {
            storage.Write(slot, bytes);
        }
        catch (Exception)
        {
            // What the slot now holds decides, because that is what the next boot will find.
        }
    }

    private byte[]? TryRead(int slot)
    {
        try
        {
            return storage.Read(slot);
        }
        catch (Exception)
        {
            return null;
        }
    }

    /// <summary>Null if the slot is empty or damaged, or stays unreadable.</summary>
    private int[]? ReadWhole(int slot)
    {
        for (int attempt = 0; attempt < ReadAttempts; attempt++)
        {
            try
            {
                int[]? words = Unseal(storage.Read(slot));
                _isUnreadable[slot] = false;
                return words;
            }
            catch (Exception)
            {
                // A glitch of the flash may pass.
            }
        }

        return null;
    }
}
