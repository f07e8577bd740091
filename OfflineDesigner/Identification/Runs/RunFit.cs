using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Design;
using RiskLqr.Design.Numerics;
using RiskLqr.Messages;

namespace RiskLqr.Identification;

/// <summary>A budget of the design, and the run's risk under that budget's Qc.</summary>
internal sealed record BudgetCheck(string Name, double Budget, Estimate Risk)
{
    // A design spends all of its budget, so half of all good runs measure a little more.
    private const double Leeway = 1.1;

    // A short run often meets no large gust, and then measures far too little.
    private const double MaxUpperRatio = 1.5;

    public bool IsExceeded => Risk.Low > Budget;

    /// <summary>A run that is too short to tell has neither kept nor exceeded its budget.</summary>
    public bool IsKept => !IsExceeded && Risk.Value <= Leeway * Budget && Risk.High <= MaxUpperRatio * Budget;
}

/// <summary>The design that made a run.</summary>
/// <param name="Solve">Throws <see cref="ImpossibleJobException"/> if there is no steady-state design.</param>
internal sealed record RunDesign(
    string Path, DesignProblem Problem, RiskGoal Goal, Func<SteadyStateDesign> Solve, string[] SensorNames);

/// <summary>How to read a run, where the design file does not settle it.</summary>
/// <param name="IsPerState">Fit the disturbance on each state, whatever the design's 'enters'.</param>
/// <param name="HasTrueStates">The log holds the states themselves, though the design has a filter.</param>
internal sealed record RunChoices(bool IsPerState, bool HasTrueStates);

/// <summary>
/// All that the log of a run says about its design. The log's steps give <see cref="Residuals"/>, those give a
/// <see cref="Recovery"/> of the disturbance, and the run's risk is then held against the design's budgets.
/// </summary>
internal sealed class RunFit
{
    private const double MismatchThreshold = 0.05;

    private readonly RecordedRun _run;

    public RunFit(RecordedRun run, RunDesign file, RunChoices choices, CancellationToken cancellation)
    {
        _run = run;
        DesignProblem problem = file.Problem;
        AreEstimates = problem.Measurement is not null && !choices.HasTrueStates;
        Residuals = new Residuals(run, problem, AreEstimates);
        if (Residuals.Count == 0)
        {
            throw new ImpossibleJobException(
                $"{run.Path} has no step to fit: that takes {problem.InputDelay + 2} armed ticks in a row. Of its " +
                $"{Format.Count(run.Count, "row")}, {Residuals.Disarmed:N0} are disarmed, and ticks are missing in " +
                $"{Format.Count(Residuals.Gaps, "place")}. Log every tick of an armed run.");
        }

        Channels channels = choices.IsPerState ? Channels.OfStates(problem) : Channels.Of(problem);
        Recovery = AreEstimates
            ? new FilteredRecovery(run, Residuals, file, channels, cancellation).Recover()
            : Recovery.Direct(run, Residuals, problem, channels, cancellation);
        Assumed = channels.Assumed(problem.Disturbance);
        Warnings = [.. run.Warnings, .. Recovery.Warnings];
        if (!channels.AreDesigns && !choices.IsPerState && problem.Disturbance.G.L1Norm() > 0)
        {
            Warnings.Add("The columns of 'enters' are not independent, so the disturbance is fitted on each state.");
        }

        if (Recovery.HasMemory && !problem.Disturbance.HasMemory)
        {
            Warnings.Add($"The disturbance is correlated in time, but {file.Path} gives it no memory, so the real " +
                "errors can be many times those predicted, whatever the risk. " +
                $"To give it one, {Remedy.WriteFittedDesign}. " +
                "A wrong A or B looks much the same, so run 'risklqr identify' first if they are guesses.");
        }

        SampleTime = problem.Plant.SampleTime;
        Design = Solve(file);
        Risk = RiskUnder(problem.Qc);
        IReadOnlyList<BudgetResult> budgets = Design is not null && IsRiskOfTrueStates ? Design.Budgets : [];
        Budgets = [.. budgets.Zip(file.Goal.Limits, (result, limit) => new BudgetCheck(
            result.Name, result.Budget, limit.Weight is { } qc ? RiskUnder(qc.ToMatrix()) : Risk))];
        if (Design is not null && !FollowsLaw(Design))
        {
            Warnings.Add($"The inputs in {run.Path} are not those that {file.Path} computes from its states. " + (
                IsRiskPredicted ? "The risk shown is that of this design's gains, not the run's."
                : "The risk shown is the run's, whichever gains made it."));
        }
    }

