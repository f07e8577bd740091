using System.Globalization;
using MathNet.Numerics.Statistics;

namespace RiskLqr.Identification.Tests;

public class MemoryFitTests
{
    [Theory]
    [InlineData]
    [InlineData(0.9)]
    [InlineData(-0.5)]
    [InlineData(1.5, -0.7)]
    [InlineData(0.5, 0, 0.3)]
    public void FindsTheOrderAndTheCoefficients(params double[] coefficients)
    {
        double[] record = Record(coefficients, 20_000, seed: 1);

        Autoregression model = MemoryFit.Of([record], []).Channels[0];

        Assert.Equal(coefficients.Length, model.Order);
        Assert.All(coefficients.Zip(model.Coefficients), pair => Assert.Equal(pair.First, pair.Second, 0.02));
        Assert.Equal(coefficients.Length > 0, MemoryFit.IsCorrelated(record));
    }

    [Fact]
    public void ResidualsKeepTheirSkewAndStayAligned()
    {
        // One seed, so both channels have the same exponential innovations, whose skewness is 2.
        MemoryFit fit = MemoryFit.Of([Record([], 20_000, seed: 2), Record([1.5, -0.7], 20_000, seed: 2)], []);

        Assert.Equal(2, fit.Residuals[1].Skewness(), 0.15);
        Assert.InRange(Correlation.Pearson(fit.Residuals[0], fit.Residuals[1]), 0.999, 1);
    }

    [Fact]
    public void NothingIsPredictedAcrossAGap()
    {
        double[] record = [.. Enumerable.Range(0, 1000).SelectMany(seed => Record([0.95], 10, seed))];
        int[] gaps = [.. Enumerable.Range(1, 999).Select(piece => 10 * piece)];

        MemoryFit fit = MemoryFit.Of([record], gaps);

        Assert.Equal(0.95, Assert.Single(fit.Channels[0].Coefficients), 0.01);
        Assert.Equal(9000, fit.Residuals[0].Length);
        Assert.Equal(1, fit.Residuals[0].Variance(), 0.1);
    }

    [Fact]
    public void TheMemoryIsWhereTheCorrelationFallsToOneOverE()
    {
        Assert.Equal(12.5, new Autoregression(0, [Math.Exp(-1 / 12.5)]).MemoryInRows, 1e-9);
        Assert.Equal(0, new Autoregression(0, []).MemoryInRows);

        // A double pole at r has ρₖ = rᵏ(1 + k(1 − r²)/(1 + r²)).
        double k = new Autoregression(0, [1.8, -0.81]).MemoryInRows;
        Assert.Equal(Math.Exp(-1), Math.Pow(0.9, k) * (1 + (k * 0.19 / 1.81)), 1e-3);
    }

    [Fact]
    public void ConstantAndVeryShortRecordsHaveNoMemory()
    {
        Assert.Equal(0, MemoryFit.Of([[.. Enumerable.Repeat(0.1, 100)]], []).Channels[0].Order);
        Assert.Equal(0, MemoryFit.Of([[1, 2, 3]], []).Channels[0].Order);
    }

    [SkippableTheory]
    [InlineData(2, 0.7794, 0.1923, 0.05)]
    [InlineData(3, 0.8773, 0.1068, -0.23)]
    public void AgreesWithNumPyOnRealWind(int column, double first, double second, double skewness)
    {
        double[] wind = [.. File.ReadLines(Repository.OutsideData("records/sonic-wind.dat")).Skip(4)
            .Select(line => double.Parse(line.Split(',')[column], CultureInfo.InvariantCulture))];

        MemoryFit fit = MemoryFit.Of([wind], [], maxOrder: 2);

        Assert.Equal(first, fit.Channels[0].Coefficients[0], 2e-4);
        Assert.Equal(second, fit.Channels[0].Coefficients[1], 2e-4);
        Assert.Equal(skewness, fit.Residuals[0].Skewness(), 0.005);
    }

    private static double[] Record(double[] coefficients, int count, int seed)
    {
        const int WarmUp = 200;
        var random = new Random(seed);
        var values = new double[WarmUp + count];
        for (int row = 0; row < values.Length; row++)
        {
            values[row] = -Math.Log(1 - random.NextDouble()) - 1;
            for (int lag = 1; lag <= Math.Min(row, coefficients.Length); lag++)
            {
                values[row] += coefficients[lag - 1] * values[row - lag];
            }
        }

        return [.. values.Skip(WarmUp).Select(value => value + 5)];
    }
}
