using System;
using RiskLqr.Shared;

namespace RiskLqr.Firmware;

/// <summary>
/// The far end of the autopilot's UART in a test. It turns each step into the frames that PX4 would send, and reads
/// the board's frames, so that a test runs the codec too. Its pilot engages for a step that arms, and leaves the mode
/// for one that disarms.
/// </summary>
internal sealed class SimulatedAutopilot : ILinkPort
{
    /// <summary>What it adds to a result: whether the tick sent a setpoint, and the last one, north and east.</summary>
    public const int ResultWords = 3;

    private const int Quadrotor = 2;
    private const int PositionMode = 3;
    private const int PilotsPauseMicros = 600000;

    /// <summary>In mm. A board that steered to the local origin would be far beyond its limits.</summary>
    private const int Place = -123000;

    private readonly AutopilotBinding _binding;
    private readonly int _periodMicros;
    private readonly ByteQueue _toBoard = new(512);
    private readonly ByteQueue _fromBoard = new(512);
    private readonly MavlinkWriter _writer;
    private readonly MavlinkReader _reader;
    private readonly int[] _motion = new int[AutopilotBinding.MotionChannels];
    private long _micros;
    private long _engagesAtMicros = PilotsPauseMicros;
    private bool _wantsToEngage;
    private int _jump;
    private int _north;
    private int _east;

    public SimulatedAutopilot(Gains gains)
    {
        _binding = gains.Wiring.Autopilot!;
        _periodMicros = gains.PeriodMicros;
        _reader = new MavlinkReader(_fromBoard, 1);
        _writer = new MavlinkWriter(_toBoard, Mavlink.AutopilotComponent);
        if (_binding.SystemId != AutopilotBinding.AnySystem)
        {
            _writer.SystemId = _binding.SystemId;
        }
    }

    public void Load(TestEvents events, int[] readings)
    {
        _micros += _periodMicros;
        _wantsToEngage |= (events & TestEvents.Arm) != 0;
        if ((events & TestEvents.Disarm) != 0)
        {
            _wantsToEngage = false;
            _engagesAtMicros = _micros + PilotsPauseMicros;
        }

        if ((events & TestEvents.NoAutopilotHeartbeat) == 0)
        {
            int mode = _wantsToEngage && _micros > _engagesAtMicros ? AutopilotLink.Px4Offboard : PositionMode;
            _writer.Heartbeat(Quadrotor, AutopilotLink.Px4, AutopilotLink.ArmedFlag, mode << 16);
        }

        _jump += (events & TestEvents.PositionJump) != 0 ? 2 * _binding.MaxJump : 0;
        if ((events & TestEvents.Measured) != 0)
        {
            for (int i = 0; i < _motion.Length; i++)
            {
                int sensor = _binding.Sensors[i];
                _motion[i] = (sensor < 0 ? 0 : readings[sensor]) + (i < AutopilotBinding.Axes ? Place : 0);
            }

            _motion[0] += _jump;
            _writer.LocalPosition((int)(_micros / 1000), _motion);
        }

        _writer.Flush();
    }

    /// <summary>Writes its <see cref="ResultWords"/>, and returns the index behind them.</summary>
    public int WriteResult(int[] words, int at)
    {
        words[at] = 0;
        _reader.Receive();
        while (_reader.TryRead())
        {
            if (_reader.Message == Mavlink.PositionTarget)
            {
                words[at] = 1;
                _north = Mavlink.ToThousandths(BitConverter.ToInt32(_reader.Payload, 28));
                _east = Mavlink.ToThousandths(BitConverter.ToInt32(_reader.Payload, 32));
            }
        }

        words[at + 1] = _north;
        words[at + 2] = _east;
        return at + ResultWords;
    }

    public int Read(byte[] buffer, int offset, int count) => _toBoard.Read(buffer, offset, count);

    public int Write(byte[] buffer, int offset, int count) => _fromBoard.Write(buffer, offset, count);
}
