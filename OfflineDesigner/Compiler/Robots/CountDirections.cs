using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Shared;

namespace RiskLqr.Compiler;

/// <summary>Finds from the model which way each encoder counts when its own motor alone is driven forwards.</summary>
internal static class CountDirections
{
    private const int MaxSamples = 500;

    /// <summary>A response below this share of the largest is rounding.</summary>
    private const double NoiseShare = 1e-9;

    public static void AddTo(SensorBinding[] sensors, ControlLoop loop, Robot robot, LoopSignals signals)
    {
        foreach ((int i, SensorBinding sensor) in sensors.Index())
        {
            if (sensor is { Kind: SensorKind.Encoder, DrivenBy: >= 0 })
            {
                Vector<double> push = loop.B * robot.Mixer!.PseudoInverse().Column(sensor.DrivenBy);
                Vector<double> counts = signals.C.Row(i) / signals.Sensors[i].Scale.Step;
                sensor.Direction = SignOfStepResponse(loop.A, push, counts, Math.Min(sensor.StuckTicks, MaxSamples));
            }
        }
    }

    /// <summary>0 if the count first goes one way and then the other, as a swinging pole's does.</summary>
    private static int SignOfStepResponse(Matrix<double> a, Vector<double> push, Vector<double> counts, int samples)
    {
        Vector<double> state = push;
        double least = 0, greatest = 0;
        for (int k = 0; k < samples && double.IsFinite(counts * state); k++, state = (a * state) + push)
        {
            (least, greatest) = (Math.Min(least, counts * state), Math.Max(greatest, counts * state));
        }

        return -least < NoiseShare * greatest ? 1 : greatest < NoiseShare * -least ? -1 : 0;
    }
}