    public bool AreEstimates { get; }

    public double SampleTime { get; }

    public Residuals Residuals { get; }

    public Recovery Recovery { get; }

    public IReadOnlyList<AssumedMoments> Assumed { get; }

    /// <summary>Null if the file has no steady-state design.</summary>
    public SteadyStateDesign? Design { get; }

    public Estimate Risk { get; }

    public IReadOnlyList<BudgetCheck> Budgets { get; }

    public List<string> Warnings { get; }

    public int Skipped => _run.Skipped;

    /// <summary>Whether the risk comes from a model of the loop, because the log lacks the true states.</summary>
    /// <remarks>A variance that is clearly negative shows a correction that has failed.</remarks>
    public bool IsRiskPredicted => Recovery.Correction is not null && Design is not null
        && !Recovery.Fit.Columns.Any(column => column.Variance.High < 0);

    /// <summary>If not, it is the risk of the filter's estimates, which no budget is about.</summary>
    public bool IsRiskOfTrueStates => !AreEstimates || IsRiskPredicted;

    private SteadyStateDesign? Solve(RunDesign file)
    {
        try
        {
            return file.Solve();
        }
        catch (ImpossibleJobException refusal)
        {
            Warnings.Add($"The run's risk is not compared with the design's. {refusal.Message}");
            return null;
        }
    }

    private Estimate RiskUnder(Matrix<double> qc)
    {
        Estimate risk = IsRiskPredicted ? PredictedRisk(Recovery.Correction!, qc) : MeasuredRisk(qc);
        return risk with { Low = Math.Max(risk.Low, 0) };
    }

    private Estimate PredictedRisk(CorrectedEstimates found, Matrix<double> qc)
    {
        var risk = new FilteredRisk(Design!, found.Model);
        return found.Moments.Estimate(e => risk.Under(e, qc));
    }

    private Estimate MeasuredRisk(Matrix<double> qc)
    {
        (int[] rows, double[][] surprises) = Recovery.Correction is null
            ? Recovery.Surprises(Residuals)
            : (Residuals.Rows, Series.Centred(Residuals.Values));
        return RunRisk.Measure(_run, rows, surprises, qc);
    }

    // Judged where nothing but the law decides the input: not saturated, and with no setpoint.
    private bool FollowsLaw(SteadyStateDesign design)
    {
        DesignProblem problem = design.Problem;
        bool hasAddedStates = problem.Loop.AddedStates.Count > 0;

        // The log does not say where the added states began, so a replay is given time to find them.
        int[] longest = Residuals.Rows[MemoryFit.Stretches(Residuals.Count, Residuals.Breaks).MaxBy(Experiment.Length)];
        int[] rows = Array.FindAll(hasAddedStates ? longest[(longest.Length / 2)..] : Residuals.Rows, row =>
            !_run.IsSaturated(row) && Array.TrueForAll(_run.Setpoints, setpoint => (setpoint?[row] ?? 0) == 0));
        double[][] readings = problem.Measurement is null ? _run.States : _run.Measurements;
        if (rows.Length == 0 || (hasAddedStates && readings.Length != problem.Sensors.Sensors))
        {
            return true;
        }

        double[][] loopState = hasAddedStates
            ? Series.At(new FilterReplay(problem, _run, readings).Estimates, rows)
            :
            [
                .. Series.At(_run.States, rows),
                .. Enumerable.Range(1, problem.InputDelay).SelectMany(age => Series.At(_run.Inputs, rows, -age)),
            ];
        double[][] law = Series.Shifted(Series.Map(design.Law.K, loopState), design.Law.L + design.Law.H);
        double[][] inputs = [.. _run.Inputs.Zip(_run.Excitations, (input, added) =>
            Array.ConvertAll(rows, row => input[row] - (added?[row] ?? 0)))];
        return Series.Size(Series.Difference(inputs, law)).L2Norm() <= MismatchThreshold * Series.Size(law).L2Norm();
    }
}
