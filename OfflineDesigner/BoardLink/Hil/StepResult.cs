using RiskLqr.Compiler;
using RiskLqr.Firmware;
using RiskLqr.Formats;
using RiskLqr.Shared;
using RiskLqr.Simulation;

namespace RiskLqr.BoardLink;

/// <summary>The payload of a <see cref="Message.TestResult"/>.</summary>
internal sealed class StepResult
{
    private const int FirstDuty = 3;

    private readonly Gains _gains;
    private readonly int[] _words;

    /// <summary>What a <see cref="SimulatedAutopilot"/> adds; empty if there is none.</summary>
    private readonly int[] _autopilot;

    public StepResult(Gains gains, int[] words)
    {
        int firstOfRecord = FirstDuty + gains.Wiring.Channels.Length;
        int end = firstOfRecord + TickReport.WordCount(gains);
        if (words.Length != end + (gains.Wiring.Autopilot is null ? 0 : SimulatedAutopilot.ResultWords))
        {
            throw new BoardException(
                "The board's result has another size than this tool's. Use firmware and tool of one release.");
        }

        _gains = gains;
        _words = words;
        Duties = new ArraySegment<int>(words)[FirstDuty..firstOfRecord];
        Report = new TickReport(gains, new ArraySegment<int>(words)[firstOfRecord..end]);
        _autopilot = words[end..];
    }

    public int Step => _words[0];

    public int Tick => _words[1];

    public bool IsEnabled => (_words[2] & 1) != 0;

    public ArraySegment<int> Duties { get; }

    public TickReport Report { get; }

    public bool HasSentSetpoint => _autopilot is [not 0, ..];

    /// <summary>Whether nothing but the pilot's switch keeps the board from arming.</summary>
    public static bool IsReady(TickReport report) =>
        (report.Conditions & ~(Reasons.NotEngaged | Reasons.SwitchLeftOn)) == Reasons.None;

    /// <summary>What each word is, in order.</summary>
    public static IEnumerable<string> Names(GainsFile file) =>
    [
        "the step's number",
        "the tick's number",
        "the level of the enable and heartbeat pins",
        .. file.Gains.Wiring.Outputs.SelectMany((output, i) => Enumerable.Range(0, output.ChannelCount)
            .Select(pin => $"the duty of {file.Description.Outputs[i]} on GPIO {output.PinAt(pin)}")),
        "the supervisor's state and the saturation",
        "the set of conditions",
        "the last fault",
        .. file.Description.States.Select(state => $"the estimate of {state.Name}"),
        .. file.Description.Inputs.Select(input => $"the input {input.Name}"),
        .. file.Description.Sensors.Select(sensor => $"the reading of {sensor.Name}"),
        "whether the autopilot was sent a setpoint",
        "the autopilot's acceleration to the north",
        "the autopilot's acceleration to the east",
    ];

    /// <summary>Moves the robot on by one sample. It is held still while the board is not armed.</summary>
    public void Drive(SimulatedRobot robot)
    {
        if (Report.IsArmed)
        {
            for (int i = 1; i < _autopilot.Length; i++)
            {
                robot.Accelerations[i - 1] = _autopilot[i] * AutopilotSettings.Step;
            }

            robot.Step(Duties, Report.Inputs);
        }
        else
        {
            robot.Hold();
        }
    }

    /// <summary>Holds the tick against rules that do not depend on the PC's run of the same code being right.</summary>
    /// <returns>The rule that it breaks, or null.</returns>
    public string? BrokenRule()
    {
        if (Report.IsArmed)
        {
            Reasons faults = Report.Conditions & Reasons.Faults;
            return faults != Reasons.None ? $"At step {Step} the board is armed in spite of {BoardWords.List(faults)}."
                : !IsEnabled ? $"At step {Step} the board is armed, but its enable pin is low."
                : null;
        }

        bool isSafe = !IsEnabled
            && _autopilot is [] or [_, 0, 0]
            && Duties.SequenceEqual(_gains.Wiring.Channels.Select(channel => channel.SafeDuty))
            && Report.Inputs.SequenceEqual(_gains.IdleInputs);
        return isSafe ? null : $"At step {Step} the board is not armed, but its outputs are not at their safe values.";
    }
}
