using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Design;
using RiskLqr.Design.Numerics;
using RiskLqr.Shared;
using static System.FormattableString;

namespace RiskLqr.Compiler;

/// <summary>
/// From a designed loop and a robot to a gains file, with the proof that its fixed point can be trusted.
/// </summary>
internal static class GainsCompiler
{
    /// <summary>An error bound above this share of an input's range proves too little to run on.</summary>
    private const double WorstRelativeError = 0.01;
    private const double LongestSettleSeconds = 3;
    private const int MaxSettleTicks = 3000;

    /// <exception cref="RobotException">The design cannot go onto the board.</exception>
    public static CompiledGains Compile(SteadyStateDesign design, Robot robot) =>
        Compile(ControlLoop.Of(design), robot);

    /// <exception cref="RobotException">The design cannot go onto the board.</exception>
    public static CompiledGains Compile(ControlLoop loop, Robot robot)
    {
        RobotCheck.Validate(loop, robot);
        int periodMicros = (int)Math.Round(loop.SampleTime * 1e6);
        (LoopSignals signals, SensorBinding[] sensors) = ChooseScales(loop, robot);
        Wiring wiring = WiringBuilder.Build(robot, sensors, periodMicros);

        var estimator = new EstimatorBuilder(loop, signals);
        HeldEstimatorBuilder? held =
            loop.Filter is null ? null : new HeldEstimatorBuilder(loop, signals, sensors, robot.States.Count);
        var law = new LawBuilder(loop, signals, robot.States.Count);
        MapRow[] setpoint = SetpointBuilder.Build(loop, signals, robot.States.Count);
        (Motion Motion, MotionNote Note)? moves = MotionBuilder.Build(loop, signals, robot, law.Rows);
        MapRow[] mixer = MixerBuilder.Build(robot, wiring, signals.Inputs);
        CountDirections.AddTo(sensors, loop, robot, signals);
        double settleSeconds = wiring.Autopilot is null ? LongestSettleSeconds : AutopilotBuilder.LongestSettleSeconds;
        int maxSettleTicks = Math.Min(WiringBuilder.Ticks(settleSeconds, loop.SampleTime), MaxSettleTicks);
        var gains = new Gains(estimator.Rows, law.Rows, setpoint, mixer, wiring)
        {
            RiskTerms = law.RiskTerms,
            MeanTerms = law.MeanTerms,
            SetpointBiases = law.SetpointBiases,
            IdleInputs = MixerBuilder.IdleInputs(robot, signals.Inputs),
            PeriodMicros = periodMicros,
            LinkTimeoutTicks = WiringBuilder.Ticks(robot.Safety.LinkTimeout, loop.SampleTime),
            SensorTimeoutTicks = WiringBuilder.Ticks(robot.Safety.SensorTimeout, loop.SampleTime),
            SettleTicks = new[] { estimator.Memory, held?.Memory ?? estimator.Memory }
                .Max(memory => EstimatorBuilder.SettleTicks(memory, signals.States, maxSettleTicks)),
            MaxOverruns = robot.Safety.MaxOverruns,
            Motion = moves?.Motion,
            HeldEstimator = held?.Rows,
            ArmingWindow = ArmingWindowBuilder.Build(robot.Safety, signals.States, loop.SampleTime),
            AddedStates = loop.AddedStates.Count == 0 ? null : new([.. loop.AddedStates.Select(x => (int)x.Kind)]),
        };

        double[] errorBounds = BoundErrors(loop, robot, signals, estimator, law);
        GainsFile file = WriteAndReadBack(gains, new Description(
            robot.Name,
            loop.Mu is double mu ? RoundUpShort(mu) : null,
            [.. signals.States.Select(signal => signal.Signal)],
            [.. signals.Inputs.Select(signal => signal.Signal)],
            [.. signals.Sensors.Select(signal => signal.Signal)],
            [.. robot.Outputs.Select(output => output.Name)],
            errorBounds)
        { Motion = moves?.Note });

        var proof = new FixedPointProof(
            errorBounds,
            [.. errorBounds.Select((bound, i) => bound / robot.Inputs[i].Limits.Width)],
            law.Reaches,
            Math.Log2(MapRow.SumLimit - OverflowCheck.RoomLeft(file.Gains)),
            RequireStable(LoopProof.RoundedLoop(loop, signals, file)));
        return new CompiledGains(file, proof, signals.C, [.. RobotCheck.Warnings(loop, robot, periodMicros)]);
    }

