using System;
using RiskLqr.Shared;

namespace RiskLqr.Firmware;

/// <summary>
/// A whole controller, with a supervisor of its own, on simulated pins. A hardware-in-the-loop test runs one on the
/// board and one on the PC.
/// </summary>
internal sealed class TestBench
{
    /// <summary>The words of a step before its readings: its number and its events.</summary>
    public const int StepHeaderWords = 2;

    public readonly Controller Controller;
    public readonly SimulatedPins Pins;

    /// <summary>The number of the newest step that was loaded.</summary>
    public int Step;

    private readonly int[] _linkReadings;
    private readonly SimulatedAutopilot? _autopilot;

    public TestBench(Gains gains)
    {
        _autopilot = gains.Wiring.Autopilot == null ? null : new SimulatedAutopilot(gains);
        Pins = new SimulatedPins(gains.Wiring) { AutopilotPort = _autopilot };
        Controller = new Controller(gains, new Supervisor(), Pins);
        _linkReadings = new int[Controller.LinkSensorCount];
    }

    /// <summary>Takes the payload of a <see cref="Message.TestStep"/>, for the next tick to act on.</summary>
    public void Load(int[] words, int at)
    {
        Step = words[at];
        var events = (TestEvents)words[at + 1];
        Array.Copy(words, at + StepHeaderWords, Pins.Readings, 0, Pins.Readings.Length);
        Pins.SwitchOn = (events & TestEvents.SwitchOn) != 0;
        Pins.StopPressed = (events & TestEvents.StopPressed) != 0;
        Pins.Devices.Trouble = events;
        _autopilot?.Load(events, Pins.Readings);
        if ((events & TestEvents.Measured) != 0)
        {
            MeasureOverLink();
        }

        if ((events & TestEvents.KeepAlive) != 0)
        {
            Controller.KeepAlive();
        }

        RaiseIf(events & TestEvents.ClearFault, SupervisorEvent.ClearFault);
        RaiseIf(events & TestEvents.Arm, SupervisorEvent.Arm);
        RaiseIf(events & TestEvents.Disarm, SupervisorEvent.Disarm);
        RaiseIf(events & TestEvents.EmergencyStop, SupervisorEvent.EmergencyStop);
    }

    /// <summary>Writes the payload of a <see cref="Message.TestResult"/>, and returns the index behind it.</summary>
    public int WriteResult(int tick, int[] words, int at)
    {
        words[at++] = Step;
        words[at++] = tick;
        words[at++] = (Pins.Enable ? 1 : 0) | (Pins.HeartbeatLevel ? 2 : 0);
        Array.Copy(Pins.Duties, 0, words, at, Pins.Duties.Length);
        at = Controller.WriteRecord(words, at + Pins.Duties.Length);
        return _autopilot == null ? at : _autopilot.WriteResult(words, at);
    }

    private void MeasureOverLink()
    {
        SensorBinding[] sensors = Controller.Gains.Wiring.Sensors;
        int next = 0;
        for (int i = 0; i < sensors.Length; i++)
        {
            if (sensors[i].Kind == SensorKind.Link)
            {
                _linkReadings[next++] = Pins.Readings[i];
            }
        }

        Controller.Measure(_linkReadings, 0);
    }

    private void RaiseIf(TestEvents asked, SupervisorEvent happened)
    {
        if (asked != TestEvents.None)
        {
            Controller.Raise(happened);
        }
    }
}
