namespace RiskLqr.Device;

/// <summary>Frames as node-mavlink 2.3.0 encodes them, from system 1, component 1 unless it says otherwise.</summary>
internal static class MavlinkFrames
{
    // From system 7, component 191, with the sequence numbers 0 to 4.
    public const string OwnHeartbeat = "FD0900000007BF000000000000001208000403437E";

    /// <summary>LOCAL_POSITION_NED every 25000 µs.</summary>
    public const string Request =
        "FD2000000107BF4C0000000000420050C3460000000000000000000000000000000000000000FF0107018CCB";

    /// <summary>At 123450 ms, mask 0x0C3B: z = −12.345, ax = 0.6 and ay = −2.999.</summary>
    public const string Target = "FD3500000207BF5400003AE2010000000000000000001F8545C1000000000000000000000000"
        + "9A99193F9EEF3FC00000000000000000000000003B0C070101CFFD";

    /// <summary>At 123500 ms, mask 0x0C3F: all zero.</summary>
    public const string Level = "FD3500000307BF5400006CE20100000000000000000000000000000000000000000000000000"
        + "00000000000000000000000000000000000000003F0C0701011697";

    /// <summary>At 123550 ms, mask 0x0C3F: ax = −0.001, ay = 3 and az = −0.375.</summary>
    public const string Climb = "FD3500000407BF5400009EE20100000000000000000000000000000000000000000000000000"
        + "6F1283BA000040400000C0BE00000000000000003F0C070101F011";

    public const string Px4Offboard = "FD09000000010100000000000600020C9104037352";
    public const string Px4Position = "FD09000009010100000000000300020C910403C61B";
    public const string CopterGuided = "FD0900000A0101000000040000000D03D90403B11F";

    // Position mode and Loiter, with the status "critical".
    public const string Px4Failsafe = "FD09000013010100000000000300020CD10503D0B2";
    public const string CopterFailsafe = "FD090000140101000000050000000203D90503DC99";

    /// <summary>PX4 in offboard mode, in a frame of MAVLink 1.</summary>
    public const string OldHeartbeat = "FE091501010000000600020C9104036DCA";

    /// <summary>With the guided flag set in base_mode, as Copter sets it.</summary>
    public const string CopterLoiter = "FD0900000B0101000000050000000D03D9040386BD";

    /// <summary>An armed ArduPilot plane in its mode 4.</summary>
    public const string PlaneAcro = "FD0900000C0101000000040000000103D10403CEF7";

    /// <summary>From system 255, component 190.</summary>
    public const string GroundStation = "FD0900000DFFBE000000000000000608C004035285";

    /// <summary>At 4000000000 ms: (1234.567, −4321.001, −12.345) m and (0.001, −2.5, 0.25) m/s.</summary>
    public const string Position = "FD1C000001010120000000286BEE25529A44020887C51F8545C16F12833A000020C00000803EFAF1";

    public const string SignedPosition =
        "FD1C01000E010120000000286BEE25529A44020887C51F8545C16F12833A000020C00000803EC2010100E06F9E7519D02DC655192A";

    public const string PositionWithNaN =
        "FD1C00000F010120000000286BEE0000C07F020887C51F8545C16F12833A000020C00000803EA871";

    /// <summary>From component 191, at 1000 ms: x = 1 and y = −2, with the trailing zeros left off.</summary>
    public const string ShortPosition = "FD0C00000001BF200000E80300000000803F000000C0FBC3";

    /// <summary>Its payload begins with the byte that starts a frame.</summary>
    public const string Attitude = "FD1C00001001011E0000FD0000000AD7A33CCDCC4CBD6666A63F0AD7233CA69B443BCDCC4CBE958E";

    public const string HighresImu = "FD3E000011010169000015CD5B0700000000CDCCCC3DCDCC4CBECDCC1CC10AD7233C0AD7A33C"
        + "8FC2F53CCDCC4C3E0AD7233CCDCCCC3E00407D44000000000000F04200000C42FF1FF2D6";

    /// <summary>Message 288, whose low byte is that of a position.</summary>
    public const string GimbalControl = "FD160000120101200100040000000000003F000000BFCDCCCC3DCDCC4C3E019ACA98";

    public static byte[] Bytes(string hex)
    {
        const string Digits = "0123456789ABCDEF";
        byte[] bytes = new byte[hex.Length / 2];
        for (int i = 0; i < bytes.Length; i++)
        {
            bytes[i] = (byte)((Digits.IndexOf(hex[2 * i]) << 4) | Digits.IndexOf(hex[(2 * i) + 1]));
        }

        return bytes;
    }
}
