using RiskLqr.Design.Numerics;

namespace RiskLqr.Design;

/// <summary>A source's deviations from its own mean, scaled channel by channel and placed about another mean.</summary>
internal sealed class Innovations(IDisturbanceSource source, Dense mean, double[] factors) : IDisturbanceSource
{
    private readonly Dense _scaling = Dense.Diagonal(factors);

    public Dense Mean => mean;

    public Dense Covariance { get; } = source.Covariance.MappedBy(Dense.Diagonal(factors));

    public (Dense Third, double Fourth) HigherMoments(Dense weight)
    {
        (Dense third, double fourth) = source.HigherMoments(weight.MappedBy(_scaling));
        return (_scaling * third, fourth);
    }

    public void Draw(RandomStream random, Span<double> d)
    {
        source.Draw(random, d);
        for (int i = 0; i < factors.Length; i++)
        {
            d[i] = mean.Entries[i] + (factors[i] * (d[i] - source.Mean.Entries[i]));
        }
    }
}
