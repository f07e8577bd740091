using RiskLqr.Design;
using RiskLqr.Design.Numerics;

namespace RiskLqr.Identification;

/// <summary>
/// Runs a filter over the readings and inputs of a run, which gives the added states that no log holds. After a gap it
/// starts again from the logged estimate.
/// </summary>
internal sealed class FilterReplay
{
    /// <param name="readings">A column for each of the problem's sensors.</param>
    public FilterReplay(DesignProblem problem, RecordedRun run, double[][] readings)
    {
        LoopModel loop = problem.Loop;
        int n = problem.Plant.States, m = problem.Plant.Inputs, delay = problem.InputDelay;
        Estimates = [.. Enumerable.Range(0, loop.States).Select(_ => new double[run.Count])];
        Innovations = Array.ConvertAll(readings, _ => new double[run.Count]);
        var state = new Dense(loop.States, 1);
        for (int row = 0, known = 0; row < run.Count; row++)
        {
            known = row > 0 && run.FollowsPrevious(row) && run.IsArmed(row - 1) ? known + 1 : 0;
            if (known > delay)
            {
                state = (loop.StateMatrix * state) + (loop.InputMatrix * At(run.Inputs, row - 1)) + loop.Mean;
                Dense innovation = At(readings, row) - (loop.Filter!.OutputMatrix * state);
                state += loop.Filter.Gain * innovation;
                Put(innovation, Innovations, row);
            }
            else
            {
                state.SetBlock(0, 0, At(run.States, row));
                for (int age = 1; age <= known; age++)
                {
                    state.SetBlock(n + ((age - 1) * m), 0, At(run.Inputs, row - age));
                }
            }

            Put(state, Estimates, row);
        }
    }

    /// <summary>By state of the loop, then by row.</summary>
    public double[][] Estimates { get; }

    /// <summary>By sensor, then by row.</summary>
    public double[][] Innovations { get; }

    private static Dense At(double[][] series, int row) => Dense.Column(Array.ConvertAll(series, entry => entry[row]));

    private static void Put(Dense column, double[][] series, int row)
    {
        for (int i = 0; i < series.Length; i++)
        {
            series[i][row] = column.Entries[i];
        }
    }
}
