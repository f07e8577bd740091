namespace RiskLqr.Identification;

/// <summary>A channel's memory, and the central moments of its innovation: the part of each step that is new.</summary>
internal sealed record ChannelMemory(Autoregression Model, double Variance, double ThirdMoment)
{
    public double Skewness => ThirdMoment / Math.Pow(Variance, 1.5);

    public static ChannelMemory[] Of(MemoryFit fit) => [.. fit.Channels.Zip(fit.Residuals, (model, residuals) =>
        new ChannelMemory(model, residuals.Average(e => e * e), residuals.Average(e => e * e * e)))];
}
