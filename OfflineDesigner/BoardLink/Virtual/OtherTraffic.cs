using RiskLqr.Firmware;

namespace RiskLqr.BoardLink;

/// <summary>
/// All that a board must pass over on an autopilot's UART: telemetry that it does not know, some of it signed or cut
/// short, and the heartbeats and positions of other vehicles and components.
/// </summary>
internal sealed class OtherTraffic(int ownSystem)
{
    /// <summary>About two thirds of 115200 baud.</summary>
    private const double BytesPerSecond = 7500;
    private const int OneInSigned = 8, OneInCut = 400, OneInForeign = 10;

    /// <summary>Numbers and lengths of common messages. The last two end in the byte of a known number.</summary>
    private static readonly (int Id, int Length)[] Telemetry =
        [(30, 28), (31, 32), (33, 28), (105, 62), (24, 30), (1, 31), (74, 20), (331, 230), (288, 22), (256, 42)];

    private readonly Random _random = new(1);
    private byte[] _unfinished = [];
    private double _owed;

    /// <summary>Sends a sample's worth. The last frame is still on the wire when the board reads.</summary>
    public void Send(ILinkPort line, double seconds, bool isOwnEngaged)
    {
        for (_owed += BytesPerSecond * seconds; _owed > 0;)
        {
            FinishFrame(line);
            if (_random.Next(OneInForeign) == 0)
            {
                SendForeign(line, isOwnEngaged);
            }

            byte[] frame = NextFrame();
            int split = _random.Next(frame.Length);
            line.Write(frame, 0, split);
            _unfinished = _random.Next(OneInCut) == 0 ? [] : frame[split..];
            _owed -= frame.Length;
        }
    }

    public void FinishFrame(ILinkPort line)
    {
        line.Write(_unfinished, 0, _unfinished.Length);
        _unfinished = [];
    }

    /// <summary>They claim the opposite mode and a far place, so a board that believed one would show it.</summary>
    private void SendForeign(ILinkPort line, bool isOwnEngaged)
    {
        MavlinkWriter writer = _random.Next(2) == 0
            ? new MavlinkWriter(line, componentId: 1) { SystemId = (ownSystem % 254) + 1 }
            : new MavlinkWriter(line, componentId: 197) { SystemId = ownSystem };
        writer.Heartbeat(type: 2, autopilot: 12, baseMode: 0x81, customMode: (isOwnEngaged ? 3 : 6) << 16);
        writer.LocalPosition(_random.Next(), [50000, -50000, -9000, 3000, 0, 0]);
        writer.Flush();
        _owed -= 60;
    }

    /// <summary>The payload and checksum are noise: a board that does not know a message can check neither.</summary>
    private byte[] NextFrame()
    {
        (int id, int length) = Telemetry[_random.Next(Telemetry.Length)];
        int signed = _random.Next(OneInSigned) == 0 ? 1 : 0;
        byte[] frame = new byte[Mavlink.HeaderBytes + length + Mavlink.CrcBytes + (signed * Mavlink.SignatureBytes)];
        _random.NextBytes(frame);
        byte[] header =
            [Mavlink.Start, (byte)length, (byte)signed, 0, 0, (byte)ownSystem, 1, (byte)id, (byte)(id >> 8), 0];
        header.CopyTo(frame, 0);
        return frame;
    }
}
