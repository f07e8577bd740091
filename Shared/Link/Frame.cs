namespace RiskLqr.Shared;

/// <summary>
/// The layout of a frame, which docs/link.md describes. In bytes: two of sync, version, message; two of sequence,
/// the payload's length in words and its complement; the payload; the CRC-32 of all before it.
/// </summary>
internal static class Frame
{
    public const int BaudRate = 921600;
    public const int ProtocolVersion = 1;
    public const int Sync0 = 0xA5;
    public const int Sync1 = 0x5A;

    /// <summary>The index of the payload's first word.</summary>
    public const int Payload = 2;
    public const int MaxPayloadWords = 96;
    public const int MaxWords = Payload + MaxPayloadWords + 1;
    public const int MaxBytes = MaxWords * 4;

    /// <summary>After this long without a byte, the rest of a frame is not coming.</summary>
    public const int StallMicros = 50000;

    public static int ByteCount(int payloadWords) => (Payload + payloadWords + 1) * 4;

    /// <summary>Completes a frame whose payload stands in <paramref name="words"/>, and packs it into bytes.</summary>
    public static void Encode(Message message, int sequence, int[] words, int payloadWords, byte[] bytes, int at)
    {
        WriteHeader(message, sequence, words, payloadWords);
        Crc32.PackSealed(words, 0, Payload + payloadWords, 0, bytes, at);
    }

    public static void WriteHeader(Message message, int sequence, int[] words, int payloadWords)
    {
        words[0] = Sync0 | (Sync1 << 8) | (ProtocolVersion << 16) | ((int)message << 24);
        words[1] = (sequence & 0xFFFF) | (payloadWords << 16) | (~payloadWords << 24);
    }
}
