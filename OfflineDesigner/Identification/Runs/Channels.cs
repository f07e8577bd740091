using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Design;
using RiskLqr.Design.Numerics;

namespace RiskLqr.Identification;

/// <summary>One channel's moments as a design assumed them. NaN for a blend of unlike memories.</summary>
internal sealed record AssumedMoments(
    double Mean, double Variance, double ThirdMoment, double FourthMoment, double MemoryInSteps)
{
    public double Skewness => ThirdMoment / Math.Pow(Variance, 1.5);

    public double Kurtosis => FourthMoment / (Variance * Variance);
}

/// <summary>The coordinates d in which a disturbance w = Gd is reported.</summary>
/// <param name="AreDesigns">Whether G is the design's own. If not, it is that of enters = "state".</param>
internal sealed record Channels(Matrix<double> G, IReadOnlyList<string> Names, bool AreDesigns)
{
    /// <summary>The design's own channels, or the states if a residual cannot tell those apart.</summary>
    public static Channels Of(DesignProblem problem)
    {
        (Matrix<double> g, Plant plant) = (problem.Disturbance.G, problem.Plant);
        if (!Projection.HasIndependentColumns(g))
        {
            return OfStates(problem);
        }

        IReadOnlyList<string> names =
            g.Equals(OfStates(problem).G) ? plant.StateNames
            : g.Equals(plant.B) ? plant.InputNames
            : [.. Enumerable.Range(1, g.ColumnCount).Select(number => $"d{number}")];
        return new Channels(g, names, AreDesigns: true);
    }

    public static Channels OfStates(DesignProblem problem) => new(
        problem.Plant.Discretize(CreateMatrix.DenseIdentity<double>(problem.Plant.States)),
        problem.Plant.StateNames,
        AreDesigns: false);

    public AssumedMoments[] Assumed(Disturbance disturbance)
    {
        Matrix<double> toChannels = AreDesigns
            ? CreateMatrix.DenseIdentity<double>(G.ColumnCount)
            : G.Solve(disturbance.G);
        IDisturbanceSource source = disturbance.Source;
        Autoregression[] models = [.. disturbance.Memory.Select(coefficients => new Autoregression(0, coefficients))];
        double[][] responses = Array.ConvertAll(models, model => model.Response());
        Matrix<double> fresh = source.Covariance.ToMatrix();
        Matrix<double> whole = fresh.MapIndexed((i, j, covariance) => covariance * Series.Overlap(responses, i, j));
        return [.. toChannels.EnumerateRows().Select(row =>
        {
            double mean = row * source.Mean.ToVector(), variance = row * whole * row;
            int[] mixed = [.. Enumerable.Range(0, row.Count).Where(i => row[i] != 0).DefaultIfEmpty(0)];
            int first = mixed[0];
            if (!mixed.All(i => models[i].Coefficients.SequenceEqual(models[first].Coefficients)))
            {
                return new AssumedMoments(mean, variance, double.NaN, double.NaN, double.NaN);
            }

            // Under the weight rr', M3 and m4 are the third and fourth moments of r'e in disguise.
            (Dense m3, double m4) = source.HigherMoments(row.OuterProduct(row).ToDense());
            double fourthCumulant = m4 - (2 * Math.Pow(row * fresh * row, 2));
            return new AssumedMoments(
                mean,
                variance,
                row * m3.ToVector() * Series.Overlap(responses, first, first, first),
                (fourthCumulant * Series.Overlap(responses, first, first, first, first)) + (3 * variance * variance),
                models[first].MemoryInRows);
        })];
    }
}
