using RiskLqr.Compiler;

namespace RiskLqr.Simulation;

/// <summary>A stretch of a finished run that is worth plotting, under the design and under plain LQR.</summary>
/// <param name="Disarmed">The step at which the board would have disarmed, if the stretch shows that.</param>
internal sealed record Excerpt(Trajectories Trajectories, long? Disarmed, bool ShowsFailure)
{
    private const int MinSteps = 30;
    private const int MinStretches = 5;
    private const int StepsWithoutRecovery = 200;

    /// <summary>A line ends this many times beyond a limit, or the fall before it would look flat.</summary>
    private const double OutOfSight = 3;

    /// <summary>
    /// Where the design failed, or else its worst moment. The steps are run again, which gives the same ones because
    /// the seed is the same.
    /// </summary>
    /// <param name="recovery">Its settling time sets the length.</param>
    public static Excerpt Worst(Comparison comparison, Recovery? recovery)
    {
        SimulatedRun own = comparison.Subject.Run;
        int longest = Trajectories.MaxSteps(comparison.File.Plant);
        int length = Length(comparison, recovery);
        long? disarmed = comparison.Gains is null ? null : own.Disarming?.After;
        bool hasFailed = disarmed is not null || comparison.HasRunAway(comparison.Subject);
        long first;
        if (comparison.File.Horizon is not null || (hasFailed && disarmed is null))
        {
            (first, length) = (0, Math.Min(comparison.File.Horizon?.Steps ?? longest, longest));
        }
        else
        {
            first = disarmed - (length * 2 / 3) ?? own.WorstEarlyStep.Step - (length / 3);
            first = Math.Max(0, Math.Min(first, comparison.Steps - length));
        }

        return new Excerpt(Record(comparison, first, length), disarmed, hasFailed);
    }

    /// <summary>
    /// The early part of the run is cut into stretches, and this is the median one by how far the leading state strays
    /// under both controllers together, so that the choice favours neither. Null if the run failed, nothing pushes the
    /// robot at random, or there are too few stretches to call one typical.
    /// </summary>
    public static Excerpt? Typical(Comparison comparison, Recovery? recovery)
    {
        // A short stretch may hold no gust at all.
        int length = 3 * Length(comparison, recovery);
        int count = (int)(Math.Min(comparison.Steps, Trajectories.MaxSteps(comparison.File.Plant)) / length);
        if (count < MinStretches || comparison.Design is null || !(comparison.TrueProblem.Moments.W.Trace() > 0)
            || Shown(comparison).Any(each => each.IsUnstable || comparison.HasRunAway(each))
            || comparison.Subject.Run.Disarming is not null)
        {
            return null;
        }

        Trajectories early = Record(comparison, 0, count * length);
        double Reach(int stretch) => early.Lines.Sum(line => line.Samples.GetRange(stretch * length, length)
            .Max(sample => Math.Abs(sample.State[comparison.LeadingState])));
        int median = Enumerable.Range(0, count).OrderBy(Reach).ElementAt(count / 2);
        return new Excerpt(early.Slice(median * length, length), null, false);
    }

    private static ComparedController[] Shown(Comparison comparison) =>
        [comparison.Subject, .. comparison.Rivals.Where(rival => rival.Role == Role.Lqr)];

    private static int Length(Comparison comparison, Recovery? recovery) => Math.Clamp(
        2 * recovery?.SettlingSteps.Max() ?? StepsWithoutRecovery,
        MinSteps,
        Trajectories.MaxSteps(comparison.File.Plant));

    private static Trajectories Record(Comparison comparison, long first, int length)
    {
        SimulationPlan plan = comparison.Plan with
        {
            FirstRecordedStep = first,
            RecordedSteps = Math.Min(length, comparison.Steps),
        };
        Trajectories all = Trajectories.Record(Shown(comparison), comparison.TrueProblem, comparison.Seed, plan);
        return new(first, [.. all.Lines.Select(line => (line.By, InSight(comparison, line.By, line.Samples)))]);
    }

    private static List<RunSample> InSight(Comparison comparison, ComparedController by, List<RunSample> samples)
    {
        double[] start = comparison.Plan.InitialState;
        double usual = samples.Take(3).Select(sample => sample.Penalty).Append(by.Prediction.Cost).Max();
        bool IsLost(RunSample sample) => comparison.File.Robot is Robot robot
            ? robot.States.Where((state, i) => Math.Abs(sample.State[i])
                > OutOfSight * Math.Max(state.Limits.Magnitude, Math.Abs(start.ElementAtOrDefault(i)))).Any()
            : sample.Penalty > 1e4 * usual;

        int lost = comparison.HasRunAway(by) ? samples.FindIndex(IsLost) : -1;
        return lost < 0 ? samples : samples.GetRange(0, lost == 0 && by.IsBaseline ? 0 : lost + 1);
    }
}
