using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Compiler;
using RiskLqr.Messages;
using RiskLqr.Shared;

namespace RiskLqr.BoardLink;

/// <summary>The cases for I2C devices and for speeds from counts. A design without such sensors has none.</summary>
internal static class SensorScenarios
{
    public static IEnumerable<(string Name, Func<Lockstep, string> Run)> For(RobotModel model)
    {
        I2cBinding[] devices = model.File.Gains.Wiring.I2cDevices;
        if (model.Robot.Sensors.Any(sensor => sensor.IsSpeed || sensor.IsCountTakenForSpeed))
        {
            yield return ("steady speed", bench => SteadySpeed(bench, model));
        }

        if (devices.Any(device => device.Identities.Length > 0))
        {
            yield return ("wrong I2C device", WrongIdentity);
        }

        if (devices.Length > 0)
        {
            int ticks = devices.Min(device => device.Glitches) + 1;
            yield return (
                "failed I2C transfer", bench => Trip(bench, TestEvents.I2cSilent, ticks, Reasons.TransferFailed));
        }

        if (devices.Any(device => device.FrozenTicks > 0))
        {
            yield return ("sleeping I2C device", bench => Trip(bench, TestEvents.I2cAsleep, 1, Reasons.SensorAsleep));
        }
    }

    private static string WrongIdentity(Lockstep bench)
    {
        const TestEvents Stranger = Lockstep.Alive | TestEvents.I2cStranger;
        for (int tick = 0; tick <= bench.Gains.SettleTicks + Conditioning.StartTicks(bench.Gains); tick++)
        {
            bench.Step(Stranger);
        }

        TickReport report = bench.Step(Stranger | TestEvents.Arm);
        return report.IsArmed ? throw CaseEnd.Failure("The board armed with a device that it does not know.")
            : report.Conditions.HasFlag(Reasons.WrongIdentity)
                ? $"Refused to arm: {BoardWords.List(Reasons.WrongIdentity)}."
            : throw CaseEnd.Failure($"The board refused to arm, but only for {BoardWords.List(report.Conditions)}.");
    }

    /// <summary>Latching is checked with the cause gone, so the board must also have restarted the device.</summary>
    private static string Trip(Lockstep bench, TestEvents trouble, int ticks, Reasons expected)
    {
        FaultScenarios.Start(bench);
        int steps = FaultScenarios.Provoke(ticks, expected, _ => bench.Step(Lockstep.Alive | trouble))
            ?? throw CaseEnd.Failure($"The board is still armed after {ticks} such bursts.");
        return FaultScenarios.Latched(bench, steps == 1 ? "Stopped in the same tick" : $"Stopped after {steps} ticks");
    }

    /// <summary>
    /// Turns each shaft by hand at a steady speed, with the board disarmed, and compares the mean reading with that
    /// speed. A loop that feeds back a count in the place of a speed can well be stable, so closing it proves nothing.
    /// </summary>
    private static string SteadySpeed(Lockstep bench, RobotModel model)
    {
        const double Tolerance = 0.1;
        bench.Settle();
        for (int i = 0; i < model.Robot.Sensors.Count; i++)
        {
            Sensor sensor = model.Robot.Sensors[i];
            if (!sensor.IsSpeed && !sensor.IsCountTakenForSpeed)
            {
                continue;
            }

            (double speed, double mean, double last, double error) = Turn(bench, model, i);
            if (Math.Abs(mean - speed) > (Tolerance * Math.Abs(speed)) + error)
            {
                throw CaseEnd.Failure(
                    $"At a steady {Format.Number(speed)}, the reading of {sensor.Name} went to {Format.Number(last)}. "
                    + "An encoder counts a position. To have its speed, add measures = \"speed\" to that sensor.");
            }
        }

        return "Each count gave the speed at which its shaft was turned.";
    }

    /// <returns>The true speed, the worse of two mean readings, the last one, and the noise in that mean.</returns>
    private static (double Speed, double Mean, double Last, double Error) Turn(
        Lockstep bench, RobotModel model, int sensor)
    {
        const int Ticks = 50;
        const double ShareOfLimit = 0.25, Deviations = 6;
        int states = model.Problem.Plant.States;
        Vector<double> row = model.Problem.Measurement?.C.Row(sensor)
            ?? Vector<double>.Build.Dense(states, i => i == sensor ? 1 : 0);
        int turned = row.AbsoluteMaximumIndex();
        Interval limits = model.File.StateLimits(turned);
        double[] state = new double[states];
        state[turned] = ShareOfLimit * (limits.Max >= -limits.Min ? limits.Max : limits.Min);

        Scale scale = model.File.Description.Sensors[sensor].Scale;
        bench.Robot.HoldAt(state, isTurning: true);
        double Next() => scale.ToValue(bench.Step().Readings[sensor]);

        // The shaft began to turn within the first sample. A count that passes through the speed on its way up is
        // told from it by comparing the two halves.
        Next();
        double[] readings = [.. Enumerable.Range(0, 2 * Ticks).Select(_ => Next())];
        double speed = row[turned] * state[turned];
        double mean = readings.Chunk(Ticks).Select(half => half.Average()).MaxBy(half => Math.Abs(half - speed));
        double error = (Deviations * Math.Sqrt((model.Robot.Sensors[sensor].Noise ?? 0) / Ticks))
            + (Math.Abs(scale.Step) / Ticks);
        return (speed, mean, readings[^1], error);
    }
}
