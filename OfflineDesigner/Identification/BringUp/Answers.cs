using RiskLqr.Design.Numerics;

namespace RiskLqr.Identification;

/// <summary>
/// All that the nudges so far have shown: the sums of products between what each sensor read and what the model says
/// that any sensor reads under any output. They are taken after whitening, so that noise counts evenly.
/// </summary>
/// <param name="resolutions">Of each of the model's sensors, in its units.</param>
internal sealed class Answers(NudgeModel model, double[] resolutions)
{
    /// <summary>The model may be off by this factor either way, and the wiring still counts as right.</summary>
    public const double Tolerance = 2.5;

    // No model is exact: a misfit below this share of an answer's energy counts for little.
    private const double ModelError = 0.05;

    private readonly double[] _energies = new double[resolutions.Length];

    /// <summary>By the sensor read, the output nudged, and the model's sensor and output.</summary>
    private readonly (double Cross, double Square)[,,,] _products =
        new (double, double)[resolutions.Length, model.Outputs, resolutions.Length, model.Outputs];

    private double _rows;

    public int Sensors => resolutions.Length;

    public int Outputs => model.Outputs;

    public static bool IsFarOff(double factor) => Math.Abs(Math.Log(Math.Abs(factor))) > Math.Log(Tolerance);

    /// <param name="drive">The share of a whole nudge at each step.</param>
    /// <param name="readings">By sensor, then by step.</param>
    /// <param name="isKnown">For each step, whether its readings arrived. At least one did.</param>
    public void Add(int output, double[] drive, double[][] readings, bool[] isKnown)
    {
        double[][] expected = [.. Enumerable.Range(0, Outputs).SelectMany(target => model.Readings(target, drive))];
        _rows += isKnown.Count(known => known) - 1;
        for (int sensor = 0; sensor < Sensors; sensor++)
        {
            Dense series = expected.Append(readings[sensor]).Select(each => Dense.Column(each))
                .Aggregate((left, right) => left.Beside(right));
            Dense whitened = model.Whitened(sensor, resolutions[sensor], series, isKnown);
            Dense products = whitened.Transposed() * whitened;
            int read = expected.Length;
            _energies[sensor] += products[read, read];
            for (int i = 0; i < expected.Length; i++)
            {
                ref (double Cross, double Square) sums = ref _products[sensor, output, i % Sensors, i / Sensors];
                sums = (sums.Cross + products[read, i], sums.Square + products[i, i]);
            }
        }
    }

    /// <summary>Minus the logarithm of the likelihood, with each sensor's gain free within the tolerance.</summary>
    public double Misfit(Hookup hookup) =>
        _rows / 2 * Enumerable.Range(0, Sensors).Sum(sensor => Math.Log(Unexplained(hookup, sensor)));

    /// <summary>
    /// A signal's answer as a multiple of the model's, with all else as in the hookup. NaN if there is none.
    /// </summary>
    public double Ratio(Hookup hookup, Side side, int index)
    {
        Hookup unit = hookup.WithGain(side, index, 1);
        (double cross, double square) = (0, 0);
        foreach (int sensor in side == Side.Sensor ? [index] : Enumerable.Range(0, Sensors))
        {
            (double c, double s) = Products(unit, sensor, side == Side.Output ? index : null);
            double noise = Unexplained(hookup, sensor);
            (cross, square) = (cross + (c / noise), square + (s / noise));
        }

        return cross / square;
    }

    private double Unexplained(Hookup hookup, int sensor)
    {
        (double cross, double square) = Products(hookup, sensor, onlyOutput: null);
        double gain = square > 0 ? Math.Clamp(cross / square, 1 / Tolerance, Tolerance) : 1;
        double least = Math.Max(ModelError * _energies[sensor], _rows * Math.Pow(resolutions[sensor], 2) / 12);
        return _energies[sensor] - (2 * gain * cross) + (gain * gain * square) + least;
    }

    private (double Cross, double Square) Products(Hookup hookup, int sensor, int? onlyOutput)
    {
        (double cross, double square) = (0, 0);
        (int source, double sensorGain) = hookup.Sensors[sensor];
        for (int output = onlyOutput ?? 0; output <= (onlyOutput ?? (Outputs - 1)); output++)
        {
            (int target, double outputGain) = hookup.Outputs[output];
            (double c, double s) = _products[sensor, output, source, target];
            double gain = sensorGain * outputGain;
            (cross, square) = (cross + (gain * c), square + (gain * gain * s));
        }

        return (cross, square);
    }
}
