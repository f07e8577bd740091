using System;
using RiskLqr.Shared;

namespace RiskLqr.Firmware;

/// <summary>
/// Gives the bytes that <see cref="Frame.Encode"/> gives for telemetry, with less work. The head of a record, up to its
/// signals, mostly differs from the one before only in the low byte of the tick's number. So its bytes and its CRC are
/// kept, and because a CRC is linear, a table holds what that one byte adds.
/// </summary>
internal sealed class RecordFramer
{
    public const int TickAt = Frame.Payload;
    public const int DroppedAt = TickAt + 1;
    public const int RecordAt = DroppedAt + 1;

    private const int SequenceAt = 1;
    private const int HeadWords = RecordAt + TickRecord.Signals;

    private readonly int[] _crcOfLowByte = new int[256];
    private readonly byte[] _head = new byte[4 * HeadWords];
    private int _headCrc;

    // What the head was made from. No frame ends at 0.
    private int _end, _highBytes, _dropped, _state, _conditions, _lastFault;

    public RecordFramer()
    {
        int[] words = new int[HeadWords];
        int crcOfZeros = Crc32.Of(words, HeadWords);
        for (int value = 1; value < _crcOfLowByte.Length; value++)
        {
            int lowestBit = value & -value;
            words[SequenceAt] = words[TickAt] = value;
            _crcOfLowByte[value] = value == lowestBit
                ? Crc32.Of(words, HeadWords) ^ crcOfZeros
                : _crcOfLowByte[lowestBit] ^ _crcOfLowByte[value - lowestBit];
        }
    }

    /// <summary>
    /// Packs the frame whose payload stands in <paramref name="words"/>, up to <paramref name="end"/>.
    /// </summary>
    public void Encode(int[] words, int end, byte[] bytes, int at)
    {
        if (words[TickAt] >> 8 != _highBytes || words[DroppedAt] != _dropped || end != _end
            || words[RecordAt + TickRecord.State] != _state
            || words[RecordAt + TickRecord.Conditions] != _conditions
            || words[RecordAt + TickRecord.LastFault] != _lastFault)
        {
            MakeHead(words, end);
        }

        _head[4 * SequenceAt] = (byte)words[TickAt];
        _head[4 * TickAt] = (byte)words[TickAt];
        Array.Copy(_head, 0, bytes, at, 4 * HeadWords);
        Crc32.PackSealed(
            words, HeadWords, end, _headCrc ^ _crcOfLowByte[(byte)words[TickAt]], bytes, at + (4 * HeadWords));
    }

    private void MakeHead(int[] words, int end)
    {
        _end = end;
        _highBytes = words[TickAt] >> 8;
        _dropped = words[DroppedAt];
        _state = words[RecordAt + TickRecord.State];
        _conditions = words[RecordAt + TickRecord.Conditions];
        _lastFault = words[RecordAt + TickRecord.LastFault];
        Frame.WriteHeader(Message.Telemetry, words[TickAt], words, end - Frame.Payload);
        Words.Pack(words, HeadWords, _head, 0);
        _headCrc = Crc32.Of(words, HeadWords) ^ _crcOfLowByte[(byte)words[TickAt]];
    }
}
