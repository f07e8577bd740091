using RiskLqr.Shared;

namespace RiskLqr.Simulation;

/// <summary>
/// The way back from a start away from zero, with no noise and the disturbance held at its mean. To a linear loop
/// that is also the answer to a step in the setpoint.
/// </summary>
/// <param name="SettlingSteps">For each line; null for a controller that does not come to rest.</param>
/// <param name="Rests">For each line, the state in which it comes to rest, or null.</param>
internal sealed record Recovery(
    double[] Start, Trajectories Trajectories, IReadOnlyList<int?> SettlingSteps, IReadOnlyList<double[]?> Rests)
{
    /// <summary>A state has settled once it stays within this share of its largest distance from rest.</summary>
    public const double Band = 0.02;

    private const int MinSteps = 10;

    /// <summary>
    /// From the run's own start, or else from the largest round step in the first weighted state that meets no
    /// limit. Null over a horizon, and if the design settles from none of them.
    /// </summary>
    public static Recovery? Of(Comparison comparison)
    {
        if (comparison.Design is not { } design || comparison.Subject.IsUnstable)
        {
            return null;
        }

        // Long enough for the slowest mode to fall to a millionth, as a plant that is not the model may be slower.
        double decay = -Math.Log(Math.Max(design.SpectralRadius, 0.5));
        int longest = Trajectories.MaxSteps(design.Problem.Plant);
        int steps = (int)Math.Min(Math.Max(14 / Math.Max(decay, 1e-9), 400), longest);
        Recovery? given = comparison.StartsAtZero ? null : From(comparison, comparison.Plan.InitialState, steps);
        if (given is not null && !given.Meets(Saturation.State))
        {
            return given;
        }

        // A steady push may saturate an input whatever the step.
        Recovery? saturating = null;
        foreach (double[] start in RoundSteps(comparison))
        {
            Recovery? recovery = From(comparison, start, steps);
            if (recovery?.Meets(~Saturation.None) == false)
            {
                return recovery;
            }

            saturating = recovery?.Meets(Saturation.State) == false ? saturating ?? recovery : saturating;
        }

        return saturating;
    }

    /// <summary>Whether a state that started away from zero visibly fails to come back to it.</summary>
    public bool RestsOffZero(int state) =>
        Start[state] != 0 && Rests.Any(rest => Math.Abs(rest?[state] ?? 0) > 0.1 * Band * Math.Abs(Start[state]));

    private static IEnumerable<double[]> RoundSteps(Comparison comparison)
    {
        int states = comparison.File.Plant.States;
        int lead = Math.Max(0, Array.FindIndex(comparison.File.Problem.Q.Diagonal().ToArray(), weight => weight > 0));
        double rms = comparison.Subject.Prediction.StateRms![lead];
        double room = comparison.File.Robot?.States[lead].Limits is { } limits
            ? (limits.Max >= -limits.Min ? limits.Max : limits.Min) / 2
            : rms > 0 ? 10 * rms : 1;
        int exponent = (int)Math.Floor(Math.Log10(Math.Abs(room)));
        return Enumerable.Range(0, 4)
            .SelectMany(down => new[] { 5.0, 2, 1 }.Select(digit => digit * Math.Pow(10, exponent - down)))
            .Where(size => size <= Math.Abs(room))
            .Select(size => Math.CopySign(size, room))
            .Select(size => Enumerable.Range(0, states).Select(i => i == lead ? size : 0).ToArray());
    }

    private static Recovery? From(Comparison comparison, double[] start, int steps)
    {
        ComparedController[] controllers =
            [comparison.Unrounded, .. comparison.Rivals.Where(rival => rival.Role == Role.Lqr)];
        var plan = new SimulationPlan { InitialState = start, RecordedSteps = steps };
        Trajectories whole = Trajectories.Record(controllers, comparison.TrueProblem, seed: null, plan);
        int?[] settling = [.. whole.Lines.Select(line => line.Samples.Count < steps ? null : Settle(line.Samples))];
        return settling[0] is null
            ? null
            : new Recovery(
                start,
                whole.Slice(0, Math.Max(MinSteps, (settling.Max()!.Value * 5 / 4) + 2)),
                settling,
                [.. whole.Lines.Select((line, i) => settling[i] is null ? null : Rest(line.Samples, start))]);
    }

    /// <summary>The last state, without what is left of the start after so many steps.</summary>
    private static double[] Rest(List<RunSample> samples, double[] start) =>
        [.. samples[^1].State.Select((value, i) => Math.Abs(value) < 1e-4 * Math.Abs(start[i]) ? 0 : value)];

    private static int? Settle(List<RunSample> samples)
    {
        double[] rest = samples[^1].State;
        double[] largest =
            [.. rest.Select((value, i) => samples.Max(sample => Math.Abs(sample.State[i] - value)))];

        // A state that only rounding moves has no size to measure by.
        double floor = 1e-9 * largest.Max();
        int steps = 1 + samples.FindLastIndex(sample => Enumerable.Range(0, rest.Length)
            .Any(i => Math.Abs(sample.State[i] - rest[i]) > Math.Max(Band * largest[i], floor)));
        return steps <= samples.Count * 3 / 4 ? steps : null;
    }

    private bool Meets(Saturation limit) =>
        Trajectories.Lines[0].Samples.Exists(sample => (sample.Saturation & limit) != 0);
}
