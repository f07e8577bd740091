using System;
using RiskLqr.Device.Recordings;
using RiskLqr.Firmware;
using RiskLqr.Shared;
using static RiskLqr.Device.MavlinkFrames;

namespace RiskLqr.Device.Bench;

/// <summary>
/// A tick of the engaged drone. Its autopilot sends the two positions a tick and the heartbeat a second that the board
/// needs, and fills what is left of 115200 baud with copies of the other traffic.
/// </summary>
internal sealed class AutopilotTick : Job, ILinkPort
{
    private const int BytesPerTick = 576;

    private readonly Controller _controller;
    private readonly byte[] _stream = new byte[BytesPerTick];
    private readonly int _length;
    private byte[]? _heartbeat;

    /// <param name="traffic">In hexadecimal.</param>
    private AutopilotTick(string traffic)
    {
        var line = new ByteQueue(BytesPerTick);
        var writer = new MavlinkWriter(line, Mavlink.AutopilotComponent);
        writer.LocalPosition(25, new[] { 12345, -6789, -5000, 30, -20, 10 });
        writer.LocalPosition(50, new[] { 12346, -6790, -5001, -30, 20, -10 });
        writer.Flush();
        _length = line.Read(_stream, 0, BytesPerTick);
        byte[] other = Bytes(traffic);
        for (; other.Length != 0 && _length + other.Length <= BytesPerTick; _length += other.Length)
        {
            Array.Copy(other, 0, _stream, _length, other.Length);
        }

        Gains gains = GainsReader.Read(DroneMavlink.Gains());
        _controller = new Controller(gains, new Supervisor(), new SimulatedPins(gains.Wiring) { AutopilotPort = this });
        Fly(Bytes(Px4Position));
        Fly(Bytes(Px4Position));
    }

    private static byte[] Engaged { get; } = Bytes(Px4Offboard);

    public static AutopilotTick Quiet() => new("");

    public static AutopilotTick Telemetry() => new(Attitude);

    /// <summary>Each is a known message, so its checksum is worked out before its sender is looked at.</summary>
    public static AutopilotTick Foreign() => new(ShortPosition);

    /// <summary>Every byte looks like the start of a frame.</summary>
    public static AutopilotTick Noise() => new("FD");

    public override void Run() => Fly(Engaged);

    public override void Check() => Require(_controller.Supervisor.IsArmed, "the drone was not engaged");

    public int Read(byte[] buffer, int offset, int count)
    {
        int lead = 0;
        if (_heartbeat != null)
        {
            Array.Copy(_heartbeat, 0, buffer, offset, lead = _heartbeat.Length);
            _heartbeat = null;
        }

        Array.Copy(_stream, 0, buffer, offset + lead, _length);
        return lead + _length;
    }

    public int Write(byte[] buffer, int offset, int count) => count;

    private void Fly(byte[] heartbeat)
    {
        _heartbeat = heartbeat;
        for (int i = 0; i < Repeats; i++)
        {
            _controller.Tick(Reasons.None);
        }
    }
}
