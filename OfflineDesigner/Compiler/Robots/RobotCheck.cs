using RiskLqr.Shared;
using static System.FormattableString;

namespace RiskLqr.Compiler;

/// <summary>What must hold before anything is rounded, and what is legal but worth a warning.</summary>
internal static class RobotCheck
{
    /// <summary>Keeps every scale, and every ratio of two, well within what a double holds.</summary>
    private const double WidestLimit = 1e100;

    private const string WhatAddsStates = "one for each channel with a memory, up to one for each sensor under "
        + "[integral], and one for each gyro and each speed from an encoder";

    public static void Validate(ControlLoop loop, Robot robot)
    {
        RequireRoom(loop.A.RowCount, robot.Inputs.Count, loop.AddedStates.Count);
        int measurements = loop.Filter?.C.RowCount ?? robot.States.Count;
        RequireAtMost(measurements, GainsFormat.MaxSensors, "sensors", RobotPart.Sensor);
        RequireAtMost(robot.Outputs.Count, GainsFormat.MaxOutputs, "outputs", RobotPart.Output);
        if (!(loop.SampleTime * 1e6 is >= 1 and <= GainsFormat.MaxPeriodMicros))
        {
            throw new RobotException(
                RobotPart.SampleTime,
                Invariant($"The board takes a sample time from 1 µs to 1000 s, not {loop.SampleTime} s."))
            { IsMalformed = false };
        }

        if (robot.Sensors.Count != 0 && robot.Sensors.Count != measurements)
        {
            string each = loop.IsStateMeasured ? "state, as there is no estimator" : "row of C";
            throw new RobotException(
                RobotPart.Sensor,
                $"There are {robot.Sensors.Count} sensors, but {measurements} are needed: one for each {each}.");
        }

        CheckLimits(robot.States, RobotPart.StateLimits);
        CheckLimits(robot.Inputs, RobotPart.InputLimits);
        if (!(robot.Safety is { LinkTimeout: > 0, SensorTimeout: > 0, MaxOverruns: >= 0 and <= GainsFormat.MaxTicks }))
        {
            throw new RobotException(
                RobotPart.Safety, $"Timeouts must be above zero, and overruns from 0 to {GainsFormat.MaxTicks}.");
        }
    }

    /// <param name="states">Delayed inputs and added states included.</param>
    public static void RequireRoom(int states, int inputs, int added = 0)
    {
        if (states > GainsFormat.MaxStates || inputs > GainsFormat.MaxInputs)
        {
            throw new RobotException(
                RobotPart.Plant,
                $"The board takes at most {GainsFormat.MaxStates} states, delayed inputs included, and "
                + $"{GainsFormat.MaxInputs} inputs; this design has {states} and {inputs}. "
                + (added > 0 ? $"Of those states, {added} were added: {WhatAddsStates}. " : "")
                + "Use fewer, or take [limits] out to design for the PC alone.")
            { IsMalformed = false };
        }
    }

    public static IEnumerable<string> Warnings(ControlLoop loop, Robot robot, int periodMicros)
    {
        if (Math.Abs((periodMicros / 1e6 / loop.SampleTime) - 1) > 1e-3)
        {
            yield return $"The board counts whole microseconds, and will sample every {periodMicros} µs.";
        }

        if (robot.Outputs.Any(output => output is not AutopilotOutput) && robot.Safety.HeartbeatPin is null)
        {
            yield return "There is no heartbeat pin. PWM outlives a hung program, and nothing would then stop the "
                + "motors.";
        }

        int keepsUp = WiringCheck.SlowestHertz(new Pinout(robot.Chip), periodMicros);
        if (robot.Outputs.OfType<PulseOutput>().MinBy(pulse => pulse.Hertz) is { } slowest && slowest.Hertz < keepsUp)
        {
            yield return $"At {slowest.Hertz} Hz, {slowest.Name} cannot take a new command in every tick, and one may "
                + $"wait up to {2000 / slowest.Hertz} ms for its pulse. If the loop cannot bear that, count it in "
                + $"the plant's delay, or use {keepsUp} Hz or more with a servo that accepts it.";
        }

        foreach (Output output in robot.Outputs.Where((_, i) => CanSilenceOthers(robot, i)))
        {
            yield return $"{output.Name} cannot go below its neutral. Whenever the law asks for that, all inputs are "
                + "scaled to zero, and the other outputs lose control too. Give its input one-sided limits, such as "
                + "[0, 12], or raise its neutral.";
        }

        for (int i = 0; i < robot.States.Count; i++)
        {
            if (!robot.States[i].Limits.Contains(0))
            {
                yield return $"The limits of {robot.States[i].Name} leave out zero, where the law steers it "
                    + "without a setpoint.";
            }
        }
    }

    /// <summary>The mixer scales all inputs until every output fits, and here only a factor of zero does.</summary>
    private static bool CanSilenceOthers(Robot robot, int output) =>
        robot.Inputs.Count > 1
        && robot.Outputs[output] is OneWayOutput { Neutral: 0 }
        && robot.Mixer!.Row(output).Zip(robot.Inputs)
            .Any(term => term.First * (term.First > 0 ? term.Second.Limits.Min : term.Second.Limits.Max) < 0);

    private static void RequireAtMost(int count, int most, string what, RobotPart part)
    {
        if (count > most)
        {
            throw new RobotException(
                part, $"The board takes at most {most} {what}, and this design has {count}. Use fewer.")
            {
                IsMalformed = false,
            };
        }
    }

    private static void CheckLimits(IReadOnlyList<Signal> signals, RobotPart part)
    {
        for (int i = 0; i < signals.Count; i++)
        {
            Interval limits = signals[i].Limits;
            if (!(limits.Width >= 1 / WidestLimit && limits.Magnitude <= WidestLimit))
            {
                throw new RobotException(
                    part,
                    Invariant($"The limits of {signals[i].Name} are {limits.Min} and {limits.Max}. The first must lie ")
                    + "at least 1e-100 below the second, and both within ±1e100.")
                { Index = i };
            }
        }
    }
}
