using Complex = System.Numerics.Complex;

namespace RiskLqr.Design;

/// <summary>
/// How wrong one input's actuator may be before the loop becomes unstable, with the other inputs' loops closed and
/// the controller unaware of the error. Each margin holds alone, and is null where there is no bound.
/// </summary>
public sealed class InputMargins
{
    // Rounding hides factors beyond these. A plant with an integrator has the bound 0, which is none.
    private const double LeastFactor = 1e-6;
    private const double GreatestFactor = 1e9;

    private const double ThinFactor = 1.5;
    private const double ThinDegrees = 30;

    internal InputMargins(Sensitivity sensitivity, double sampleTime)
    {
        // With the loop gain L = 1/S − 1, the factor g puts a pole on the unit circle where gL = −1: g = S / (S − 1).
        double[] factors = [.. sensitivity.PhaseCrossovers().Select(sensitivity.At).Select(s => s.Real / (s.Real - 1))];
        GainDown = factors.Where(factor => factor is > LeastFactor and < 1).Max(factor => (double?)factor);
        GainUp = factors.Where(factor => factor is > 1 and < GreatestFactor).Min(factor => (double?)factor);

        // Where |L| = 1, a lag of arg(−L) turns L into −1. A delay of τ samples lags by ωτ.
        (double Frequency, double Lag)[] crossovers =
            [.. sensitivity.GainCrossovers().Select(frequency => (frequency, Lag(sensitivity.At(frequency))))];
        PhaseDegrees = crossovers.Min(at => (double?)double.RadiansToDegrees(Math.Min(at.Lag, Math.Tau - at.Lag)));
        List<double> delays = [.. crossovers.Select(at => at.Lag / at.Frequency)];

        // A delay of one sample turns L about at the Nyquist frequency, which |L| > 1 there does not survive.
        if (sensitivity.At(Math.PI).Real < 0.5)
        {
            delays.Add(1);
        }

        DelaySeconds = delays.Min(samples => (double?)samples) * sampleTime;
    }

    /// <summary>The factor on the input, between 0 and 1, below which the loop is unstable.</summary>
    public double? GainDown { get; }

    /// <summary>The factor on the input, above 1, beyond which the loop is unstable.</summary>
    public double? GainUp { get; }

    /// <summary>The least phase lag or lead, at any gain crossover, that makes the loop unstable.</summary>
    public double? PhaseDegrees { get; }

    /// <summary>The least further delay that makes the loop unstable, beyond the problem's own input delay.</summary>
    public double? DelaySeconds { get; }

    /// <summary>Whether a gain error of a factor 1.5, or a phase error of 30°, makes the loop unstable.</summary>
    public bool IsThin => GainUp < ThinFactor || GainDown > 1 / ThinFactor || PhaseDegrees < ThinDegrees;

    // arg(−L), from 0 to 2π
    private static double Lag(Complex s) => ((1 - (1 / s)).Phase + Math.Tau) % Math.Tau;
}
