using RiskLqr.Compiler;
using RiskLqr.Firmware;
using RiskLqr.Shared;
using Call = RiskLqr.Cli.Tests.ExportedControllers.Call;

namespace RiskLqr.Cli.Tests;

/// <summary>The exported C, compiled with traps for undefined behaviour, against the firmware's own code.</summary>
public sealed class ExportedArithmeticTests(ExportedControllers exported) : IClassFixture<ExportedControllers>
{
    private const int ReadingLimit = 8, NotANumber = 16, NotAtRest = 32;

    [SkippableFact]
    public void All_the_headers_together_are_also_cpp() => CProgram.CheckAsCpp(exported.Source);

    [SkippableFact]
    public void Any_readings_and_setpoints_give_the_firmwares_counts()
    {
        var seen = new HashSet<(Call, int)>();
        Assert.All(exported.Files, file =>
        {
            (Call Call, int[] Words)[] calls = [.. WildCalls(file.Gains, new Random(1))];
            int[][] results = exported.Run(file, calls);

            Assert.Equal(OnFirmware(file.Gains, calls), results);
            seen.UnionWith(calls.Zip(results, (call, result) => (call.Call, result[0])));
        });

        Assert.Superset(
            new HashSet<(Call, int)>
            {
                (Call.Step, 0), (Call.Step, 2), (Call.Step, 4), (Call.Step, 15),
                (Call.SetSetpoint, 0), (Call.SetSetpoint, 1), (Call.SetSetpoint, NotAtRest),
                (Call.Drive, 0), (Call.Drive, 1),
            },
            seen);
    }

    [SkippableFact]
    public void Idling_and_stepping_follow_a_whole_board_that_is_armed_and_disarmed()
    {
        // With an autopilot only the pilot arms, and the readings come in its frames.
        int armedTicks = 0;
        Assert.All(exported.Examples.Where(file => file.Gains.Wiring.Autopilot is null), file =>
        {
            (Gains gains, var random) = (file.Gains, new Random(1));
            var pins = new SimulatedPins(gains.Wiring);
            var board = new Controller(gains, new Supervisor(), pins);
            int n = gains.Estimator.Length, m = gains.Law.Length, s = gains.Wiring.Sensors.Length;
            List<(Call Call, int[] Words)> calls = [];
            List<int[]> estimates = [];
            for (int tick = 0; tick < 400; tick++)
            {
                board.Raise(tick % 50 < 30 ? SupervisorEvent.Arm : SupervisorEvent.Disarm);
                board.KeepAlive();
                int[] raw = [.. pins.Readings.Select(_ => random.Next(-2, 3))], record = new int[100];
                raw.CopyTo(pins.Readings, 0);
                board.Measure(raw, 0);
                Call call = board.Supervisor.IsArmed ? Call.Step : Call.Idle;
                board.Tick(Reasons.None);
                board.WriteRecord(record, 0);
                calls.Add((call, record[(TickRecord.Signals + n + m)..][..s]));
                estimates.Add(record[TickRecord.Signals..][..n]);
            }

            Assert.Equal(estimates, exported.Run(file, calls).Select(result => result[(1 + m)..][..n]));
            armedTicks += calls.Count(each => each.Call == Call.Step);
        });

        Assert.InRange(armedTicks, 500, int.MaxValue);
    }

    [SkippableFact]
    public void Floats_give_the_same_inputs_in_the_design_files_units() => Assert.All(exported.Files, file =>
    {
        // A float holds 24 bits, so these are counts that it can tell apart.
        (Description names, var random) = (file.Description, new Random(2));
        int[][] readings = [.. Enumerable.Range(0, 20).Select(_ => file.Gains.Wiring.Sensors
            .Select(sensor => random.Next(Math.Max(sensor.Min, -1 << 20), Math.Min(sensor.Max, 1 << 20))).ToArray())];
        float[][] values = [.. readings.Select(row => row.Zip(names.Sensors, (count, sensor) =>
            (float)sensor.Scale.ToValue(count)).ToArray())];

        int[][] inUnits = exported.Run(file, values.Select(row => (Call.StepInUnits, Bits(row))));
        int[][] inCounts = exported.Run(file, values.Select(row =>
            (Call.Step, row.Zip(names.Sensors, (value, sensor) => sensor.Scale.ToCounts(value)).ToArray())));

        Assert.All(inUnits.Zip(inCounts), pair => Assert.All(names.Inputs.Index(), input => Assert.Equal(
            input.Item.Scale.ToValue(pair.Second[1 + input.Index]),
            BitConverter.Int32BitsToSingle(pair.First[1 + input.Index]),
            1e-6 * file.InputLimits(input.Index).Width)));
    });

    // The paper's law is −2.10007 x − 2.21278 vx, so a setpoint that drives at 2 m/s asks for 1 m more in each step.
    [SkippableFact]
    public void Setpoints_and_speeds_are_in_the_design_files_units()
    {
        GainsFile paper = exported.Examples.Single(file => file.Description.Name == "paper");
        (Call, int[]) step = (Call.StepInUnits, Bits([0, 0, 0, 0]));

        float[] ax = [.. exported
            .Run(paper, [step, (Call.SetSetpointInUnits, Bits([3, 0, 0, 0])), step,
                (Call.DriveInUnits, Bits([50, 0, 2, -1])), step, step, step])
            .Select(result => BitConverter.Int32BitsToSingle(result[1]))];

        Assert.Equal(3 * 2.10007, ax[2] - ax[0], 1e-4);
        Assert.Equal(2.10007, ax[6] - ax[5], 1e-4);
    }

