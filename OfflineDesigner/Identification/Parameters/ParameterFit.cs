using RiskLqr.Messages;

namespace RiskLqr.Identification;

/// <summary>
/// Fits a model's parameters to a log by prediction error (Ljung's direct method). The first three quarters are fitted
/// and judged on the last; the result is then refined on the whole.
/// </summary>
internal sealed class ParameterFit
{
    public const int MaxStates = 32;
    public const int MaxParameters = 24;

    private const int MinRows = 100;
    private const double FittedShare = 0.75;

    // In the logarithm of the likelihood. Chance alone gains this in fewer than one log in a million.
    private const double TimingThreshold = 15;

    private static readonly int[] Horizons = [1, 4, 16, 64];

    /// <param name="modelAt">The model under the parameters' values, or null where they give none.</param>
    /// <param name="start">Values that give a model.</param>
    /// <exception cref="ImpossibleJobException">The log is too short, or the model cannot predict it.</exception>
    public ParameterFit(
        Func<double[], LinearModel?> modelAt,
        double[] start,
        Experiment log,
        double sampleTime,
        CancellationToken cancellation)
    {
        LinearModel first = modelAt(start)!;
        int shortest = first.ShortestStretch;
        Data = log.WithoutStretchesShorterThan(shortest);
        if (Data.Count < Math.Max(MinRows, 4 * shortest))
        {
            throw new ImpossibleJobException(
                $"The log has {Format.Count(Data.Count, "usable row")}, " +
                $"and a fit needs {Math.Max(MinRows, 4 * shortest)}. " +
                $"Rows are usable if they are armed and lie in a stretch of {shortest + log.Delay} or more with no " +
                "tick missing. Log every tick of a longer run.");
        }

        int split = (int)(FittedShare * Data.Count);
        Experiment fitted = Data.Part(0, split).WithoutStretchesShorterThan(shortest);
        Experiment keptOut = Data.Part(split, Data.Count).WithoutStretchesShorterThan(shortest);
        double[] sizes = Nuisances.SensorSizesIn(fitted);
        (Nuisances nuisances, PredictionErrorSearch search, Trial? guess) = Horizons
            .Where(horizon => horizon == 1 || horizon < 4 * first.StepsToGrow)
            .Select(horizon => Begin(new Nuisances(first, sizes, horizon)))
            .MinBy(begun => begun.Guess?.Cost ?? double.PositiveInfinity);
        if (guess is null)
        {
            throw Unpredictable();
        }

        Trial before = search.Minimise(guess, movesValues: false, maxIterations: 15).Best;
        Trial after = search.Minimise(guess, movesValues: true).Best;

        // Timing costs precision, so it is fitted only where the log clearly asks for it.
        Nuisances timed = nuisances with { FitsTiming = true };
        search = new PredictionErrorSearch(modelAt, start, timed, fitted, cancellation);
        if (search.Try(after.Values, [.. after.Settings, .. timed.Start[after.Settings.Length..]]) is { } untimed
            && search.Minimise(untimed, movesValues: true).Best is var better
            && better.Cost < after.Cost - TimingThreshold && timed.Lateness(better.Settings) > 0)
        {
            (nuisances, after) = (timed, better);
        }

        Validation = Validation.Of(keptOut, before, after, sampleTime);

        var whole = new PredictionErrorSearch(modelAt, start, nuisances, Data, cancellation);
        (Trial best, HasConverged) = whole.Minimise(
            whole.Try(after.Values, after.Settings) ?? throw Unpredictable(), movesValues: true);
        Uncertainty = new Uncertainty(whole, best);
        LatenessSeconds = nuisances.Lateness(best.Settings) * sampleTime;

        (Nuisances Nuisances, PredictionErrorSearch Search, Trial? Guess) Begin(Nuisances candidate)
        {
            var begun = new PredictionErrorSearch(modelAt, start, candidate, fitted, cancellation);
            return (candidate, begun, begun.Try(start, candidate.Start, first));
        }
    }

    /// <summary>The rows that were used.</summary>
    public Experiment Data { get; }

    public Uncertainty Uncertainty { get; }

    public IReadOnlyList<Estimate> Estimates => Uncertainty.Estimates;

    public Validation Validation { get; }

    /// <summary>How much later the inputs act than the model says. Zero unless the log shows it clearly.</summary>
    public double LatenessSeconds { get; }

    public bool HasConverged { get; }

    private static ImpossibleJobException Unpredictable() => new(
        "The model cannot predict this log at all: an unstable part of it may be hidden from the sensors, or the " +
        "log's numbers are out of range. Check C, and the units of the columns.");
}
