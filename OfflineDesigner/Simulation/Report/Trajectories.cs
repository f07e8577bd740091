using RiskLqr.Design;

namespace RiskLqr.Simulation;

/// <summary>The same steps of one run under the design and, where that is another controller, plain LQR.</summary>
/// <param name="First">The number of the first step.</param>
internal sealed record Trajectories(long First, IReadOnlyList<(ComparedController By, List<RunSample> Samples)> Lines)
{
    /// <summary>Bounds the memory of a recording, and so the time that it takes.</summary>
    private const int MaxNumbers = 400_000;

    public int Steps => Lines.Max(line => line.Samples.Count);

    public static int MaxSteps(Plant plant) => Math.Clamp(MaxNumbers / (plant.States + plant.Inputs), 500, 40_000);

    /// <summary>Runs controllers afresh, and keeps the steps that the plan records.</summary>
    /// <param name="seed">Null for no noise.</param>
    public static Trajectories Record(
        IReadOnlyList<ComparedController> controllers, DesignProblem truth, ulong? seed, SimulationPlan plan)
    {
        SimulatedRun[] runs = [.. controllers.Select(each => each.Start(truth, plan))];
        List<RunSample>[] kept = [.. runs.Select(_ => new List<RunSample>())];
        new Simulator(truth, seed).Run(runs, plan.FirstRecordedStep + plan.RecordedSteps, _ =>
        {
            for (int i = 0; i < runs.Length; i++)
            {
                kept[i].AddRange(runs[i].Samples);
            }
        });
        return new Trajectories(plan.FirstRecordedStep, [.. controllers.Zip(kept)]);
    }

    /// <summary>Some of the steps alone, counted from <see cref="First"/>.</summary>
    public Trajectories Slice(int from, int steps) =>
        new(First + from, [.. Lines.Select(line => (line.By, line.Samples.Skip(from).Take(steps).ToList()))]);
}
