using RiskLqr.Design;

namespace RiskLqr.Simulation;

/// <summary>
/// Takes several flights through the same noise, a block at a time. Each flight, and the drawing of the next block,
/// is a job for any core. No job is split, so a seed gives the same result on any number of cores.
/// </summary>
internal sealed class Simulator(DesignProblem problem, ulong seed)
{
    public int Cores { get; init; } = Environment.ProcessorCount;

    /// <param name="afterBlock">Gets the number of steps done so far, while every flight stands still.</param>
    public void Run(
        IReadOnlyList<SimulatedRun> flights,
        long steps,
        Action<long>? afterBlock = null,
        CancellationToken cancellation = default)
    {
        var noise = new Noise(problem, seed);
        var options = new ParallelOptions { MaxDegreeOfParallelism = Cores, CancellationToken = cancellation };
        NoiseBlock current = new(problem), next = new(problem);
        current.Fill(noise, steps);
        long done = 0;
        while (current.Steps > 0 && flights.Any(flight => !flight.HasDiverged))
        {
            done += current.Steps;
            Parallel.For(-1, flights.Count, options, job =>
            {
                if (job < 0)
                {
                    next.Fill(noise, steps - done);
                }
                else
                {
                    flights[job].Fly(current);
                }
            });
            afterBlock?.Invoke(done);
            (current, next) = (next, current);
        }
    }
}
