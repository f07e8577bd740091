using RiskLqr.Compiler;
using RiskLqr.Formats;
using RiskLqr.Messages;
using RiskLqr.Shared;

namespace RiskLqr.BoardLink;

/// <summary>A board's states, reasons and refusals in words.</summary>
internal static class BoardWords
{
    private const int MaxWordsOfFirstRelease = 8192;

    /// <summary>The names stand in logs and in JSON, so they must not change.</summary>
    private static readonly (Reasons Reason, string Name, string Meaning)[] Known =
    [
        (Reasons.LinkLoss, "link-loss", "no keep-alive came from the PC within the link timeout"),
        (Reasons.StaleSensor, "stale-sensor", "a measurement did not come in time, by the link, I2C or MAVLink"),
        (Reasons.StuckSensor, "stuck-sensor", "a sensor stopped changing while it should have; check its wires"),
        (Reasons.ImplausibleSensor, "implausible-sensor", "a reading is out of its range or has jumped"),
        (Reasons.StateLimit, "state-limit", "the estimate of a state is beyond its [limits]"),
        (Reasons.Overruns, "overruns", "the loop missed too many deadlines; lengthen the sample time"),
        (Reasons.EmergencyStop, "emergency-stop", "the stop was sent or pressed, or its wire is broken"),
        (Reasons.Exception, "exception", "the firmware met an error"),
        (Reasons.FaultLatched, "fault-latched", $"remove the cause, then {Remedy.ClearFault}"),
        (Reasons.NoGains, "no-gains", "store some with 'risklqr upload GAINS'"),
        (Reasons.Settling, "settling", "the estimate needs more good readings in a row"),
        (Reasons.MeasuringTiming, "measuring-timing", "the board is still timing its ticks"),
        (Reasons.TooSlow, "too-slow", "the board cannot hold this rate; lengthen the sample time"),
        (Reasons.RestartNeeded, "restart-needed", "the gains use other pins; reset the board or upload them again"),
        (Reasons.HardwareFailed, "hardware-failed",
            "the pins could not be set up, the stored gains could not be read, or memory ran out; check the design's "
                + "chip, pins and size, and upload it again"),
        (Reasons.TestRunning, "test-running", "a hardware-in-the-loop test has not ended"),
        (Reasons.SwitchLeftOn, "switch-left-on", "turn the arm switch off first, or leave the autopilot's mode"),
        (Reasons.NotEngaged, "not-engaged", "arm the aircraft, and switch it to offboard or guided mode"),
        (Reasons.AutopilotSilent, "autopilot-silent",
            "no heartbeat comes from a PX4 or ArduPilot autopilot; check the wires, the baud rate, MAVLink 2 and, "
                + "among several aircraft, the design's system"),
        (Reasons.NoPosition, "no-position",
            "the autopilot sends no LOCAL_POSITION_NED, or too few; it needs a position fix"),
        (Reasons.PositionJump, "position-jump", "the autopilot's position moved further than its speed explains"),
        (Reasons.AutopilotFailsafe, "autopilot-failsafe",
            "a failsafe of PX4 has the aircraft; switch to another mode before offboard mode again"),
        (Reasons.FarFromSetpoint, "far-from-setpoint",
            "hold the robot as near to zero as the design's arm_within asks"),
        (Reasons.SensorStarting, "sensor-starting",
            "an I2C device is starting, or a gyro is measuring its offset; keep the robot still"),
        (Reasons.CountFlickers, "count-flickers",
            "a driven encoder only flickers between two counts, as it does when its first wire (A) is broken"),
        (Reasons.CountsBackwards, "counts-backwards",
            "an encoder counts against its motor: its second wire (B) is broken, its scale has the wrong sign, or "
                + "the wheel was dragged"),
        (Reasons.WrongIdentity, "wrong-identity",
            "the I2C device at that address is not the one in the design; check its device and address"),
        (Reasons.TransferFailed, "transfer-failed",
            "an I2C device did not answer; check its address, supply, wires and pull-ups"),
        (Reasons.SensorAsleep, "sensor-asleep",
            "an I2C device sends blank or frozen data, as after a dip in its supply; the board starts it again"),
        (Reasons.ReadingInvalid, "reading-invalid",
            "an I2C device marks its reading as invalid, as an AS5600 does without its magnet"),
    ];

