using RiskLqr.Design;

namespace RiskLqr.Simulation;

/// <summary>
/// Takes several runs through the same noise, a block at a time. Each run, and the drawing of the next block,
/// is a job for any core. No job is split, so a seed gives the same result on any number of cores.
/// </summary>
/// <param name="seed">Null for no noise, with the disturbance held at its mean.</param>
internal sealed class Simulator(DesignProblem problem, ulong? seed)
{
    public int Cores { get; init; } = Environment.ProcessorCount;

    /// <param name="afterBlock">Gets the number of steps done so far, while every run stands still.</param>
    public void Run(
        IReadOnlyList<SimulatedRun> runs,
        long steps,
        Action<long>? afterBlock = null,
        CancellationToken cancellation = default)
    {
        var noise = new Noise(problem, seed);
        var options = new ParallelOptions { MaxDegreeOfParallelism = Cores, CancellationToken = cancellation };
        NoiseBlock current = new(problem), next = new(problem);
        current.Fill(noise, steps);
        long done = 0;
        while (current.Steps > 0 && runs.Any(run => !run.HasDiverged))
        {
            done += current.Steps;
            Parallel.For(-1, runs.Count, options, job =>
            {
                if (job < 0)
                {
                    next.Fill(noise, steps - done);
                }
                else
                {
                    runs[job].Advance(current);
                }
            });
            afterBlock?.Invoke(done);
            (current, next) = (next, current);
        }
    }
}
