using RiskLqr.Compiler;
using RiskLqr.Design;
using RiskLqr.Shared;

namespace RiskLqr.Simulation;

/// <summary>
/// The sensors' side of the pins: from true values to the counts that a board reads. A design file's sensor noise
/// includes the sensor's resolution, so only the rest of it is added before a value is rounded to counts.
/// </summary>
internal sealed class SimulatedSensors
{
    private const int AdcFullScale = 4095;

    private readonly Scale[] _scales;
    private readonly bool[] _isAdc;
    private readonly double[] _noiseShares;
    private readonly double[] _measurements;

    /// <param name="truth">Gives the variance of each sensor's noise.</param>
    /// <param name="file">Gives the kind of each sensor.</param>
    /// <param name="scales">What a count of each really is; by default, what the file says.</param>
    public SimulatedSensors(DesignProblem truth, GainsFile file, Scale[]? scales = null)
    {
        _scales = scales ?? [.. file.Description.Sensors.Select(sensor => sensor.Scale)];
        _isAdc = [.. file.Gains.Wiring.Sensors.Select(sensor => sensor.Kind == SensorKind.Adc)];
        double[] variances = truth.Measurement?.Noise.Diagonal().ToArray() ?? [];
        _noiseShares = [.. variances.Select((variance, i) => NoiseShare(variance, _scales[i].Step))];
        _measurements = new double[_scales.Length];
        Readings = new int[_scales.Length];
    }

    public IReadOnlyList<Scale> Scales => _scales;

    /// <summary>What the sensors last saw, in physical units, before rounding.</summary>
    public ReadOnlySpan<double> Measurements => _measurements;

    /// <summary>The same in raw counts. They saturate where the hardware would.</summary>
    public int[] Readings { get; }

    /// <param name="values">The true value of each measurement.</param>
    /// <param name="noise">A draw of the stated noise, or empty if the design file states none.</param>
    public void Read(ReadOnlySpan<double> values, ReadOnlySpan<double> noise)
    {
        for (int i = 0; i < values.Length; i++)
        {
            double value = noise.IsEmpty ? values[i] : values[i] + (_noiseShares[i] * noise[i]);
            int counts = _scales[i].ToCounts(value);
            _measurements[i] = value;
            Readings[i] = _isAdc[i] ? Math.Clamp(counts, 0, AdcFullScale) : counts;
        }
    }

    /// <summary>Rounding to steps of q has the variance q²/12.</summary>
    private static double NoiseShare(double variance, double step) =>
        Math.Sqrt(Math.Max(0, 1 - (step * step / 12 / variance)));
}
