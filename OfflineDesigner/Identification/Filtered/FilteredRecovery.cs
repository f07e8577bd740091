using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Design;
using RiskLqr.Messages;

namespace RiskLqr.Identification;

/// <summary>
/// Recovers the disturbance from a log whose states are a Kalman filter's estimates. All starts from a filter's
/// innovations. Without added states the residuals are w̄ + Le, and a <see cref="Projection"/> gives the innovations e
/// of the filter that ran. If there are added states, or e shows a pattern in time, a <see cref="MemorySearch"/> finds
/// the memory and the noise from the readings, and the filter for those is run over them. The <see cref="Smoother"/>
/// then takes e to blurred and noisy estimates of d, and the <see cref="FilterCorrection"/> takes blur and noise
/// out of their moments. Where a step cannot be taken, the residuals are shown as they are, with the reason.
/// </summary>
internal sealed class FilteredRecovery(
    RecordedRun run, Residuals residuals, RunDesign design, Channels channels, CancellationToken cancellation)
{
    private const string TooFewSensors = "the sensors cannot tell the channels apart. Give 'enters' fewer columns";
    private const double NoiseRatioThreshold = 1.5;
    private const double NoiseShareThreshold = 0.2;

    private static readonly string TooShort =
        $"that takes at least {FilterCorrection.MinSteps} steps. Record for longer";

    private readonly DesignProblem _problem = design.Problem;
    private readonly Matrix<double> _gain =
        design.Problem.Loop.Filter!.L.Resize(design.Problem.Plant.States, design.Problem.Sensors.Sensors);

    private bool HasReadings => run.Measurements.Length == _gain.ColumnCount;

    public Recovery Recover()
    {
        if (channels.Names.Count > FilterCorrection.MaxChannels)
        {
            return Uncorrected($"that is done for at most {FilterCorrection.MaxChannels} channels");
        }

        if (_problem.Loop.AddedStates.Count > 0 || !_problem.Sensors.Ignored.IsEmpty)
        {
            return !HasReadings ? Uncorrected("that takes each sensor's readings, which a board's run log holds")
                : WithFoundMemory() is { } found ? FromReadings(found)
                : Uncorrected(residuals.Count < FilterCorrection.MinSteps ? TooShort
                    : "no filter could be found that predicts the readings. Log a longer run without gaps");
        }

        double[][] corrections = Series.Shifted(residuals.Values, -_problem.Moments.Mean);
        var innovations = new Projection(_gain, corrections, run.States);
        string? worst = Recovery.WorstState(innovations.Unexplained, _problem.Plant);
        if ((worst ?? MismatchWithSensors(corrections)) is { } mismatch)
        {
            // So it is after the model was corrected. The readings serve whichever filter ran.
            return HasReadings && WithFoundMemory() is { } own
                ? FromReadings(own)
                : Uncorrected($"this design's filter did not make them ({mismatch} is unexplained). Give the " +
                    $"design file that ran or, if the log holds the true states, {Remedy.CallStatesTrue}");
        }

        if (HasReadings && innovations.Signals.Any(MemoryFit.IsCorrelated)
            && WithFoundMemory() is { } other && (other.Problem.Disturbance.HasMemory || NoiseWarnings(other).Any()))
        {
            return FromReadings(other);
        }

        return Corrected(
            new SensedPlant(_problem, channels.G),
            innovations.Signals,
            residuals.Rows,
            innovations.Inverse * _gain);
    }

    private SensedPlant? WithFoundMemory()
    {
        Disturbance anywhere =
            Disturbance.FromChannels(channels.G, [.. channels.Names.Select(_ => Channel.Gaussian(0, 1))]);
        List<Range> stretches = [];
        Array.ForEach(residuals.Rows, row => Experiment.AddRow(stretches, row, follows: true));
        var log = new Experiment(run.Inputs, run.Measurements, stretches, _problem.InputDelay);
        if (log.WithoutStretchesShorterThan(4).Count < FilterCorrection.MinSteps)
        {
            return null;
        }

        double[] noise = [.. Nuisances.SensorSizesIn(log).Select(size => size * size)];
        int[] used = _problem.Sensors.Used;
        Dictionary<int, int> derived = DerivedColumns.In(Only(used));
        used = [.. used.Where((_, i) => !derived.ContainsKey(i))];
        SensedPlant plain = SensedPlant.Of(_problem, anywhere, noise, used);
        try
        {
            return MemorySearch.Fit(plain.Problem, Only(used), cancellation) is { Loop.Filter: not null } found
                ? plain with { Problem = found }
                : null;
        }
        catch (ImpossibleDesignException)
        {
            return null;
        }

        Experiment Only(int[] sensors) => log with { Outputs = Array.ConvertAll(sensors, i => run.Measurements[i]) };
    }

    private Recovery FromReadings(SensedPlant model)
    {
        KalmanFilter filter = model.Problem.Loop.Filter!;
        int[] rows = [.. MemoryFit.Stretches(residuals.Count, residuals.Breaks).SelectMany(stretch =>
            residuals.Rows[stretch].Skip(Residuals.SettlingTicks(filter, Experiment.Length(stretch))))];
        var replay = new FilterReplay(model.Problem, run, run.Measurements);
        Matrix<double> used = CreateMatrix.DenseDiagonal(
            _gain.ColumnCount, _gain.ColumnCount, i => model.Problem.Sensors.Ignored.Contains(i) ? 0.0 : 1);
        Recovery found = Corrected(model, Series.Map(used, Series.At(replay.Innovations, rows, +1)), rows, used);
        return found with { Warnings = [.. NoiseWarnings(model), .. found.Warnings] };
    }

    // Noise that is small beside the other errors of a prediction cannot be measured, and does not matter.
    private IEnumerable<string> NoiseWarnings(SensedPlant model)
    {
        double[] errors = [.. Series.Size(Series.At(
            new FilterReplay(model.Problem, run, run.Measurements).Innovations, residuals.Rows, +1))];
        return from sensor in model.Problem.Sensors.Used
               let found = model.Problem.Sensors.NoiseCovariance[sensor, sensor]
               let assumed = _problem.Sensors.NoiseCovariance[sensor, sensor]
               where assumed > 0 && Math.Max(found / assumed, assumed / found) > NoiseRatioThreshold
                   && Math.Abs(found - assumed) > NoiseShareThreshold * Math.Pow(errors[sensor], 2)
               select $"The noise of {design.SensorNames[sensor]} has a variance of about " +
                   $"{Format.Number(found, 2)} in this log, where the design assumes {Format.Number(assumed, 2)}. " +
                   "The fit allows for that. Put it into the design file if the filter should too.";
    }

    private Recovery Corrected(SensedPlant model, double[][] innovations, int[] rows, Matrix<double> seen)
    {
        Smoother? smoother = Smoother.For(model, seen, rows.Length / (1 + Residuals.BreaksIn(rows).Length));
        if (smoother is null)
        {
            return Uncorrected(TooFewSensors);
        }

        double[][] estimates = smoother.Apply(innovations, rows);
        if (estimates[0].Length < FilterCorrection.MinSteps)
        {
            return Uncorrected(TooShort);
        }

        return FilterCorrection.Of(smoother, estimates, MeanIn(model.Problem), MeanIn(_problem)) is { } correction
            ? new CorrectedEstimates(model, smoother, correction).Describe(channels, estimates, cancellation)
            : Uncorrected(TooFewSensors);
    }

    private Vector<double> MeanIn(DesignProblem problem) =>
        CreateVector.Dense([.. channels.Assumed(problem.Disturbance).Select(channel => channel.Mean)]);

    private Recovery Uncorrected(string reason)
    {
        Recovery raw = Recovery.Direct(run, residuals, _problem, channels, cancellation);
        return raw with
        {
            Warnings =
            [
                "The logged states are estimates, so these moments are those of the filter's corrections: they " +
                "hold sensor noise, and are as a rule less skewed than the disturbance. They are not corrected " +
                $"for the filter, because {reason}.",
                .. SampleWarnings.For(raw.Fit),
            ],
        };
    }

    // With as many sensors as states any residual lies in the range of L, and only the measurements can tell.
    private string? MismatchWithSensors(double[][] corrections)
    {
        if (!HasReadings)
        {
            return null;
        }

        double[][] predicted = Series.Difference(Series.At(run.States, residuals.Rows, +1), corrections);
        double[][] innovations = Series.Difference(
            Series.At(run.Measurements, residuals.Rows, +1), Series.Map(_problem.Measurement!.C, predicted));
        Vector<double> shares = Projection.Shares(
            Series.Difference(corrections, Series.Map(_gain, innovations)), corrections, run.States);
        return Recovery.WorstState(shares, _problem.Plant);
    }
}
