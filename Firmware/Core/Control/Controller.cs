using System;
using RiskLqr.Shared;

namespace RiskLqr.Firmware;

/// <summary>
/// One set of gains on one set of pins. It knows no clock and counts time in ticks, so the same readings and commands
/// give the same outputs on the board and on a PC. Nothing here allocates after the constructor.
/// </summary>
internal sealed class Controller
{
    public readonly Gains Gains;
    public readonly Supervisor Supervisor;
    public readonly int LinkSensorCount;

    /// <summary>Null if every raw value is a reading as it stands.</summary>
    public readonly Sensing? Sensing;

    public readonly Excitation Excitation;

    private readonly IPins _pins;
    private readonly SignalChain _chain;
    private readonly SensorGuard _guard;
    private readonly Gate _gate;
    private readonly Autopilot? _autopilot;
    private readonly ArmSwitch? _switch;
    private readonly ArmingWatch? _arming;
    private readonly int[] _readings;
    private readonly bool _hasStopPin;

    /// <summary>Whether any reading comes from elsewhere than a pin, or needs conditioning.</summary>
    private readonly bool _hasOtherSensors;

    /// <summary>The sensor that this tick's finding is about, or -1 if the guard knows.</summary>
    private int _culprit = -1;
    private bool _isDriving;

    /// <summary>Whether the board has stopped since a tick last looked for what blocks arming.</summary>
    private bool _hasJustStopped;

    private Saturation _saturation;
    private int _ticksUntilLinkLoss;
    private int _ticksUntilStale;
    private int _ticksUntilSettled;

    public Controller(Gains gains, Supervisor supervisor, IPins pins)
    {
        Wiring wiring = gains.Wiring;
        Gains = gains;
        Supervisor = supervisor;
        _pins = pins;
        Sensing = SensingSection.IsNeeded(wiring) ? new Sensing(wiring, gains.PeriodMicros, pins.I2c) : null;
        _chain = new SignalChain(gains);
        Excitation = new Excitation(gains, supervisor, _chain);
        _guard = new SensorGuard(wiring, _chain);
        _autopilot = wiring.Autopilot == null ? null : new Autopilot(gains, ((IAutopilotPins)pins).AutopilotPort!);
        _gate = new Gate(wiring, supervisor, pins, _autopilot);
        _switch = wiring.ArmSwitchPin == Wiring.NoPin && _autopilot == null ? null : new ArmSwitch(gains.PeriodMicros);
        _arming = gains.ArmingWindow == null ? null : new ArmingWatch(gains.ArmingWindow, gains.PeriodMicros);
        _readings = new int[wiring.Sensors.Length];
        _hasStopPin = wiring.EmergencyStopPin != Wiring.NoPin;
        _ticksUntilSettled = gains.SettleTicks;
        foreach (SensorBinding sensor in wiring.Sensors)
        {
            LinkSensorCount += sensor.Kind == SensorKind.Link ? 1 : 0;
        }

        _hasOtherSensors = Sensing != null || _autopilot != null || LinkSensorCount != 0;
        supervisor.Observe(Reasons.Settling, -1);
    }

    /// <summary>Sense, estimate, supervise, control, mix, gate, drive.</summary>
    /// <param name="timing">What the loop's clock holds against running.</param>
    public void Tick(Reasons timing)
    {
        Supervisor supervisor = Supervisor;
        SignalChain chain = _chain;
        bool wasArmed = supervisor.IsArmed;

        Reasons found = _pins.ReadSensors(_readings);
        if (_hasOtherSensors || found != Reasons.None)
        {
            found = ReadOtherSensors(found, wasArmed);
        }

        found |= _guard.Check(_readings, wasArmed);
        if (found != Reasons.None || _ticksUntilSettled != 0)
        {
            found |= Settle(found);
        }

        _saturation = Saturation.None;
        if (_isDriving ? chain.Estimator.Apply(chain.Signals, chain.Signals) : chain.EstimateHeld())
        {
            found |= Reasons.StateLimit;
            _saturation = Saturation.State;
        }

        if (_arming != null)
        {
            found |= _arming.Check(chain.Signals, wasArmed);
        }

        if (wasArmed && --_ticksUntilLinkLoss < 0)
        {
            found |= LoseHost();
        }

        if (_hasStopPin && _pins.IsEmergencyStopPressed())
        {
            found |= Reasons.EmergencyStop;
        }

        found |= timing;
        if ((found | supervisor.Conditions) != Reasons.None)
        {
            supervisor.Observe(found, _culprit < 0 ? _guard.Culprit : _culprit);
            _culprit = -1;
        }

        if (_switch != null)
        {
            bool isClosed = _autopilot == null ? _pins.IsArmSwitchOn() : _autopilot.IsEngaged;
            if (!supervisor.IsArmed || !_switch.IsSettled || isClosed != _switch.IsOn)
            {
                WatchSwitch(_switch, isClosed, found);
            }
        }

        _saturation |= chain.Control();
        if (Excitation.IsRunning)
        {
            _saturation |= Excitation.Apply();
        }

        _gate.Drive(chain.Commands);
        _isDriving = supervisor.IsArmed;
        if (_isDriving)
        {
            chain.SetApplied(chain.Inputs);
        }
        else
        {
            chain.SetApplied(Gains.IdleInputs);
            _hasJustStopped = wasArmed;
            if (wasArmed)
            {
                chain.Setpoint.Reset();
            }
        }

        _pins.ToggleHeartbeat();
    }

