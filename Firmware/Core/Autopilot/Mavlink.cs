using System;

namespace RiskLqr.Firmware;

/// <summary>The frame, checksum and numbers of MAVLink 2, and the four messages that the board knows.</summary>
internal static class Mavlink
{
    public const int Start = 0xFD;
    public const int HeaderBytes = 10;
    public const int CrcBytes = 2;
    public const int SignatureBytes = 13;
    public const int MaxFrameBytes = HeaderBytes + 255 + CrcBytes + SignatureBytes;

    /// <summary>The longest payload among the known messages.</summary>
    public const int MaxPayloadBytes = 53;

    public const int Heartbeat = 0;
    public const int LocalPosition = 32;
    public const int CommandLong = 76;
    public const int PositionTarget = 84;

    public const int AutopilotComponent = 1;
    public const int OnboardComputerComponent = 191;

    /// <summary>What <see cref="ToThousandths"/> gives for NaN, an infinity, or a size of 2¹⁹ and more.</summary>
    public const int NotANumber = int.MinValue;

    private static readonly int[] CrcTable = MakeCrcTable();

    /// <summary>The byte that ends a message's checksum, or 0 if the message is not known.</summary>
    public static int CrcExtra(int message) =>
        message == LocalPosition ? 185
        : message == PositionTarget ? 143
        : message == Heartbeat ? 50
        : message == CommandLong ? 152
        : 0;

    /// <summary>CRC-16/MCRF4XX over the frame at <paramref name="at"/> without its first byte, and the extra.</summary>
    public static int Crc(byte[] bytes, int at, int extra)
    {
        int[] table = CrcTable;
        int crc = 0xFFFF;
        int end = at + HeaderBytes + bytes[at + 1];
        while (++at < end)
        {
            crc = (crc >> 8) ^ table[(crc ^ bytes[at]) & 255];
        }

        return (crc >> 8) ^ table[(crc ^ extra) & 255];
    }

    /// <summary>From the bits of a float to whole thousandths, such as millimetres. Halves round away from 0.</summary>
    public static int ToThousandths(int bits)
    {
        // |value| = (2²³ + fraction) · 2^(exponent − 150)
        int shift = 150 - ((bits >> 23) & 255);
        if (shift > 40 || shift < 5)
        {
            return shift < 5 ? NotANumber : 0;
        }

        int size = (int)((((((bits & 0x7FFFFF) + 0x800000) * 1000L) >> (shift - 1)) + 1) >> 1);
        return bits < 0 ? -size : size;
    }

    /// <summary>The bits of the float nearest to a number of thousandths.</summary>
    public static int FromThousandths(long thousandths)
    {
        if (thousandths == 0)
        {
            return 0;
        }

        // The runtime allocates to give a float's bits but not a double's, so round those to 23 bits of fraction.
        long wide = BitConverter.DoubleToInt64Bits((thousandths < 0 ? -thousandths : thousandths) / 1000.0);
        int bits = (int)(((wide + (1L << 28)) >> 29) - ((1023L - 127) << 23));
        return thousandths < 0 ? bits | int.MinValue : bits;
    }

    private static int[] MakeCrcTable()
    {
        int[] table = new int[256];
        for (int i = 0; i < table.Length; i++)
        {
            int crc = i;
            for (int bit = 0; bit < 8; bit++)
            {
                crc = (crc >> 1) ^ ((crc & 1) * 0x8408);
            }

            table[i] = crc;
        }

        return table;
    }
}
