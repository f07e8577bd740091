using RiskLqr.Design;
using RiskLqr.Design.Numerics;
using RiskLqr.Formats;
using RiskLqr.Messages;

namespace RiskLqr.Simulation;

/// <summary>The robot as it really is, for a design that was made for a model of it.</summary>
internal static class Truth
{
    /// <summary>The poles of a larger loop would take longer than its simulation.</summary>
    private const int MaxLoopStates = 200;

    /// <summary>
    /// The plant, delay, disturbance and sensor noise of <paramref name="other"/>, under the weights of
    /// <paramref name="design"/>. Nothing is designed for it, so it need not be stabilizable or detectable.
    /// </summary>
    /// <exception cref="MalformedInputException">The design's controllers do not fit that plant.</exception>
    public static DesignProblem Of(DesignFile other, DesignFile design)
    {
        if (Misfit(other, design) is { } misfit)
        {
            throw new MalformedInputException($"{design.Path} cannot run on the plant of {other.Path}: {misfit}");
        }

        (DesignProblem real, DesignProblem model) = (other.Problem, design.Problem);

        // An encoder that the design reads as a speed gives a mean over the step, whatever the other file wires.
        Measurement? sensors = real.Measurement is { IsExact: false } own
            ? model.Sensors.Averaging.Aggregate(own, (all, sensor) => all.WithMeanOverStep(sensor))
            : model.Measurement;
        return new DesignProblem(real.Plant, model.Q, model.R, real.Disturbance, model.Qc, sensors, real.InputDelay);
    }

    /// <summary>The size of the largest pole of a law for <paramref name="model"/> on the true plant.</summary>
    public static double? SpectralRadius(DesignProblem truth, DesignProblem model, AffineLaw law) =>
        model.Loop.States + truth.Plant.States + (truth.InputDelay * truth.Plant.Inputs) > MaxLoopStates
            ? null
            : Spectrum.Radius(SimulatedPlant.LoopOf(truth, Designer.Controller(model, law)));

    /// <summary>Says how signals were matched whose names differ, as the two may be different robots.</summary>
    public static string? Warning(DesignFile other, DesignFile design)
    {
        string[] pairs =
        [
            .. other.Plant.StateNames.Concat(other.Plant.InputNames)
                .Zip(design.Plant.StateNames.Concat(design.Plant.InputNames))
                .Where(pair => pair.First != pair.Second)
                .Select(pair => $"{pair.First} as {pair.Second}"),
        ];
        return pairs.Length == 0 ? null
            : $"{other.Path} has other names than the design, so they are matched by their place: "
                + $"{Wording.List(pairs, "and")}.";
    }

    private static string? Misfit(DesignFile other, DesignFile design)
    {
        (Plant real, Plant model) = (other.Plant, design.Plant);
        int sensors = design.Problem.Sensors.Sensors;
        if (Math.Abs((real.SampleTime / model.SampleTime) - 1) > 1e-6)
        {
            return $"that plant's sample_time is {Format.Number(real.SampleTime)} s, and the design's is "
                + $"{Format.Number(model.SampleTime)} s. Give both files the same.";
        }

        return Misfit("state", real.StateNames, other.StateUnits, model.StateNames, design.StateUnits)
            ?? Misfit("input", real.InputNames, other.InputUnits, model.InputNames, design.InputUnits)
            ?? (other.Problem.Measurement is { IsExact: false } measurement && measurement.Sensors != sensors
                ? $"its [estimator] has {Format.Count(measurement.Sensors, "measurement")}, and the design reads "
                    + $"{sensors}. Give its C a row for each, or take that [estimator] out to use the design's sensors."
                : null);
    }

    private static string? Misfit(
        string kind,
        IReadOnlyList<string> realNames,
        IReadOnlyList<string> realUnits,
        IReadOnlyList<string> names,
        IReadOnlyList<string> units)
    {
        // Signals are matched by place. A name in another place is a slip, and so is another unit.
        bool isReordered = names.Where((name, i) => realNames.Contains(name) && realNames.ElementAtOrDefault(i) != name)
            .Any();
        if (realNames.Count != names.Count || isReordered)
        {
            return $"that plant has {Listed(kind, realNames)}, and the design has {Listed(kind, names)}. "
                + $"Give both files the same {kind}s in the same order.";
        }

        return Enumerable.Range(0, names.Count)
            .Where(i => realUnits[i].Length > 0 && units[i].Length > 0 && realUnits[i] != units[i])
            .Select(i => $"it has {realNames[i]} in {realUnits[i]}, and the design has {names[i]} in {units[i]}. "
                + "Give both files the same units.")
            .FirstOrDefault();
    }

    private static string Listed(string kind, IReadOnlyList<string> names) =>
        $"{Format.Count(names.Count, kind)} ({Wording.List(names)})";
}
