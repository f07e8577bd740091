using RiskLqr.Design.Numerics;

namespace RiskLqr.Identification;

/// <summary>
/// How well a log fixes each parameter. The intervals come from how much its parts disagree (the sandwich estimate,
/// over batches of rows), so they hold for skewed or correlated errors too.
/// </summary>
internal sealed class Uncertainty
{
    private const int Batches = 24;
    private const double Ridge = 1e-13;

    // Either says that the log leaves a parameter free: others can undo its effect, or it has next to none.
    private const double MaxVarianceInflation = 1e9;
    private const double MaxDeviation = 2;

    private const double FreeCorrelationThreshold = 0.1;
    private const double CorrelationThreshold = 0.98;
    private const double LooseShare = 0.1;

    private readonly Dense _covariance;

    public Uncertainty(PredictionErrorSearch search, Trial best)
    {
        int count = best.Values.Length;
        Dense slopes = search.Slopes(best, withValues: true), curvature = slopes * slopes.Transposed();
        for (int i = 0; i < curvature.Rows; i++)
        {
            curvature[i, i] += i < count ? 1e-6 : PredictionErrorSearch.SettingStiffness;
        }

        _covariance = ScaledSolve.Of(curvature, Dense.Identity(curvature.Rows), Ridge);
        Dense influence = _covariance.Block(0, 0, count, curvature.Rows) * slopes;
        double[] errors = (best.Errors * best.Whitening).Entries;
        Estimates = [.. best.Values.Select((value, i) =>
            _covariance[i, i] < Math.Min(MaxDeviation * MaxDeviation, MaxVarianceInflation / curvature[i, i])
                ? Estimate.Around(value, search.Unit(best.Values, i) * Deviation(i), Batches - 1)
                : new Estimate(value, double.NegativeInfinity, double.PositiveInfinity))];

        // Batches can agree by chance, so the interval is never narrower than Gaussian errors would make it.
        double Deviation(int i)
        {
            double[] shifts = new double[Batches];
            for (int k = 0; k < errors.Length; k++)
            {
                shifts[(long)k * Batches / errors.Length] += influence[i, k] * errors[k];
            }

            return Math.Sqrt(Math.Max(shifts.Sum(shift => shift * shift) * Batches / (Batches - 1), _covariance[i, i]));
        }
    }

    /// <summary>A parameter that the log leaves free has no bounds.</summary>
    public IReadOnlyList<Estimate> Estimates { get; }

    public static bool IsFree(Estimate estimate) => double.IsInfinity(estimate.High);

    public static bool IsLoose(Estimate estimate) =>
        estimate.High - estimate.Value > LooseShare * Math.Abs(estimate.Value);

    /// <summary>The sets of parameters of which the log fixes only a combination.</summary>
    public IReadOnlyList<int[]> Confounded()
    {
        List<int[]> groups = [];
        for (int i = 0; i < Estimates.Count; i++)
        {
            int[][] joined = [.. groups.Where(group => group.Any(j => AreConfounded(i, j)))];
            groups = [.. groups.Except(joined), [.. joined.SelectMany(group => group).Order(), i]];
        }

        return [.. groups.Where(group => group.Length > 1)];
    }

    private bool AreConfounded(int i, int j)
    {
        double correlation = Math.Abs(_covariance[i, j]) / Math.Sqrt(_covariance[i, i] * _covariance[j, j]);
        return IsFree(Estimates[i]) && IsFree(Estimates[j])
            ? correlation > FreeCorrelationThreshold
            : IsLoose(Estimates[i]) && IsLoose(Estimates[j]) && correlation > CorrelationThreshold;
    }
}
