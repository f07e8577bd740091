using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Design;
using RiskLqr.Design.Numerics;

namespace RiskLqr.Identification.Tests;

/// <summary>
/// A mass on a motor, m·a = gain·u − friction·v + spring·x + push, under PD control of its measured position. The
/// push is skewed, has a mean and may have a memory. The loop shares no code with the fit.
/// </summary>
internal sealed record MadeUpRig(double Mass = 1.3, double Friction = 2.8, double Gain = 0.7, double Spring = 0)
{
    public const double SampleTime = 0.02;

    public double Excitation { get; init; } = 2;

    public double PushMemory { get; init; }

    public double Push { get; init; } = 0.2;

    public double Noise { get; init; } = 2e-4;

    public int Delay { get; init; }

    public double Dropped { get; init; }

    public LinearModel Model(double sampleTime = SampleTime)
    {
        double[,] a = { { 0, 1 }, { Spring / Mass, -Friction / Mass } };
        Plant plant = Plant.FromContinuous(a, new double[,] { { 0 }, { Gain / Mass } }, sampleTime);
        return new LinearModel(plant.A.ToDense(), plant.B.ToDense(), new Dense(1, 2, [1, 0]), plant.B.ToDense());
    }

    public Experiment Run(int seed, int steps = 3000)
    {
        var random = new Random(seed);
        (Matrix<double> a, Vector<double> b) = (Model().A.ToMatrix(), Model().B.ToVector());
        Vector<double> x = CreateVector.Dense([0.05, 0]);
        double[] u = new double[steps], y = new double[steps];
        double push = 0, nudge = 0;
        List<int> gaps = [];
        for (int k = 0; k < steps; k++)
        {
            y[k] = x[0] + 0.01 + Normal.Sample(random, 0, Noise);
            nudge = random.Next(12) == 0 ? Excitation * ((2 * random.Next(2)) - 1) : nudge;
            u[k] = (-50 * y[k]) - (k == 0 ? 0 : 8 * (y[k] - y[k - 1]) / SampleTime) + nudge;
            push = (PushMemory * push)
                + (Push * Math.Sqrt(1 - (PushMemory * PushMemory)) * (Exponential.Sample(random, 1) - 1));
            x = (a * x) + (b * ((k < Delay ? 0 : u[k - Delay]) + push + 0.5));
            gaps.AddRange(random.NextDouble() < Dropped ? [k] : []);
        }

        return Experiment.Of([u], [y], MemoryFit.Stretches(steps, gaps), Delay);
    }
}
