using System;
using RiskLqr.Shared;

namespace RiskLqr.Firmware;

/// <summary>
/// The conversation with one autopilot: what it last said of its mode and its motion, and what the board says to it.
/// The board has no words for arming the aircraft or for changing its mode.
/// </summary>
internal sealed class AutopilotLink
{
    public const int ArduPilot = 3;
    public const int Px4 = 12;
    public const int ArmedFlag = 128;
    public const int CopterGuided = 4;
    public const int Px4Offboard = 6;

    /// <summary>PX4 holds the height only if it is given one. This mask gives z and all three accelerations.</summary>
    public const int HeightAndAccelerations = 0x0C3B;

    /// <summary>Copter takes a vector whole or not at all, so it cannot be given a height with these.</summary>
    public const int Accelerations = 0x0C3F;

    private const int OnboardController = 18;
    private const int NotAnAutopilot = 8;
    private const int Critical = 5;
    private const int UsualSystem = 1;
    private const int SecondMicros = 1000000;
    private const int TurnMicros = 1200000;

    // For CorrectHeight, in seconds, mm and mm/s².
    private const int HeightLookAhead = 3;
    private const int HeightBand = 250;
    private const int MaxHeightCorrection = 1000;

    /// <summary>
    /// The MAV_TYPEs that can hover, a bit for each. On ArduPilot's planes and rovers, mode 4 is another mode.
    /// </summary>
    private const long Multicopters = (1L << 0) | (7L << 2) | (7L << 13) | (1L << 29) | (1L << 35) | (1L << 43);

    /// <summary>The newest position in mm and speed in mm/s: north, east and down.</summary>
    public readonly int[] Motion = new int[AutopilotBinding.MotionChannels];

    /// <summary>By its last heartbeat, the aircraft is armed and in offboard or guided mode.</summary>
    public bool IsEngaged;

    /// <summary>
    /// PX4 is in a mode that a failsafe chose. It remembers the pilot's mode, and goes back to offboard by itself if
    /// setpoints come again. Copter's failsafes change the mode for good.
    /// </summary>
    public bool IsInFailsafe;

    // What the last Listen heard.
    public bool HasHeartbeat;
    public bool HasPosition;

    /// <summary>The axis along which the position moved as the speed cannot explain, or -1.</summary>
    public int JumpedAxis;

    private readonly AutopilotBinding _binding;
    private readonly MavlinkReader _reader;
    private readonly MavlinkWriter _writer;
    private readonly int[] _incoming = new int[AutopilotBinding.MotionChannels];
    private readonly int _periodMicros;
    private readonly int _ticksPerSecond;
    private int _system = AutopilotBinding.AnySystem;
    private int _mask;
    private int _stamp;
    private long _micros;
    private int _firstHeard = AutopilotBinding.AnySystem;
    private long _turnEndsAtMicros;
    private int _ticksUntilHeartbeat;
    private int _ticksUntilRequest;
    private int _ticksWithPosition;

    public AutopilotLink(AutopilotBinding binding, int periodMicros, ILinkPort port)
    {
        _binding = binding;
        _periodMicros = periodMicros;
        _ticksPerSecond = SecondMicros / periodMicros;
        int longestFrameMicros = Mavlink.MaxFrameBytes * ((10 * SecondMicros / binding.BaudRate) + 1);
        _reader = new MavlinkReader(port, (longestFrameMicros / periodMicros) + 1);
        _writer = new MavlinkWriter(port, Mavlink.OnboardComputerComponent)
        {
            SystemId = binding.SystemId == AutopilotBinding.AnySystem ? UsualSystem : binding.SystemId,
        };

        // An old heartbeat could make a switch that was left on look as if it had been off.
        _reader.Discard();
    }

    /// <summary>Begins a tick by taking in all that has arrived.</summary>
    public void Listen()
    {
        MavlinkReader reader = _reader;
        _micros += _periodMicros;
        HasHeartbeat = HasPosition = false;
        JumpedAxis = -1;
        reader.Receive();
        while (reader.TryRead())
        {
            if (reader.ComponentId != Mavlink.AutopilotComponent || reader.SystemId == AutopilotBinding.AnySystem)
            {
                continue;
            }

            if (reader.Message == Mavlink.Heartbeat)
            {
                HearHeartbeat(reader.SystemId, reader.Payload);
            }
            else if (reader.Message == Mavlink.LocalPosition && reader.SystemId == _system)
            {
                HearPosition(reader.Payload);
            }
        }
    }

    /// <summary>Asks for accelerations in mm/s², at the height z in mm.</summary>
    public void Steer(int north, int east, int z) =>
        Command(north, east, _mask == Accelerations ? CorrectHeight(z) : 0, z);

    /// <summary>Asks for no acceleration at all.</summary>
    public void Level(int z) => Command(0, 0, 0, z);

