namespace RiskLqr.Design;

/// <summary>The states that must reach their setpoints exactly, and the seconds that this should take.</summary>
internal sealed record IntegralAction(IReadOnlyList<int> States, double? Time)
{
    /// <summary>Slower learning than this, in samples, is lost in the rounding of the filter's poles.</summary>
    public const double MaxSamples = 1e7;

    public static IntegralAction Of(Plant plant, IReadOnlyList<string> states, double? time)
    {
        const ProblemPart Part = ProblemPart.IntegralStates;
        ArgumentNullException.ThrowIfNull(states);
        int[] indices = [.. states.Select(name => plant.StateNames.ToList().IndexOf(name))];
        if (Array.IndexOf(indices, -1) is >= 0 and int unknown)
        {
            throw new InvalidProblemException(
                Part, $"There is no state \"{states[unknown]}\"; there are {Solving.Refusals.List(plant.StateNames)}.");
        }

        if (indices.Length == 0 || indices.Distinct().Count() < indices.Length)
        {
            throw new InvalidProblemException(Part, $"Integral action needs at least one state, each named once.");
        }

        if (indices.Length > plant.Inputs)
        {
            throw new InvalidProblemException(
                Part,
                $"{indices.Length} states are named, but each needs an input to hold it: there are {plant.Inputs}.");
        }

        double shortest = plant.SampleTime, longest = MaxSamples * plant.SampleTime;
        return time is null || (time >= shortest && time <= longest)
            ? new IntegralAction(indices, time)
            : throw new InvalidProblemException(
                ProblemPart.IntegralTime, $"The time is {time} s; it must be from {shortest} to {longest:G6} s.");
    }
}