    public static string Of(ArmState state) => state switch
    {
        ArmState.Disarmed => "disarmed",
        ArmState.ArmedByHost => "armed",
        ArmState.ArmedBySwitch => "armed-by-switch",
        ArmState.Faulted => "faulted",
        _ => $"state-{(int)state}",
    };

    public static string Of(ArmState state, Reasons lastFault) =>
        state == ArmState.Faulted ? $"{Of(state)} ({List(lastFault)})" : Of(state);

    public static IEnumerable<string> Names(Reasons reasons) => Split(reasons).Select(each => each.Name);

    public static string List(Reasons reasons) => string.Join(", ", Names(reasons));

    /// <summary>Each reason with its meaning or its way out.</summary>
    public static IEnumerable<string> Explain(Reasons reasons) =>
        Split(reasons).Select(each => $"{each.Name}: {each.Meaning}");

    /// <summary>The same, as indented lines that follow a sentence.</summary>
    public static string Lines(Reasons reasons) => string.Concat(Explain(reasons).Select(line => "\n  " + line));

    /// <summary>Why a request about <paramref name="gains"/> was refused.</summary>
    public static string Refusal(Reply reply, Gains gains, Chip chip) => reply.Outcome switch
    {
        Outcome.RefusedWhileArmed => "The board is armed. Disarm it first: end its run, or turn its arm switch off.",
        Outcome.NotArmed => "The board is not armed.",
        Outcome.StaleTicket => "The board was stopped or restarted in the meantime.",
        Outcome.Blocked => "The board is not ready:" + Lines((Reasons)reply.Detail),
        _ when NeedsNewerFirmware(reply, gains, chip) =>
            "Its firmware is older than this tool, and lacks something that the design uses. A reflash is needed: "
            + "run 'risklqr flash', then try again.",
        Outcome.BadGains => BoardRefusals.Explain((GainsProblem)reply.Detail),
        Outcome.BadWiring =>
            BoardRefusals.Explain((WiringProblem)(reply.Detail & 255), reply.Detail >> 8, chip, gains.PeriodMicros),
        Outcome.StorageFailed => "The board could not write its flash or ran out of memory, and keeps what it had. "
            + "Check its power supply. A large design needs a module with PSRAM.",
        Outcome.OtherGains or Outcome.OutOfOrder or Outcome.NoTestRunning =>
            "The board has lost track of the exchange, as it does after a reset or a long pause. Try again.",
        Outcome.SetpointBeyondLimits => "It lies beyond the limits of the states.",
        Outcome.SetpointNotAtRest => "The plant cannot rest there with inputs within their limits.",
        _ => $"The board does not understand the request ({reply.Outcome}). Use firmware and tool of one release.",
    };

    /// <summary>The tool runs the board's own checks, so a board that refuses what they pass is older.</summary>
    private static bool NeedsNewerFirmware(Reply reply, Gains gains, Chip chip) => reply.Outcome switch
    {
        Outcome.BadGains => (GainsProblem)reply.Detail is not (GainsProblem.WrongCrc or GainsProblem.WrongLength),
        Outcome.BadWiring => new WiringCheck(gains.Wiring, chip, gains.PeriodMicros).Problem == WiringProblem.None,
        Outcome.BadPayload => gains.File.Length > MaxWordsOfFirstRelease,
        _ => reply.Outcome == Outcome.UnknownMessage,
    };

    private static IEnumerable<(Reasons Reason, string Name, string Meaning)> Split(Reasons reasons) =>
        Enumerable.Range(0, 32)
            .Where(bit => (((int)reasons >> bit) & 1) != 0)
            .Select(bit => Known.FirstOrDefault(
                known => (int)known.Reason == 1 << bit,
                (Reason: (Reasons)(1 << bit), Name: $"reason-{bit}", Meaning: "unknown here; update the tool")));
}