    private static (LoopSignals LoopSignals, SensorBinding[] Sensors) ChooseScales(ControlLoop loop, Robot robot)
    {
        int n = loop.A.RowCount;
        int m = robot.Inputs.Count;
        IEnumerable<Signal> delayed = Enumerable.Range(0, loop.FirstAddedState - robot.States.Count)
            .Select(j => robot.Inputs[j % m] with { Name = $"{robot.Inputs[j % m].Name}[k-{(j / m) + 1}]" });
        Robot whole = robot with { States = [.. robot.States, .. delayed, .. AddedSignals.For(loop, robot)] };

        Matrix<double> c = loop.Filter?.C ?? Matrix<double>.Build.DenseIdentity(robot.States.Count, n);
        IReadOnlyList<Sensor> sensors = robot.Sensors.Count > 0 ? robot.Sensors
            : loop.IsStateMeasured
                ? [.. robot.States.Select(x => new Sensor(x.Name, SensorKind.Link) { Unit = x.Unit })]
            : [.. Enumerable.Range(1, c.RowCount).Select(i => new Sensor($"y{i}", SensorKind.Link))];
        SensorBuilder[] built =
            [.. sensors.Select((sensor, i) => new SensorBuilder(whole, sensor, i, c.Row(i), loop.SampleTime))];

        var signals = new LoopSignals(
            [.. whole.States.Select(FixedSignal.For)],
            [.. robot.Inputs.Select(FixedSignal.For)],
            [.. built.Select(sensor => sensor.FixedSignal)],
            c,
            [.. sensors.Select(sensor => sensor.Scale is null)]);
        return (signals, [.. built.Select(sensor => sensor.Binding)]);
    }

    private static double[] BoundErrors(
        ControlLoop loop, Robot robot, LoopSignals signals, EstimatorBuilder estimator, LawBuilder law)
    {
        Vector<double> fromEstimate = LoopProof.InputErrorFromEstimate(loop.K, estimator.Memory, estimator.StepErrors)
            ?? throw new RobotException(
                RobotPart.Plant,
                "The filter forgets too slowly for its rounding to be bounded. Lower the sensor noise, or let the "
                + "disturbance reach every state.")
            { IsMalformed = false };

        return [.. law.Errors.Select((own, i) =>
        {
            double bound = RoundUpShort(own + fromEstimate[i]);
            double share = bound / robot.Inputs[i].Limits.Width;
            return share <= WorstRelativeError ? bound : throw law.TooFarBeyondLimit(
                i, signals.Inputs[i], Invariant($"and rounding could move it by {100 * share:G3} % of its range"));
        })];
    }

    private static GainsFile WriteAndReadBack(Gains gains, Description description)
    {
        byte[] bytes = Words.ToBytes(GainsWriter.Write(gains, description));
        return bytes.Length <= GainsFile.MaxBytes ? GainsFile.Open(bytes) : throw new RobotException(
            RobotPart.Plant,
            $"The gains file has {bytes.Length} bytes, and the board takes {GainsFile.MaxBytes}. Shorten the names.")
        { IsMalformed = false };
    }

    private static double RequireStable(Matrix<double> roundedLoop)
    {
        double radius = Spectrum.Radius(roundedLoop);
        return radius < 1 ? radius : throw new RobotException(
            RobotPart.StateLimits,
            Invariant($"With its gains rounded the loop is not stable: a pole has size {radius:G9}. A gain is too ")
            + "small beside its input's range. Narrow the input limits, widen the state limits, or weigh slow "
            + "states more.")
        { IsMalformed = false };
    }

    /// <summary>
    /// Keeps 24 bits, so that a design's last digits, which vary between processors, stay out of its file.
    /// </summary>
    private static double RoundUpShort(double value)
    {
        int exponent = value == 0 ? 0 : Math.ILogB(value) - 23;
        return Math.ScaleB(Math.Ceiling(Math.ScaleB(value, -exponent)), exponent);
    }
}
