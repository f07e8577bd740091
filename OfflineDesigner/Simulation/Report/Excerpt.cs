using RiskLqr.Compiler;

namespace RiskLqr.Simulation;

/// <summary>The stretch of a finished run that is worth plotting: where it failed, or else its worst moment.</summary>
/// <param name="Disarmed">The step at which the board would have disarmed, if the stretch shows that.</param>
internal sealed record Excerpt(Trajectories Trajectories, long? Disarmed, bool ShowsFailure)
{
    private const int MinSteps = 30;
    private const int StepsWithoutRecovery = 200;

    /// <summary>A line ends this many times beyond a limit, or the fall before it would look flat.</summary>
    private const double OutOfSight = 3;

    /// <summary>The steps are run again, which gives the same ones because the seed is the same.</summary>
    /// <param name="recovery">Its settling time sets the length.</param>
    public static Excerpt Of(Comparison comparison, Recovery? recovery)
    {
        ComparedController[] controllers =
            [comparison.Subject, .. comparison.Rivals.Where(rival => rival.Role == Role.Lqr)];
        SimulatedRun own = comparison.Subject.Run;
        int longest = Trajectories.MaxSteps(comparison.File.Plant);
        int length = Math.Clamp(2 * recovery?.SettlingSteps.Max() ?? StepsWithoutRecovery, MinSteps, longest);
        long? disarmed = comparison.Gains is null ? null : own.Disarming?.After;
        bool hasFailed = disarmed is not null || comparison.HasRunAway(comparison.Subject);
        long first;
        if (comparison.File.Horizon is not null || (hasFailed && disarmed is null))
        {
            (first, length) = (0, Math.Min(comparison.File.Horizon?.Steps ?? longest, longest));
        }
        else
        {
            long worst = controllers.Where(each => !comparison.HasRunAway(each))
                .MaxBy(each => each.Run.WorstEarlyStep.Penalty)?.Run.WorstEarlyStep.Step ?? 0;
            first = disarmed - (length * 2 / 3) ?? worst - (length / 3);
            first = Math.Max(0, Math.Min(first, comparison.Steps - length));
        }

        SimulationPlan plan = comparison.Plan with
        {
            FirstRecordedStep = first,
            RecordedSteps = Math.Min(length, comparison.Steps),
        };
        Trajectories all = Trajectories.Record(controllers, comparison.TrueProblem, comparison.Seed, plan);
        return new Excerpt(
            all with { Lines = [.. all.Lines.Select(line => (line.By, InSight(comparison, line.By, line.Samples)))] },
            disarmed,
            hasFailed);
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
