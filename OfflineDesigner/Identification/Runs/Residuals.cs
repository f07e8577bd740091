using RiskLqr.Design;

namespace RiskLqr.Identification;

/// <summary>What each step of a run leaves unexplained: x(k+1) − Ax(k) − Bu(k − delay).</summary>
internal sealed class Residuals
{
    public Residuals(RecordedRun run, DesignProblem problem, bool areEstimates)
    {
        int delay = problem.InputDelay;
        int settlingTicks = areEstimates ? SettlingTicks(problem.Loop.Filter!, run.Count) : 0;
        var rows = new List<int>();
        for (int row = 0, consecutive = 0, armedFor = 0; row < run.Count; row++)
        {
            armedFor = run.IsArmed(row) ? armedFor + 1 : 0;
            consecutive = run.FollowsPrevious(row) ? Math.Min(consecutive + 1, armedFor) : Math.Min(1, armedFor);
            Gaps += row > 0 && !run.FollowsPrevious(row) ? 1 : 0;
            Disarmed += armedFor == 0 ? 1 : 0;
            if (consecutive >= delay + 2 && armedFor > settlingTicks)
            {
                rows.Add(row - 1);
                Saturated += run.IsSaturated(row - 1) ? 1 : 0;
            }
        }

        Rows = [.. rows];
        double[][] predicted = Series.Map(
            problem.Plant.A.Append(problem.Plant.B),
            [.. Series.At(run.States, Rows), .. Series.At(run.Inputs, Rows, -delay)]);
        Values = Series.Difference(Series.At(run.States, Rows, +1), predicted);
    }

    /// <summary>The row k of the log at which each step starts.</summary>
    public int[] Rows { get; }

    /// <summary>By state, then by step.</summary>
    public double[][] Values { get; }

    public int Count => Rows.Length;

    /// <summary>The steps, in order, just before which a step is missing.</summary>
    public int[] Breaks => BreaksIn(Rows);

    /// <summary>Rows that were logged while disarmed.</summary>
    public int Disarmed { get; }

    /// <summary>Places where ticks are missing.</summary>
    public int Gaps { get; }

    /// <summary>Steps whose input was limited. They are used, since the log has the input as it was applied.</summary>
    public int Saturated { get; }

    public static int[] BreaksIn(int[] rows) =>
        [.. Enumerable.Range(0, rows.Length).Where(step => step > 0 && rows[step] != rows[step - 1] + 1)];

    /// <summary>A filter that starts from a wrong state makes large corrections that no disturbance caused.</summary>
    public static int SettlingTicks(KalmanFilter filter, int rows)
    {
        double thousandfoldDecay = Math.Log(1e-3) / Math.Log(filter.Poles[0].Magnitude);
        return (int)Math.Min(thousandfoldDecay + filter.Poles.Count, rows / 10);
    }
}
