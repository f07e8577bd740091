using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Compiler;
using RiskLqr.Design;

namespace RiskLqr.Firmware.Tests;

/// <summary>A cart and pole with the states x, v, tilt and rate, whose position and tilt come over the link.</summary>
internal static class Pendulum
{
    public const double Period = 0.005;

    public static Matrix<double> A { get; } =
        Sample.Rows([0, 1, 0, 0], [0, -3, -1.2, 0], [0, 0, 0, 1], [0, 4, 15.7, -0.1]);

    public static Matrix<double> B { get; } = Sample.Rows([0], [2.1], [0], [-3]);

    public static Matrix<double> C { get; } = Sample.Rows([1, 0, 0, 0], [0, 0, 1, 0]);

    public static double[] Limits => [0.15, 2, 0.26, 10];

    public static Sample Designed(
        Matrix<double> a,
        Matrix<double> b,
        Matrix<double> c,
        double[] limits,
        int delay = 0,
        double[]? noise = null,
        Func<Measurement, Measurement>? describe = null,
        bool integrates = false)
    {
        var plant = Plant.FromContinuous(a, b, Period);
        var pushes = Disturbance.FromChannels(plant.B, Channel.Gaussian(0.3, 0.25));
        double[] spans = [.. c.PointwiseAbs() * Vector<double>.Build.Dense(limits)];
        var sensors = new Measurement(c, noise ?? [.. spans.Select(span => 1e-7 * span * span)]);
        sensors = describe?.Invoke(sensors) ?? sensors;
        var problem = new DesignProblem(
            plant, limits.Select(x => 1 / (x * x)).ToArray(), 0.02, pushes, measurement: sensors, inputDelay: delay);
        problem = integrates ? problem.WithIntegral([plant.StateNames[0]]) : problem;
        return new Sample(
            Sample.Solve(problem, 0), new Robot("pendulum", Sample.Signals("x", limits), Sample.Signals("u", 12)));
    }

    /// <summary>Runs ticks with these measurements, and returns the estimate.</summary>
    public static double[] Run(TestBench bench, GainsFile file, double[] y, int ticks, TestEvents events = default)
    {
        int[] counts = [.. y.Select((value, i) => file.Description.Sensors[i].Scale.ToCounts(value))];
        for (int tick = 0; tick < ticks; tick++)
        {
            bench.Load([tick, (int)(events | TestEvents.Measured | TestEvents.KeepAlive), .. counts], 0);
            bench.Controller.Tick(Reasons.None);
        }

        int[] record = new int[Frame.MaxPayloadWords];
        bench.Controller.WriteRecord(record, 0);
        return [.. file.Description.States.Select((state, i) => state.Scale.ToValue(record[TickRecord.Signals + i]))];
    }
}
