namespace RiskLqr.Shared;

/// <summary>
/// The CRC-32 of zlib and Ethernet, over little-endian words. An interpreter pays per instruction, so a whole word
/// is folded in at a time, through four tables.
/// </summary>
internal static class Crc32
{
    private const int ReflectedPolynomial = -0x12477CE0; // 0xEDB88320

    private static readonly int[] Byte3 = BuildTable(8);
    private static readonly int[] Byte2 = BuildTable(16);
    private static readonly int[] Byte1 = BuildTable(24);
    private static readonly int[] Byte0 = BuildTable(32);

    /// <summary>The CRC of the first <paramref name="count"/> words.</summary>
    public static int Of(int[] words, int count)
    {
        int[] byte0 = Byte0, byte1 = Byte1, byte2 = Byte2, byte3 = Byte3;
        int crc = -1;
        for (int i = 0; i < count; i++)
        {
            crc ^= words[i];
            crc = byte0[crc & 255] ^ byte1[(crc >> 8) & 255] ^ byte2[(crc >> 16) & 255] ^ byte3[crc >>> 24];
        }

        return ~crc;
    }

    /// <summary>
    /// <see cref="Of"/> and <see cref="Words.Pack"/> in one pass, with the CRC packed behind the words. Framing a
    /// record is nearly all this loop.
    /// </summary>
    /// <param name="crc">Of the words before <paramref name="next"/>; 0 if there are none.</param>
    public static void PackSealed(int[] words, int next, int end, int crc, byte[] bytes, int at)
    {
        int[] byte0 = Byte0, byte1 = Byte1, byte2 = Byte2, byte3 = Byte3;
        crc = ~crc;
        for (; next < end; next++, at += 4)
        {
            int word = words[next];
            bytes[at] = (byte)word;
            bytes[at + 1] = (byte)(word >> 8);
            bytes[at + 2] = (byte)(word >> 16);
            bytes[at + 3] = (byte)(word >> 24);
            crc ^= word;
            crc = byte0[crc & 255] ^ byte1[(crc >> 8) & 255] ^ byte2[(crc >> 16) & 255] ^ byte3[crc >>> 24];
        }

        crc = ~crc;
        bytes[at] = (byte)crc;
        bytes[at + 1] = (byte)(crc >> 8);
        bytes[at + 2] = (byte)(crc >> 16);
        bytes[at + 3] = (byte)(crc >> 24);
    }

    private static int[] BuildTable(int bits)
    {
        int[] table = new int[256];
        for (int value = 0; value < table.Length; value++)
        {
            int crc = value;
            for (int bit = 0; bit < bits; bit++)
            {
                crc = ((crc >> 1) & int.MaxValue) ^ (-(crc & 1) & ReflectedPolynomial);
            }

            table[value] = crc;
        }

        return table;
    }
}