    [SkippableFact]
    public void A_float_that_is_no_reading_is_flagged_and_NaN_drives_nothing() => Assert.All(exported.Files, file =>
    {
        int m = file.Gains.Law.Length, n = file.Gains.Estimator.Length;
        float[] values = [float.MaxValue, float.NegativeInfinity, float.NaN];
        Call[] kinds = [Call.StepInUnits, Call.IdleInUnits, Call.SetSetpointInUnits];

        int[][] results = exported.Run(
            file, kinds.SelectMany(kind => values.Select(value => (kind, Bits(Enumerable.Repeat(value, 24))))));

        Assert.All([0, 1, 3, 4], call => Assert.Equal(ReadingLimit, results[call][0] & (ReadingLimit | NotANumber)));
        Assert.All([2, 5, 8], call => Assert.Equal(NotANumber, results[call][0]));
        Assert.All([6, 7], call => Assert.Equal((int)Saturation.State, results[call][0]));
        Assert.Equal(results[1][(1 + m)..][..n], results[2][(1 + m)..][..n]);
        Assert.All(file.Description.Inputs.Index(), input => Assert.Equal(
            input.Item.Scale.ToValue(file.Gains.IdleInputs[input.Index]),
            BitConverter.Int32BitsToSingle(results[2][1 + input.Index]),
            1e-6 * file.InputLimits(input.Index).Width));
    });

    private static int[] Bits(IEnumerable<float> values) => [.. values.Select(BitConverter.SingleToInt32Bits)];

    // Stretches of readings from tiny to far out of range, with the ends of their ranges and of 32 bits among them.
    private static IEnumerable<(Call, int[])> WildCalls(Gains gains, Random random)
    {
        int Within(int min, int max, double size) => size > 1
            ? random.GetItems([min, max, min - 1, max + 1, int.MinValue, int.MaxValue, random.Next()], 1)[0]
            : (int)(size * double.Lerp(min, max, random.NextDouble()));

        for (int stretch = 0; stretch < 60; stretch++)
        {
            double size = Math.Pow(4, random.Next(-6, 2));
            int moved = random.Next(-1, gains.PlantStates);
            yield return (Call.SetSetpoint, [.. gains.Estimator[..gains.PlantStates]
                .Select((state, i) => i == moved || moved < 0 ? Within(state.Min, state.Max, size) : 0)]);
            if (gains.Motion is { Axes: var axes } && stretch % 2 == 0)
            {
                IEnumerable<MapRow> ranges = axes.Select(axis => gains.Estimator[axis.State]);
                yield return (Call.Drive,
                [
                    .. ranges.Select(range => Within(range.Min, range.Max, size)),
                    .. axes.Select(axis => random.Next(4) == 0 ? -1 : Within(0, axis.MaxSpeed, Math.Max(size, 1))),
                ]);
            }

            for (int tick = 0; tick < 10; tick++)
            {
                yield return (
                    tick > 6 && stretch % 3 == 0 ? Call.Idle : Call.Step,
                    [.. gains.Wiring.Sensors.Select(sensor => Within(sensor.Min, sensor.Max, size))]);
            }
        }
    }

    private static IEnumerable<int[]> OnFirmware(Gains gains, (Call Call, int[] Words)[] calls)
    {
        var chain = new SignalChain(gains);
        var mixer = AffineMap.For(gains.Mixer, 0);
        bool wasIdle = false;
        foreach ((Call call, int[] words) in calls)
        {
            int flags = call switch
            {
                Call.SetSetpoint => Flags(chain.Setpoint.MoveTo(words, 0)),
                Call.Drive => Flags(chain.Setpoint.Drive(InPairs(words), 0)),
                _ => Tick(call == Call.Idle, words),
            };
            int[] inputs = AffineMap.NewSignals(gains.Law.Length), commands = new int[gains.Mixer.Length];
            chain.Signals[chain.FirstInput..chain.FirstReading].CopyTo(inputs, 0);
            mixer.Apply(inputs, commands);
            yield return
            [
                flags, .. inputs[..gains.Law.Length], .. chain.Signals[..chain.FirstInput],
                .. commands.Zip(gains.Wiring.Outputs, (duty, output) => duty + (Math.Sign(duty) * output.DeadBand)),
            ];
        }

        static int[] InPairs(int[] words) => [.. words.Select((_, i) => words[(i / 2) + (i % 2 * words.Length / 2)])];

        static int Flags(Outcome outcome) => outcome switch
        {
            Outcome.Done => 0,
            Outcome.SetpointBeyondLimits => (int)Saturation.State,
            _ => NotAtRest,
        };

        int Tick(bool isIdle, int[] readings)
        {
            int[] plausible =
                [.. readings.Zip(gains.Wiring.Sensors, (y, sensor) => Math.Clamp(y, sensor.Min, sensor.Max))];
            plausible.CopyTo(chain.Signals, chain.FirstReading);
            if (isIdle)
            {
                chain.Setpoint.Reset();
                chain.SetApplied(gains.IdleInputs);
            }

            Saturation found = (isIdle || wasIdle ? chain.EstimateHeld() : chain.Estimate()) ? Saturation.State : 0;
            if (!isIdle)
            {
                found |= chain.Control();
                chain.SetApplied(chain.Inputs);
            }

            wasIdle = isIdle;
            return (int)found | (plausible.SequenceEqual(readings) ? 0 : ReadingLimit);
        }
    }
}
