using System;

namespace RiskLqr.Shared;

/// <summary>
/// Finds frames in a stream of bytes. After a false start it searches again from the very next byte, so no garbage
/// can cost a whole frame that follows it.
/// </summary>
/// <param name="patience">
/// How many bytes of garbage one search may pass over. A frame that fails its CRC counts as one of the longest.
/// </param>
internal sealed class FrameReader(int patience = int.MaxValue)
{
    public const int BufferBytes = Frame.MaxBytes * 2;

    private const int HeaderBytes = Frame.Payload * 4;

    /// <summary>Received bytes go here, at <see cref="End"/>: call <see cref="MakeRoom"/>, then add to that.</summary>
    public readonly byte[] Buffer = new byte[BufferBytes];
    public int End;

    /// <summary>The last frame found. Its payload starts at <see cref="Frame.Payload"/>.</summary>
    public readonly int[] Words = new int[Frame.MaxWords];
    public int Version;
    public Message Message;
    public int Sequence;
    public int PayloadWords;

    /// <summary>Frames that began well but were cut or failed their CRC. Wraps.</summary>
    public int Damaged;

    /// <summary>Whether a search gave up early, with more bytes still to look at.</summary>
    public bool IsBehind;

    private int _start;

    /// <summary>Returns how many bytes fit behind <see cref="End"/>.</summary>
    public int MakeRoom()
    {
        if (_start > 0)
        {
            End -= _start;
            if (End > 0)
            {
                Array.Copy(Buffer, _start, Buffer, 0, End);
            }

            _start = 0;
        }

        return Buffer.Length - End;
    }

    /// <param name="stalled">No more bytes are coming for now, so give up on a frame that lacks its end.</param>
    public bool TryRead(bool stalled)
    {
        byte[] buffer = Buffer;
        IsBehind = false;
        for (int left = patience; End - _start >= HeaderBytes; _start++)
        {
            if (left-- <= 0)
            {
                IsBehind = true;
                return false;
            }

            int at = _start;
            if (buffer[at] != Frame.Sync0 || buffer[at + 1] != Frame.Sync1
                || buffer[at + 6] + buffer[at + 7] != 255 || buffer[at + 6] > Frame.MaxPayloadWords)
            {
                continue;
            }

            int payloadWords = buffer[at + 6];
            bool isWhole = End - at >= Frame.ByteCount(payloadWords);
            if (!isWhole && !stalled)
            {
                return false;
            }

            if (isWhole && TryAccept(payloadWords))
            {
                return true;
            }

            Damaged++;
            left -= isWhole ? Frame.MaxBytes : 0;
        }

        return false;
    }

    private bool TryAccept(int payloadWords)
    {
        int crcIndex = Frame.Payload + payloadWords;
        Shared.Words.Unpack(Buffer, _start, Words, crcIndex + 1);
        if (Crc32.Of(Words, crcIndex) != Words[crcIndex])
        {
            return false;
        }

        Version = (Words[0] >> 16) & 255;
        Message = (Message)((Words[0] >> 24) & 255);
        Sequence = Words[1] & 0xFFFF;
        PayloadWords = payloadWords;
        _start += Frame.ByteCount(payloadWords);
        return true;
    }
}
