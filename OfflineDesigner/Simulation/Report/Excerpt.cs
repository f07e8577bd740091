namespace RiskLqr.Simulation;

/// <summary>The first steps of each flight. A report plots no others over time, however long the run.</summary>
internal sealed class Excerpt(Comparison comparison)
{
    public const int Steps = 1000;

    private const int WindowSteps = 70;

    private readonly Dictionary<Role, List<RunSample>> _samples =
        comparison.Controllers.ToDictionary(compared => compared.Role, _ => new List<RunSample>());

    public int Length => _samples.Values.Max(flight => flight.Count);

    public IReadOnlyList<RunSample> Of(ComparedController compared) => _samples[compared.Role];

    /// <summary>Few enough steps to tell apart in a plot, around the largest penalty of any controller.</summary>
    public (int First, int Count) Window()
    {
        int count = Math.Min(WindowSteps, Length);
        int peak = _samples.Values.SelectMany(flight => flight.Select((sample, step) => (sample.Penalty, Step: step)))
            .DefaultIfEmpty().MaxBy(each => each.Penalty).Step;
        return (Math.Clamp(peak - (count / 2), 0, Length - count), count);
    }

    /// <summary>Takes what it still needs from the block that was just flown.</summary>
    public void Append()
    {
        int wanted = Math.Min(Steps, comparison.File.Horizon?.Steps ?? Steps);
        foreach (ComparedController compared in comparison.Controllers)
        {
            List<RunSample> kept = _samples[compared.Role];
            kept.AddRange(compared.Run.Samples.Take(wanted - kept.Count));
        }
    }
}