    /// <summary>Lets the timeouts run on through ticks that were missed.</summary>
    public void Skip(int ticks)
    {
        _ticksUntilLinkLoss = _ticksUntilLinkLoss > ticks ? _ticksUntilLinkLoss - ticks : 0;
        _ticksUntilStale = _ticksUntilStale > ticks ? _ticksUntilStale - ticks : 0;
        _autopilot?.Skip(ticks);
    }

    /// <summary>Passes on an event between ticks. A stop takes effect at once; arming, at the next tick.</summary>
    public void Raise(SupervisorEvent happened)
    {
        bool wasArmed = Supervisor.IsArmed;
        if (happened == SupervisorEvent.Arm && _hasJustStopped && (_arming != null || _autopilot != null))
        {
            // An armed tick does not look at the arming window, nor forbid the host to arm a board with an autopilot.
            Supervisor.Observe(Supervisor.Conditions | Reasons.Settling, Supervisor.FaultySensor);
        }

        Supervisor.Raise(happened);
        if (Supervisor.IsArmed && !wasArmed)
        {
            KeepAlive();
        }
        else if (!Supervisor.IsArmed && (wasArmed || happened == SupervisorEvent.Exception))
        {
            _chain.Setpoint.Reset();
            _chain.SetApplied(Gains.IdleInputs);
            _isDriving = false;
            _hasJustStopped = true;
            _gate.Close();
        }
    }

    public void KeepAlive() => _ticksUntilLinkLoss = Gains.LinkTimeoutTicks;

    /// <summary>Takes a reading for each link sensor, from <paramref name="at"/> on.</summary>
    public void Measure(int[] words, int at)
    {
        SensorBinding[] sensors = Gains.Wiring.Sensors;
        for (int i = 0; i < sensors.Length; i++)
        {
            if (sensors[i].Kind == SensorKind.Link)
            {
                _readings[i] = words[at++];
            }
        }

        _ticksUntilStale = Gains.SensorTimeoutTicks;
    }

    public Outcome MoveSetpoint(int[] words, int at) =>
        Supervisor.IsArmed ? _chain.Setpoint.MoveTo(words, at) : Outcome.NotArmed;

    public Outcome Drive(int[] words, int at)
    {
        if (Supervisor.State == ArmState.ArmedBySwitch)
        {
            KeepAlive();
        }

        return Supervisor.IsArmed ? _chain.Setpoint.Drive(words, at) : Outcome.NotArmed;
    }

    /// <summary>Writes the signals of a moving setpoint, if there is one, and returns the index behind them.</summary>
    public int WriteSetpoint(int[] words, int at)
    {
        int[]? signals = _chain.Setpoint.AxisSignals;
        if (signals == null)
        {
            return at;
        }

        Array.Copy(signals, 0, words, at, signals.Length);
        return at + signals.Length;
    }

    /// <summary>Writes the last tick's <see cref="TickRecord"/>, and returns the index behind it.</summary>
    public int WriteRecord(int[] words, int at)
    {
        words[at + TickRecord.State] = (int)Supervisor.State | ((int)_saturation << 8) | Excitation.Flags;
        words[at + TickRecord.Conditions] = (int)Supervisor.Conditions;
        words[at + TickRecord.LastFault] = (int)Supervisor.LastFault;
        at += TickRecord.Signals;
        Array.Copy(_chain.Signals, 0, words, at, _chain.FirstReading);
        at += _chain.FirstReading;
        Array.Copy(_readings, 0, words, at, _readings.Length);
        return at + _readings.Length;
    }

    /// <param name="found">What the pins' driver has reported.</param>
    private Reasons ReadOtherSensors(Reasons found, bool isArmed)
    {
        _culprit = found == Reasons.None ? -1 : _pins.FailedSensor;
        if (Sensing != null)
        {
            found |= Sensing.Read(_readings, isArmed);
            _culprit = _culprit < 0 ? Sensing.Culprit : _culprit;
        }

        if (_autopilot != null)
        {
            found |= _autopilot.Read(_readings, isArmed);
            _culprit = _culprit < 0 ? _autopilot.Culprit : _culprit;
        }

        if (LinkSensorCount != 0 && --_ticksUntilStale < 0)
        {
            _ticksUntilStale = 0;
            found |= Reasons.StaleSensor;
        }

        return found;
    }

    /// <summary>A board that its switch has armed needs no host, but must not drive on without one.</summary>
    private Reasons LoseHost()
    {
        if (Supervisor.State == ArmState.ArmedByHost)
        {
            return Reasons.LinkLoss;
        }

        _chain.Setpoint.EndDrive();
        _ticksUntilLinkLoss = int.MaxValue;
        return Reasons.None;
    }

    private Reasons Settle(Reasons sensorFaults)
    {
        _ticksUntilSettled = sensorFaults != Reasons.None ? Gains.SettleTicks : _ticksUntilSettled - 1;
        return _ticksUntilSettled != 0 ? Reasons.Settling : Reasons.None;
    }

    private void WatchSwitch(ArmSwitch armSwitch, bool isClosed, Reasons found)
    {
        // An autopilot's silence must not pass for a switch that is off.
        if ((_autopilot == null || _autopilot.IsHeard) && armSwitch.Sample(isClosed, Supervisor))
        {
            _arming?.BeginWait(Supervisor);
        }

        bool isWaiting = _arming != null && _arming.Wait(armSwitch.IsOn, Supervisor);
        if (!Supervisor.IsArmed)
        {
            // Observing again keeps a fault that is still there latched when the switch has just cleared it.
            Reasons bySwitch = armSwitch.IsOn && !isWaiting ? Reasons.SwitchLeftOn
                : _autopilot != null ? Reasons.NotEngaged
                : Reasons.None;
            Supervisor.Observe(found | bySwitch, Supervisor.FaultySensor);
        }
    }
}
