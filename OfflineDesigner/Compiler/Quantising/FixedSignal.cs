using RiskLqr.Shared;

namespace RiskLqr.Compiler;

/// <summary>A signal as a map reads or writes it: its scale, and the counts that it keeps to.</summary>
internal sealed record FixedSignal(ScaledSignal Signal, int Min, int Max)
{
    public Scale Scale => Signal.Scale;

    public long Magnitude => MapRow.Magnitude(Min, Max);

    /// <summary>The size of the largest excursion from zero counts, in physical units.</summary>
    public double Span => Magnitude * Math.Abs(Scale.Step);

    public static FixedSignal For(Signal signal)
    {
        var scale = Scale.For(signal.Limits);
        (int min, int max) = scale.CountsWithin(signal.Limits);
        return new FixedSignal(new ScaledSignal(signal.Name, signal.Unit, scale), min, max);
    }
}
