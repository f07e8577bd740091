using RiskLqr.Compiler;
using RiskLqr.Shared;

namespace RiskLqr.BoardLink;

/// <summary>
/// Each scenario arms the board, causes a fault, and holds the supervisor's answer against the design's own timeouts.
/// It returns what it saw, or throws <see cref="CaseEnd"/>.
/// </summary>
internal static class FaultScenarios
{
    /// <summary>A longer timeout would take minutes to wait out in lockstep.</summary>
    private const int LongestTimeoutTicks = 20000;
    private const int HealthySteps = 5;

    public static string LinkLoss(Lockstep bench) => bench.Gains.Wiring.Autopilot is not null
        ? AutopilotScenarios.NeedsNoPc(bench)
        : TimeOut(bench, TestEvents.Measured, bench.Gains.LinkTimeoutTicks, Reasons.LinkLoss, "keep-alive");

    public static string SilentTracker(Lockstep bench) =>
        bench.Gains.Wiring.Sensors.Any(sensor => sensor.Kind == SensorKind.Link)
            ? TimeOut(bench, TestEvents.KeepAlive, bench.Gains.SensorTimeoutTicks, Reasons.StaleSensor, "measurement")
            : throw CaseEnd.Skip("No measurement comes over the link.");

    /// <summary>Freezes every reading, as a jammed robot or a frozen tracker would.</summary>
    public static string StuckSensor(Lockstep bench)
    {
        SensorBinding[] watched = [.. bench.Gains.Wiring.Sensors.Where(sensor => sensor.StuckTicks > 0)];
        if (watched.Length == 0)
        {
            throw CaseEnd.Skip("No sensor has a stuck_after.");
        }

        SkipIfTooLong(watched.Max(sensor => sensor.StuckTicks));
        Start(bench);
        int[] frozen = bench.Robot.Readings.ToArray();
        if (watched.Where(sensor => sensor.DrivenBy < 0).Min(sensor => (int?)sensor.StuckTicks) is not { } ticks)
        {
            return DriveJammed(bench, watched, frozen);
        }

        int steps = Provoke(ticks + 1, Reasons.StuckSensor, _ => bench.Step(readings: frozen))
            ?? throw NoStop($"{ticks + 1} frozen readings");
        return Latched(bench, $"Stopped after {Ticks(steps)} of frozen readings");
    }

    /// <summary>
    /// Carries the robot away with a force that no input can answer, a share of its limits in each step.
    /// </summary>
    public static string Gust(Lockstep bench, RobotModel model)
    {
        // An autopilot's position must move gently, or the check for jumps would stop the robot first.
        const int Overshoot = 4;
        int stepsToLimit = bench.Gains.Wiring.Autopilot is null ? 8 : 200;
        Start(bench);
        int held = bench.Gains.Wiring.Sensors.Max(sensor => sensor.Glitches);
        int most = (Overshoot * stepsToLimit) + held;
        double[] corner = VisibleCorner(model);
        int steps = Provoke(most, Reasons.StateLimit | Reasons.ImplausibleSensor, step =>
        {
            for (int i = 0; i < corner.Length; i++)
            {
                bench.Robot.Push(i, (corner[i] * step / stepsToLimit) - bench.Robot.State[i]);
            }

            return bench.Step();
        }) ?? throw NoStop($"the robot was carried to {Overshoot} times its limits");
        return Latched(bench, $"Stopped {Ticks(steps)} into a push that no input can answer");
    }

    public static string EmergencyStop(Lockstep bench) => StopAtOnce(bench, TestEvents.EmergencyStop);

    public static string EmergencyStopPin(Lockstep bench) => bench.Gains.Wiring.EmergencyStopPin != Wiring.NoPin
        ? StopAtOnce(bench, TestEvents.StopPressed)
        : throw CaseEnd.Skip("The design has no emergency_stop_pin.");

    /// <summary>
    /// The corner of the limits that the first sensor sees best. At another, the states may cancel in its reading.
    /// </summary>
    private static double[] VisibleCorner(RobotModel model)
    {
        double[] weights = model.Problem.Measurement?.C.Row(0).ToArray() ?? new double[model.Problem.Plant.States];
        double[] Corner(int side) => [.. weights.Select((weight, i) =>
        {
            Interval limits = model.File.StateLimits(i);
            return (weight == 0 ? limits.Max >= -limits.Min : weight * side > 0) ? limits.Max : limits.Min;
        })];

        return new[] { Corner(1), Corner(-1) }
            .MaxBy(corner => Math.Abs(corner.Select((value, i) => value * weights[i]).Sum()))!;
    }