    /// <summary>Ends a tick with at most one more frame, so that a tick's frames fit the UART's FIFO.</summary>
    public void KeepInTouch()
    {
        _ticksWithPosition += HasPosition ? 1 : 0;
        if (--_ticksUntilHeartbeat <= 0)
        {
            _ticksUntilHeartbeat = _ticksPerSecond;
            _writer.Heartbeat(OnboardController, NotAnAutopilot, 0, 0);
        }
        else if (--_ticksUntilRequest <= 0)
        {
            // The positions are the only answer that counts: an autopilot that restarts forgets what it has accepted.
            if (_system != AutopilotBinding.AnySystem && _ticksWithPosition * 4 < _ticksPerSecond * 3)
            {
                _writer.RequestInterval(Mavlink.LocalPosition, _binding.PositionMicros);
            }

            _ticksUntilRequest = _ticksPerSecond;
            _ticksWithPosition = 0;
        }

        _writer.Flush();
    }

    private void Command(int north, int east, int down, int z)
    {
        _writer.PositionTarget((int)(_micros / 1000), _mask, _mask == Accelerations ? 0 : z, north, east, down);
        _writer.Flush();
    }

    /// <summary>
    /// Copter's height loop keeps whatever vertical speed it measured at the first setpoint, and would sink or climb
    /// for ever. This is the acceleration that ends that. It is zero while the aircraft is headed for about z.
    /// </summary>
    private int CorrectHeight(int z)
    {
        long miss = Motion[2] - z + (HeightLookAhead * (long)Motion[5]);
        long down = (miss > HeightBand ? HeightBand - miss : miss < -HeightBand ? -HeightBand - miss : 0) / 2;
        return down > MaxHeightCorrection ? MaxHeightCorrection
            : down < -MaxHeightCorrection ? -MaxHeightCorrection
            : (int)down;
    }

    private void HearHeartbeat(int system, byte[] payload)
    {
        int type = payload[4];
        int autopilot = payload[5];
        if ((autopilot != Px4 && autopilot != ArduPilot) || (system != _system && !TryChoose(system)))
        {
            return;
        }

        bool isOffboard = autopilot == Px4
            ? payload[2] == Px4Offboard
            : BitConverter.ToInt32(payload, 0) == CopterGuided;
        IsEngaged = isOffboard && (payload[6] & ArmedFlag) != 0 && type < 64 && ((Multicopters >> type) & 1) != 0;
        IsInFailsafe = autopilot == Px4 && !isOffboard && payload[7] == Critical;
        HasHeartbeat = true;
        _mask = autopilot == Px4 ? HeightAndAccelerations : Accelerations;
    }

    /// <summary>
    /// Unless the gains name a system, it is the one with the number that both kinds have by default. An autopilot
    /// forwards other vehicles' frames, so another number is taken only if it has been alone for a turn.
    /// </summary>
    private bool TryChoose(int system)
    {
        if (_firstHeard == AutopilotBinding.AnySystem)
        {
            _firstHeard = system;
            _turnEndsAtMicros = _micros + TurnMicros;
        }
        else if (system != _firstHeard)
        {
            _turnEndsAtMicros = long.MaxValue;
        }

        bool isChosen = _binding.SystemId != AutopilotBinding.AnySystem
            ? system == _binding.SystemId
            : _system == AutopilotBinding.AnySystem && (system == UsualSystem || _micros > _turnEndsAtMicros);
        if (isChosen)
        {
            _writer.SystemId = _system = system;
            _ticksUntilRequest = _ticksWithPosition = 0;
        }

        return isChosen;
    }

    private void HearPosition(byte[] payload)
    {
        int[] now = _incoming, last = Motion;
        for (int i = 0; i < AutopilotBinding.MotionChannels; i++)
        {
            if ((now[i] = Mavlink.ToThousandths(BitConverter.ToInt32(payload, 4 + (4 * i)))) == Mavlink.NotANumber)
            {
                return;
            }
        }

        int stamp = BitConverter.ToInt32(payload, 0);
        long elapsed = stamp - _stamp;
        if (elapsed == 0 && now[0] == last[0] && now[1] == last[1])
        {
            // The same estimate again is no news.
            return;
        }

        elapsed = elapsed < 0 ? 0 : elapsed > 1000 ? 1000 : elapsed;
        for (int i = 0; i < AutopilotBinding.Axes; i++)
        {
            // jump = Δp − Δt (v₀ + v₁) / 2
            int speeds = now[i + AutopilotBinding.Axes] + last[i + AutopilotBinding.Axes];
            long jump = now[i] - last[i] - (elapsed * speeds / 2000);
            if (jump > _binding.MaxJump || -jump > _binding.MaxJump)
            {
                JumpedAxis = i;
            }
        }

        Array.Copy(now, last, AutopilotBinding.MotionChannels);
        _stamp = stamp;
        HasPosition = true;
    }
}
