using RiskLqr.Shared;

namespace RiskLqr.BoardLink;

/// <summary>Breaks each wire of each encoder in turn, while the robot is sent from one setpoint to another.</summary>
internal static class EncoderScenarios
{
    /// <summary>A wrong count may well carry the estimate past a limit before the stuck timer runs out.</summary>
    private const Reasons Stops = Reasons.StuckSensor | Reasons.StateLimit | Reasons.ImplausibleSensor;

    /// <summary>In timeouts. The board must let a wheel brake before it can blame the encoder.</summary>
    private const int Patience = 4;
    private static readonly double[] SetpointShares = [0.1, 0.9];

    public static IEnumerable<(string Name, Func<Lockstep, string> Run)> For(RobotModel model, Version firmware) =>
        model.File.Gains.Wiring.Sensors.Any(sensor => sensor.Kind == SensorKind.Encoder)
            ? Enum.GetValues<EncoderWire>().Select(wire => (
                $"broken encoder wire {wire}",
                (Func<Lockstep, string>)(bench => BreakEach(bench, model, wire, firmware))))
            : [];

    private static string BreakEach(Lockstep bench, RobotModel model, EncoderWire wire, Version firmware)
    {
        SensorBinding[] sensors = bench.Gains.Wiring.Sensors;
        int[] watched = [.. Enumerable.Range(0, sensors.Length).Where(i =>
            sensors[i] is { Kind: SensorKind.Encoder, DrivenBy: >= 0 }
            && (wire == EncoderWire.A || sensors[i].Direction != 0))];
        if (watched.Length == 0)
        {
            throw CaseEnd.Skip("The board would not notice: give each motor's encoder a stuck_after and a driven_by.");
        }

        if (firmware < new Version(0, 2))
        {
            throw CaseEnd.Failure("This firmware does not notice it. A reflash is needed: run 'risklqr flash'.");
        }

        FaultScenarios.SkipIfTooLong(Patience * watched.Max(i => sensors[i].StuckTicks));
        return watched.Select(i => Break(bench, i, model.File.Description.Sensors[i].Name, wire))
            .MaxBy(stop => stop.Steps).Seen;
    }

    private static (int Steps, string Seen) Break(Lockstep bench, int index, string name, EncoderWire wire)
    {
        SensorBinding sensor = bench.Gains.Wiring.Sensors[index];
        int longest = Patience * sensor.StuckTicks;
        FaultScenarios.Start(bench);
        var encoder = new BrokenEncoder(wire, bench.Robot.Readings[index]);
        int steps = 0, blindTicks = 0;
        Reasons fault = Reasons.None;
        TickReport Step(int _)
        {
            int[] readings = bench.Robot.Readings.ToArray();
            int moved = encoder.Follow(readings[index]);
            readings[index] = encoder.Count;
            steps++;

            // Without B the count still has the right sign while the shaft turns forwards.
            bool isBlind = FaultScenarios.IsDrivenHard(bench, sensor.DrivenBy) && (wire == EncoderWire.A || moved < 0);
            blindTicks = isBlind ? blindTicks + 1 : 0;
            TickReport report = blindTicks <= longest
                ? bench.Step(readings: readings)
                : throw FaultScenarios.NoStop($"{FaultScenarios.Ticks(longest)} of driving hard without {name}");
            fault = report.LastFault;
            return report;
        }

        foreach (int[] setpoint in SetpointShares.SelectMany(bench.Setpoints))
        {
            bench.MoveTo(setpoint);
            if (FaultScenarios.Provoke(2 * longest, Stops, Step) is not null)
            {
                string how = fault.HasFlag(Reasons.StuckSensor) ? "" : ", though not by the wire check";
                string seen = $"Stopped at most {FaultScenarios.Ticks(steps)} after {name} broke{how}";
                return (steps, FaultScenarios.Latched(bench, seen));
            }
        }

        throw CaseEnd.Skip($"No setpoint drove the motor of {name} hard for long enough.");
    }
}
