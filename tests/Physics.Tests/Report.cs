using System.Globalization;
using RiskLqr.Formats;

namespace RiskLqr.Physics.Tests;

/// <summary>Prints the tables of hardware/balancer.md. It takes a few minutes.</summary>
internal static class Report
{
    private const int Shoves = 50;

    private static readonly double[] Masses = [0.85, 1.15];

    public static void Main()
    {
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        ReportStanding();
        Console.WriteLine();
        ReportShoves();
    }

    private static void ReportStanding()
    {
        var usual = new Build(Mass: 1);
        (string Name, CompiledDesign Design, Build Build)[] cases =
        [
            ("As described", Controllers.Example, usual),
            ("Designed for 100 Hz", Controllers.AtRate(100), usual),
            ("15 ms of delay", Controllers.Example, usual with { DelayMilliseconds = 15 }),
            ("30 ms of delay", Controllers.Example, usual with { DelayMilliseconds = 30 }),
            ("A flat battery, 9.9 V", Controllers.Example, usual with { SupplyVolts = 9.9 }),
            ("A full battery, 12.6 V", Controllers.Example, usual with { SupplyVolts = 12.6 }),
            ("3° of backlash", Controllers.Example, usual with { BacklashDegrees = 3 }),
            ("Accelerometer 0.05 g off", Controllers.Example, usual with { AccelerometerOffsetG = 0.05 }),
            ("Centre of mass 5 mm ahead", Controllers.Example, usual with { CentreAhead = 0.005 }),
            ("Gyro drifts 3 °/s in the minute", Controllers.Example, usual with { GyroDriftDegreesPerSecond = 3 }),
        ];
        Console.WriteLine("| Farthest from its place in a minute | 15 % lighter | 15 % heavier |\n|---|---|---|");
        foreach ((string name, CompiledDesign design, Build build) in cases)
        {
            Console.WriteLine($"| {name} | {string.Join(" | ", Masses.Select(mass =>
            {
                using Rig rig = Trials.Released(design, build with { Mass = mass });
                double farthest = rig.Stand(60);
                return rig.IsEnabled ? $"{100 * farthest:F1} cm" : "Falls";
            }))} |");
        }
    }

    private static void ReportShoves()
    {
        (string Name, CompiledDesign Design)[] controllers =
        [
            ("This design", Controllers.Example),
            ("LQR at equal cost", Controllers.LqrAtEqualCost()),
            ("Plain LQR", Controllers.PlainLqr()),
        ];
        Console.WriteLine("| Controller | Masses | Mean travel | Mean farthest point | Mean peak tilt | Motors, rms | "
            + "Hardest shove taken |\n|---|---|---|---|---|---|---|");
        foreach (double mass in Masses)
        {
            foreach ((string name, CompiledDesign design) in controllers)
            {
                Shove[] shoves = ShoveRepeatedly(design, new Build(mass));
                Console.WriteLine($"| {name} | {100 * (mass - 1):+0;−0} % | " + (shoves.All(shove => shove.IsStanding)
                    ? $"{Mean(shoves, shove => 100 * shove.Travel)} cm | "
                        + $"{Mean(shoves, shove => 100 * shove.Farthest)} cm | "
                        + $"{Mean(shoves, shove => double.RadiansToDegrees(shove.PeakTilt))}° | "
                        + $"{Math.Sqrt(shoves.Average(shove => shove.SquaredVolts)):F2} V"
                    : "Falls | | |") + $" | {HardestShove(design, new Build(mass)):F2} N·s |");
            }
        }
    }

    /// <summary>Every controller gets the same shoves, at moments that fall anywhere within a tick.</summary>
    private static Shove[] ShoveRepeatedly(CompiledDesign design, Build build)
    {
        var random = new MathNet.Numerics.Random.MersenneTwister(seed: 1);
        var impulse = new MathNet.Numerics.Distributions.Normal(Trials.UsualShove, Trials.ShoveDeviation, random);
        using Rig rig = Trials.Released(design, build);
        rig.Stand(20);
        return [.. Enumerable.Range(0, Shoves).Select(_ => rig.Shove(impulse.Sample(), 3 + (2 * random.NextDouble())))];
    }

    private static double HardestShove(CompiledDesign design, Build build)
    {
        const double Increase = 0.01;
        using Rig rig = Trials.Released(design, build);
        rig.Stand(10);
        double impulse = Trials.UsualShove;
        while (rig.Shove(impulse, 4).IsStanding)
        {
            impulse += Increase;
        }

        return impulse - Increase;
    }

    /// <summary>With its standard error.</summary>
    private static string Mean(Shove[] shoves, Func<Shove, double> figure)
    {
        double mean = shoves.Average(figure);
        double variance = shoves.Sum(shove => Math.Pow(figure(shove) - mean, 2)) / (shoves.Length - 1);
        return $"{mean:F1} ± {Math.Sqrt(variance / shoves.Length):F1}";
    }
}