    /// <summary>These sensors need only change while their motors are driven hard, as for a distant setpoint.</summary>
    private static string DriveJammed(Lockstep bench, SensorBinding[] watched, int[] frozen)
    {
        int[] hardTicks = new int[watched.Length];
        TickReport Jam(int _)
        {
            TickReport report = bench.Step(readings: frozen);
            for (int i = 0; i < watched.Length && report.IsArmed; i++)
            {
                hardTicks[i] += IsDrivenHard(bench, watched[i].DrivenBy) ? 1 : 0;
                if (hardTicks[i] > watched[i].StuckTicks + 1)
                {
                    throw NoStop($"{Ticks(hardTicks[i])} of driving a jammed robot hard");
                }
            }

            return report;
        }

        int patience = (2 * watched.Max(sensor => sensor.StuckTicks)) + HealthySteps;
        foreach (int[] setpoint in bench.Setpoints(share: 0.9))
        {
            bench.MoveTo(setpoint);
            if (Provoke(patience, Reasons.StuckSensor, Jam) is { } steps)
            {
                return Latched(bench, $"Stopped after {Ticks(steps)} of driving a jammed robot");
            }
        }

        throw CaseEnd.Skip("No setpoint drove a motor hard for long enough that its sensor had to move.");
    }

    /// <summary>
    /// Judged from the pins: beyond half of the output's range, which is well past the board's threshold.
    /// </summary>
    public static bool IsDrivenHard(Lockstep bench, int output)
    {
        OutputBinding[] outputs = bench.Gains.Wiring.Outputs;
        int channel = outputs.Take(output).Sum(each => each.ChannelCount);
        int drive = outputs[output].Kind is OutputKind.FastDecayBridge or OutputKind.SlowDecayBridge
            ? Math.Abs(bench.Duties[channel] - bench.Duties[channel + 1])
            : bench.Duties[channel];
        return drive - outputs[output].DeadBand > outputs[output].Max / 2;
    }

    private static string StopAtOnce(Lockstep bench, TestEvents stop)
    {
        Start(bench);
        _ = Provoke(1, Reasons.EmergencyStop, _ => bench.Step(Lockstep.Alive | stop)) ?? throw NoStop("the stop");
        return Latched(bench, "Stopped in the same tick");
    }

    private static string TimeOut(Lockstep bench, TestEvents stillSent, int timeout, Reasons fault, string missing)
    {
        SkipIfTooLong(timeout);
        Start(bench);
        int steps = Provoke(timeout + 1, fault, _ => bench.Step(stillSent))
            ?? throw NoStop($"{Ticks(timeout + 1)} without a {missing}");
        string seen = $"Stopped after {Ticks(steps)} without a {missing}";
        return steps >= timeout
            ? Latched(bench, seen)
            : throw CaseEnd.Failure($"{seen}, though the timeout is {Ticks(timeout)}.");
    }

    public static void SkipIfTooLong(int timeout)
    {
        if (timeout > LongestTimeoutTicks)
        {
            throw CaseEnd.Skip($"The timeout is longer than {LongestTimeoutTicks} ticks.");
        }
    }

    public static void Start(Lockstep bench)
    {
        TickReport report = bench.Arm();
        for (int i = 1; i < HealthySteps && report.IsArmed; i++)
        {
            report = bench.Step();
        }

        if (!report.IsArmed)
        {
            throw NotReached(report);
        }
    }

    /// <summary>
    /// Returns the step, from 1, in which the board stopped for the expected reason; null if it ran on.
    /// </summary>
    public static int? Provoke(int maxSteps, Reasons expected, Func<int, TickReport> step)
    {
        for (int i = 1; i <= maxSteps; i++)
        {
            TickReport report = step(i);
            if (!report.IsArmed)
            {
                return report.State != ArmState.Faulted ? throw CaseEnd.Failure("The board stopped without a fault.")
                    : (report.LastFault & expected) == 0 ? throw NotReached(report)
                    : i;
            }
        }

        return null;
    }

    /// <summary>With its cause gone, a fault must still refuse arming; and clearing it must not arm.</summary>
    public static string Latched(Lockstep bench, string seen)
    {
        Reasons fault = bench.Settle().LastFault;
        if (bench.Step(Lockstep.Alive | TestEvents.Arm).State != ArmState.Faulted)
        {
            throw CaseEnd.Failure("The fault did not latch.");
        }

        return bench.Step(Lockstep.Alive | TestEvents.ClearFault).State == ArmState.Disarmed
            ? $"{seen}: {BoardWords.List(fault)}."
            : throw CaseEnd.Failure("Clearing the fault did not leave the board disarmed.");
    }

    public static string Ticks(int count) => count == 1 ? "1 tick" : $"{count} ticks";

    public static CaseEnd NoStop(string cause) => CaseEnd.Failure($"The board is still armed after {cause}.");

    private static CaseEnd NotReached(TickReport report) =>
        CaseEnd.Skip($"Another fault stopped the robot first: {BoardWords.List(report.LastFault)}.");
}
