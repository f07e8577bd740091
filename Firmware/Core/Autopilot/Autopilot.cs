using System;
using RiskLqr.Shared;

namespace RiskLqr.Firmware;

/// <summary>
/// An autopilot as the controller's sensors, arm switch and outputs.
/// Both kinds keep their last command until it times out, and take over only after that. So the board hands back by
/// asking for zero acceleration and then falling silent, and it stays silent until the pilot has left the mode.
/// </summary>
internal sealed class Autopilot
{
    private const int HeartbeatTimeoutMicros = 3500000;

    /// <summary>A hand-back sends this many zeros, in case the line loses some.</summary>
    private const int LevellingFrames = 3;

    /// <summary>The sensor that the latest finding was about, or -1.</summary>
    public int Culprit = -1;

    /// <summary>Whether <see cref="IsEngaged"/> is news. Silence must not pass for a switch that is off.</summary>
    public bool IsHeard;

    /// <summary>The arm switch. A failsafe hides where the pilot's switch is, so it does not pass for off.</summary>
    public bool IsEngaged;

    private readonly AutopilotBinding _binding;
    private readonly AutopilotLink _link;
    private readonly int _heartbeatTimeoutTicks;
    private readonly int _positionTimeoutTicks;

    /// <summary>Follows the aircraft until the board is armed. Its speeds stay zero.</summary>
    private readonly int[] _origin = new int[AutopilotBinding.MotionChannels];
    private int _ticksUntilSilent;
    private int _ticksUntilStale;
    private int _zerosLeft = LevellingFrames;
    private bool _hasHeight;
    private bool _isSteering;

    public Autopilot(Gains gains, ILinkPort port)
    {
        _binding = gains.Wiring.Autopilot!;
        _link = new AutopilotLink(_binding, gains.PeriodMicros, port);
        _heartbeatTimeoutTicks = HeartbeatTimeoutMicros / gains.PeriodMicros;
        _positionTimeoutTicks = gains.SensorTimeoutTicks;
    }

    /// <summary>Writes its sensors' readings, measured from the origin, and returns what is wrong.</summary>
    public Reasons Read(int[] readings, bool isArmed)
    {
        AutopilotLink link = _link;
        link.Listen();
        Skip(1);
        Reasons found = Reasons.None;
        Culprit = -1;
        if (link.HasHeartbeat)
        {
            _ticksUntilSilent = _heartbeatTimeoutTicks;
        }

        if (link.HasPosition)
        {
            _ticksUntilStale = _positionTimeoutTicks + 1;
            _hasHeight = true;
        }

        if (isArmed && link.JumpedAxis >= 0)
        {
            found = Reasons.ImplausibleSensor | Reasons.PositionJump;
            Culprit = _binding.Sensors[link.JumpedAxis];
        }

        // After a jump the old height is another place, and the hand-back must not send the aircraft there.
        if (!isArmed || found != Reasons.None)
        {
            Array.Copy(link.Motion, _origin, AutopilotBinding.Axes);
        }

        int[] sensors = _binding.Sensors, motion = link.Motion, origin = _origin;
        for (int i = 0; i < AutopilotBinding.MotionChannels; i++)
        {
            if (sensors[i] >= 0)
            {
                readings[sensors[i]] = motion[i] - origin[i];
            }
        }

        IsEngaged = link.IsEngaged || link.IsInFailsafe;
        IsHeard = _ticksUntilSilent != 0;
        return !IsHeard ? found | Reasons.StaleSensor | Reasons.AutopilotSilent
            : _ticksUntilStale == 0 ? found | Reasons.StaleSensor | Reasons.NoPosition
            : link.IsInFailsafe ? found | Reasons.StaleSensor | Reasons.AutopilotFailsafe
            : found;
    }

    /// <summary>Lets the timeouts run on.</summary>
    public void Skip(int ticks)
    {
        _ticksUntilSilent = _ticksUntilSilent > ticks ? _ticksUntilSilent - ticks : 0;
        _ticksUntilStale = _ticksUntilStale > ticks ? _ticksUntilStale - ticks : 0;
    }

    /// <summary>Sends the commands. Only the gate calls this, and only while it is open.</summary>
    public void Steer(int[] commands)
    {
        _isSteering = true;
        _zerosLeft = LevellingFrames;
        _link.Steer(commands[_binding.NorthOutput], commands[_binding.EastOutput], _origin[2]);
        _link.KeepInTouch();
    }

    /// <summary>What a tick sends while the gate is closed.</summary>
    public void StandBy()
    {
        // PX4 enters offboard mode only if setpoints already come. Without a position they do not, so it refuses.
        if (!IsEngaged && IsHeard && _ticksUntilStale != 0)
        {
            _zerosLeft = LevellingFrames;
            SendZero();
        }
        else if (_zerosLeft != 0 && _hasHeight && !_link.IsInFailsafe)
        {
            _zerosLeft--;
            SendZero();
        }

        _link.KeepInTouch();
    }

    /// <summary>Takes back the last command at once, as no further tick may come.</summary>
    public void Level()
    {
        if (_isSteering)
        {
            SendZero();
        }
    }

    private void SendZero()
    {
        _link.Level(_origin[2]);
        _isSteering = false;
    }
}
