namespace RiskLqr.Identification;

/// <summary>A channel's memory, and the central moments of its innovation: the part of each step that is new.</summary>
internal sealed record ChannelMemory(Autoregression Model, double Variance, double ThirdMoment)
{
    public double Skewness => ThirdMoment / Math.Pow(Variance, 1.5);

    /// <summary>Columns that pass for independent samples are their own innovations, and are not copied.</summary>
    public static ChannelMemory[] Of(SampleFit fit, double[][] columns, IReadOnlyList<int> gaps) =>
        fit.Columns.Any(fit.IsCorrelated)
            ? Of(MemoryFit.Of(columns, gaps))
            : [.. fit.Columns.Select(column => new ChannelMemory(
                new Autoregression(column.Mean.Value, []), column.Variance.Value, column.ThirdMoment.Value))];

    public static ChannelMemory[] Of(MemoryFit fit) => [.. fit.Channels.Zip(fit.Residuals, (model, residuals) =>
        new ChannelMemory(model, residuals.Average(e => e * e), residuals.Average(e => e * e * e)))];
}
