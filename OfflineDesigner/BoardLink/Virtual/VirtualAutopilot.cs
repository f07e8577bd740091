using RiskLqr.Firmware;
using RiskLqr.Shared;

namespace RiskLqr.BoardLink;

internal enum AutopilotKind
{
    Px4,
    Copter,
}

/// <summary>
/// The far end of the autopilot's UART, with the habits of PX4 or of ArduPilot's Copter at their default timeouts. It
/// tells its mode once a second, sends few positions until it is asked, and keeps its last command until that times
/// out. Its own numbers for modes and masks are spelled out, so that a wrong one in the firmware shows.
/// </summary>
internal sealed class VirtualAutopilot(AutopilotKind kind, double sampleTime, int system = 1) : ILinkPort
{
    private const double CopterJerk = 5;
    private const int PositionBits = 0x007, VelocityBits = 0x038, AccelerationBits = 0x1C0;

    private readonly ByteQueue _toBoard = new(MavlinkReader.BufferBytes);
    private readonly ByteQueue _fromBoard = new(512);
    private readonly OtherTraffic _traffic = new(system);
    private readonly double[] _command = new double[3];
    private MavlinkWriter? _writer;
    private MavlinkReader? _reader;
    private long _ticks;
    private double _nextHeartbeat;
    private double _nextPosition;
    private double _positionInterval = 1;
    private double _streamBegan;
    private double _lastSetpoint = double.NegativeInfinity;

    /// <summary>The pilot has chosen offboard or guided mode. The aircraft is always armed.</summary>
    public bool IsEngaged { get; private set; }

    /// <summary>Without setpoints PX4 shows another mode, until they come again. Copter only brakes.</summary>
    public bool IsInFailsafe => kind == AutopilotKind.Px4 && IsEngaged && !IsFollowing;

    /// <summary>Whether it follows the board. If not, the autopilot or the pilot holds the aircraft.</summary>
    public bool IsFollowing => IsEngaged && Now - _lastSetpoint <= Timeout;

    /// <summary>What it asks of its attitude loop for the board, north, east and down in m/s².</summary>
    public double[] Acceleration { get; } = new double[3];

    /// <summary>The z in metres that PX4 was last given, if any.</summary>
    public double? Height { get; private set; }

    public bool SendsHeartbeats { get; set; } = true;

    public bool SendsPositions { get; set; } = true;

    public bool SendsOtherTraffic { get; set; } = true;

    private double Now => _ticks * sampleTime;

    /// <summary>COM_OF_LOSS_T or GUID_TIMEOUT.</summary>
    private double Timeout => kind == AutopilotKind.Px4 ? 1 : 3;

    /// <summary>The pilot's switch. PX4 refuses it until setpoints have come for a second.</summary>
    public bool TryEngage()
    {
        IsEngaged |= kind == AutopilotKind.Copter || (Now - _lastSetpoint < 0.5 && Now - _streamBegan >= 1);
        return IsEngaged;
    }

    public void Disengage() => IsEngaged = false;

    /// <summary>Lets a sample pass, and sends what is due.</summary>
    /// <param name="motion">Its estimate: x, y and z in mm, then their rates in mm/s.</param>
    public void Talk(int[] motion)
    {
        _ticks++;
        _writer ??= new MavlinkWriter(_toBoard, componentId: 1) { SystemId = system };
        _traffic.FinishFrame(_toBoard);
        if (SendsHeartbeats && IsDue(ref _nextHeartbeat, 1))
        {
            // Copter sets the guided flag, 8, in every mode that uses its position controller.
            (int autopilot, int baseMode, int customMode) = kind == AutopilotKind.Px4
                ? (12, 0x81, (IsFollowing ? 6 : 3) << 16)
                : (3, 0xD9, IsEngaged ? 4 : 5);
            _writer.Heartbeat(type: 2, autopilot, baseMode, customMode, status: IsInFailsafe ? 5 : 4);
        }

        if (SendsPositions && IsDue(ref _nextPosition, _positionInterval))
        {
            _writer.LocalPosition((int)Math.Round(Now * 1000), motion);
        }

        _writer.Flush();
        _traffic.Send(_toBoard, SendsOtherTraffic ? sampleTime : 0, IsEngaged);
    }

    /// <summary>Takes the board's frames, and updates <see cref="Acceleration"/>.</summary>
    public void Listen()
    {
        _reader ??= new MavlinkReader(_fromBoard, patience: 1);
        _reader.Receive();
        while (_reader.TryRead())
        {
            byte[] payload = _reader.Payload;
            if (_reader.Message == 84 && (payload[50], payload[51], payload[52]) == (system, 1, 1))
            {
                TakeSetpoint(payload);
            }
            else if (_reader.Message == 76 && (payload[30], payload[31]) == (system, 1)
                && BitConverter.ToUInt16(payload, 28) == 511 && BitConverter.ToSingle(payload, 0) == 32)
            {
                (_positionInterval, _nextPosition) = (BitConverter.ToSingle(payload, 4) / 1e6, Now);
            }
        }

        double step = kind == AutopilotKind.Copter ? CopterJerk * sampleTime : double.MaxValue;
        for (int i = 0; i < Acceleration.Length; i++)
        {
            double change = Math.Clamp(_command[i] - Acceleration[i], -step, step);
            Acceleration[i] = IsFollowing ? Acceleration[i] + change : 0;
        }
    }

    public int Read(byte[] buffer, int offset, int count) => _toBoard.Read(buffer, offset, count);

    public int Write(byte[] buffer, int offset, int count) => _fromBoard.Write(buffer, offset, count);

    private void TakeSetpoint(byte[] payload)
    {
        int mask = BitConverter.ToUInt16(payload, 48);

        // PX4 decides for each axis. Copter drops a vector if any of its bits is set, and ignores other modes.
        bool isAcceleration = kind == AutopilotKind.Px4
            ? (mask & 0x2DB) == 0x01B
            : IsEngaged && (mask & PositionBits) != 0 && (mask & VelocityBits) != 0 && (mask & AccelerationBits) == 0;
        if (isAcceleration)
        {
            _streamBegan = Now - _lastSetpoint < 0.5 ? _streamBegan : Now;
            _lastSetpoint = Now;
            for (int i = 0; i < _command.Length; i++)
            {
                _command[i] = BitConverter.ToSingle(payload, 28 + (4 * i));
            }

            Height = kind == AutopilotKind.Px4 && (mask & 4) == 0 ? BitConverter.ToSingle(payload, 12) : null;
        }
    }

    private bool IsDue(ref double next, double interval)
    {
        bool isDue = Now >= next - 1e-9;
        next = isDue ? Now + interval : next;
        return isDue;
    }
}
