using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace RiskLqr.Identification;

/// <summary>
/// Recovers the disturbance's cumulants from the smoother's estimates. Those are z(k) = Σₜ Hₜ d(k − t) + noise, so
/// their cumulants of each order are a known linear map of d's. Gaussian sensor noise adds to the covariance alone.
/// </summary>
internal sealed class FilterCorrection
{
    public const int MaxChannels = 6;
    public const int MinSteps = 5 * Stretches;

    private const int Stretches = 20;
    private const double SteadyTolerance = 1e-7;

    /// <summary>The result without each long stretch in turn: a jackknife that respects correlation in time.</summary>
    private readonly Cumulants[] _replicates;

    private FilterCorrection(Cumulants cumulants, Cumulants[] replicates, bool seesEveryMean) =>
        (Cumulants, _replicates, SeesEveryMean) = (cumulants, replicates, seesEveryMean);

    public Cumulants Cumulants { get; }

    /// <summary>
    /// False if some steady push leaves no trace, as when it only leans a robot whose tilt no sensor gives.
    /// </summary>
    public bool SeesEveryMean { get; }

    /// <summary>Null if different disturbances would give the estimates the same cumulants.</summary>
    /// <param name="filtersMean">The mean that the filter adds by itself, and that the estimates lack.</param>
    /// <param name="designsMean">It is kept along any steady push that the sensors cannot see.</param>
    public static FilterCorrection? Of(
        Smoother smoother, double[][] estimates, Vector<double> filtersMean, Vector<double> designsMean)
    {
        var monomials = new Monomials(estimates.Length);
        Matrix<double> mixing = Mixing(smoother, monomials);
        if (!Projection.HasIndependentColumns(mixing))
        {
            return null;
        }

        // Powers are summed about the mean, which keeps their digits. It is put back, and the noise taken out.
        Vector<double> centre = Series.Mean(estimates);
        Vector<double> mean = centre + (smoother.SteadyResponse * (filtersMean - designsMean));
        Matrix<double> noise = smoother.NoiseCovariance(lag: 0);
        Vector<double> adjustment = CreateVector.DenseOfEnumerable(monomials.All.Select(factors => factors switch
        {
            [int i] => mean[i],
            [int i, int j] => -noise[i, j],
            _ => 0,
        }));
        Matrix<double> unmixing = mixing.Inverse();

        // The tail that the responses leave out fades in the powers, but not in the mean.
        (Matrix<double> unsteady, bool seesEveryMean) = SteadyInverse(smoother, estimates);
        unmixing.SetSubMatrix(0, 0, unsteady);
        Vector<double> kept = CreateVector.Dense(mixing.RowCount, i => i < designsMean.Count ? designsMean[i] : 0);

        int count = estimates[0].Length;
        var parts = new (Vector<double> Sums, int Count)[Stretches];
        Parallel.For(0, Stretches, index =>
        {
            (int start, int end) = ((int)((long)index * count / Stretches), (int)((index + 1L) * count / Stretches));
            double[][] stretch = Series.Shifted(Array.ConvertAll(estimates, entry => entry[start..end]), -centre);
            parts[index] = (CreateVector.Dense(monomials.Sums(stretch)), end - start);
        });
        Vector<double> total = parts.Select(part => part.Sums).Aggregate((sum, next) => sum + next);
        return new FilterCorrection(
            Correct(total / count),
            Array.ConvertAll(parts, part => Correct((total - part.Sums) / (count - part.Count))),
            seesEveryMean);

        Cumulants Correct(Vector<double> moments) =>
            new(monomials, kept + (unmixing * (Cumulants.FromMoments(monomials, moments).Values + adjustment)));
    }

    /// <summary>The same for a disturbance that has these cumulants as its innovation's.</summary>
    public FilterCorrection Through(double[][] responses) => new(
        Cumulants.Through(responses), Array.ConvertAll(_replicates, each => each.Through(responses)), SeesEveryMean);

    public Estimate Estimate(Func<Cumulants, double> statistic)
    {
        double[] values = [.. _replicates.Select(statistic)];
        double mean = values.Average();
        double variance = (Stretches - 1) * values.Average(value => Math.Pow(value - mean, 2));
        return Identification.Estimate.Around(statistic(Cumulants), Math.Sqrt(variance), Stretches - 1);
    }

    // In units of each channel's spread, so that the part of the mean which is left out does not depend on its units.
    private static (Matrix<double> Inverse, bool IsWhole) SteadyInverse(Smoother smoother, double[][] estimates)
    {
        Matrix<double> spread = CreateMatrix.DenseOfDiagonalVector(
            Series.Size(Series.Centred(estimates)).Map(size => size > 0 ? size : 1, Zeros.Include));
        Svd<double> svd = spread.Solve(smoother.SteadyResponse * spread).Svd();
        Vector<double> inverted = svd.S.Map(value => value > SteadyTolerance * svd.S[0] ? 1 / value : 0);
        return (
            spread * svd.VT.Transpose() * CreateMatrix.DenseOfDiagonalVector(inverted) * svd.U.Transpose()
                * spread.Inverse(),
            inverted.Minimum() > 0);
    }

    // Takes d's cumulants to z's: κ(zᵢ, zⱼ, …) = Σₜ Σ Hₜ[i, a] Hₜ[j, b] … κ(dₐ, d_b, …), over all a, b, …
    private static Matrix<double> Mixing(Smoother smoother, Monomials monomials)
    {
        int channels = monomials.Variables;
        double[][] entriesOverTime = [.. monomials.Tuples(2).Select(at =>
            smoother.Responses.Select(h => h[at[0], at[1]]).ToArray())];
        Matrix<double> mixing = CreateMatrix.Dense<double>(monomials.All.Count, monomials.All.Count);
        Parallel.For(0, mixing.RowCount, row =>
        {
            int[] outputs = monomials.All[row];
            foreach (int[] inputs in monomials.Tuples(outputs.Length))
            {
                int[] entries = [.. outputs.Zip(inputs, (i, a) => (i * channels) + a)];
                mixing[row, monomials.IndexOf(inputs)] += Series.Product(entriesOverTime, entries).Sum();
            }
        });

        mixing.SetSubMatrix(0, 0, CreateMatrix.DenseIdentity<double>(channels));
        return mixing;
    }
}
