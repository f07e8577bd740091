using RiskLqr.Device.Recordings;
using RiskLqr.Firmware;
using RiskLqr.Shared;

namespace RiskLqr.Device.Tests;

/// <summary>Gains files with a right CRC and one odd word in their wiring or in a section of version 2.</summary>
public sealed class OddWordTests
{
    private const int Ticks = 40;

    private static readonly int[] Values = [0, 1, -1, 2, 6, 31, 62, 255, 1 << 29, int.MaxValue, int.MinValue];

    [Fact]
    public void A_balancers_file_is_refused_or_runs_within_its_limits() => AssertRefusedOrSafe(Balancer.Gains());

    [Fact]
    public void So_is_the_file_of_a_drone_with_an_autopilot() => AssertRefusedOrSafe(DroneMavlink.Gains());

    private static void AssertRefusedOrSafe(int[] file)
    {
        var random = new Random(1);
        int accepted = 0;
        foreach ((int index, int value) in WordsToChange(file).SelectMany(_ => Values, (i, value) => (i, value)))
        {
            int[] words = [.. file];
            words[index] = value;
            words[^1] = Crc32.Of(words, words.Length - 1);
            if (Accept(words) is { } gains)
            {
                accepted++;
                AssertPinsWereChecked(gains.Wiring, $"Word {index} = {value}");
                RunArmed(gains, random, $"Word {index} = {value}");
            }
        }

        Assert.IsTrue(accepted > 100, $"Only {accepted} files were accepted.");
    }

    /// <summary>Of a long section only the start, which holds its first row.</summary>
    private static IEnumerable<int> WordsToChange(int[] file)
    {
        bool isAfterMaps = false;
        for (int at = GainsFormat.HeaderWords; at < file.Length - 1; at += 2 + file[at + 1])
        {
            isAfterMaps |= file[at] == GainsFormat.WiringSection;
            int count = !isAfterMaps || file[at] == GainsFormat.DescriptionSection ? 0
                : file[at] == HeldEstimator.Tag ? 50
                : 2 + file[at + 1];
            foreach (int index in Enumerable.Range(at, count))
            {
                yield return index;
            }
        }
    }

    private static Gains? Accept(int[] words)
    {
        try
        {
            Gains gains = GainsReader.Read(words);
            var check = new WiringCheck(gains.Wiring, gains.Wiring.Chip, gains.PeriodMicros);
            return check.Problem == WiringProblem.None ? gains : null;
        }
        catch (GainsException)
        {
            return null;
        }
    }

    // The drivers make an input of every pin that a sensor names, though it be a motor's or the flash memory's.
    private static void AssertPinsWereChecked(Wiring wiring, string what)
    {
        var pinout = new Pinout(wiring.Chip);
        foreach (int pin in wiring.Sensors.SelectMany(sensor => new[] { sensor.PinA, sensor.PinB }))
        {
            Assert.IsTrue(pin == Wiring.NoPin || pinout.Reservation(pin) == WiringProblem.None, $"{what}: pin {pin}");
        }
    }

    /// <summary>Arms past every blocker, and then sends the wildest readings and orders that there are.</summary>
    private static void RunArmed(Gains gains, Random random, string what)
    {
        var bench = new TestBench(gains);
        Controller controller = bench.Controller;
        int Any(int min, int max) => random.Next(3) switch { 0 => min, 1 => max, _ => random.Next(min, max) };
        for (int tick = 0; tick < Ticks; tick++)
        {
            bench.Load([tick, (int)TestEvents.Measured, .. gains.Wiring.Sensors.Select(s => Any(s.Min, s.Max))], 0);
            var supervisor = controller.Supervisor;
            (supervisor.State, supervisor.IsArmed) = (ArmState.ArmedBySwitch, true);
            controller.Drive(
                [.. (gains.Motion?.Axes ?? []).SelectMany(axis => new[]
                {
                    Any(gains.Estimator[axis.State].Min, gains.Estimator[axis.State].Max),
                    Any(Motion.AsUsual, axis.MaxSpeed),
                })],
                0);
            controller.Tick(Reasons.None);

            int[] record = new int[Frame.MaxPayloadWords];
            bench.WriteResult(tick, record, 0);
            Assert.IsTrue(bench.Pins.Duties.All(duty => duty is >= 0 and <= OutputBinding.FullDuty), what);
        }
    }
}
