using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Design.Numerics;
using RiskLqr.Identification;
using RiskLqr.Messages;

namespace RiskLqr.Formats;

/// <summary>Some of a design file's [parameters], fitted to a log.</summary>
internal sealed class IdentifiedDesign
{
    // A lag shorter than this share of a step is a property of any motor driver.
    private const double LatenessThreshold = 0.4;

    private readonly double[] _start;

    /// <param name="names">Checked by <see cref="Choose"/>.</param>
    public IdentifiedDesign(DesignFile file, IReadOnlyList<string> names, SensorLog log, CancellationToken cancellation)
    {
        (File, Names, Log) = (file, names, log);
        _start = [.. names.Select(name => file.Parameters[name])];
        RequireMovement();
        Fit = new ParameterFit(ModelAt, _start, log.Data, file.Plant.SampleTime, cancellation);
        Warnings = [.. log.Warnings, .. FindWarnings()];
    }

    public DesignFile File { get; }

    public IReadOnlyList<string> Names { get; }

    public SensorLog Log { get; }

    public ParameterFit Fit { get; }

    public IReadOnlyList<string> Warnings { get; }

    public IReadOnlyDictionary<string, double> Values => Named(Fit.Estimates.Select(estimate => estimate.Value));

    /// <summary>The sets of parameters of which the log fixes only a combination.</summary>
    public IEnumerable<string[]> Confounded =>
        Fit.Uncertainty.Confounded().Select(group => Array.ConvertAll(group, i => Names[i]));

    /// <summary>Refuses names that cannot be fitted, before any log is read.</summary>
    public static string[] Choose(DesignFile file, IEnumerable<string> asked)
    {
        string[] names = [.. asked.Distinct()];
        if (names.FirstOrDefault(name => !file.Parameters.ContainsKey(name)) is { } unknown)
        {
            throw new MalformedInputException($"{file.Path} has no parameter {Wording.Quote(unknown)}" + (
                file.Parameters.Count == 0
                    ? ". Give it a first value under [parameters], and write the plant's matrices as formulas of it."
                    : $" that is a single number.{Suggestion.DidYouMean(unknown, file.Parameters.Keys)} It has "
                        + $"{Wording.List(file.Parameters.Keys)}."));
        }

        return names.Length > ParameterFit.MaxParameters || file.Plant.States > ParameterFit.MaxStates
            ? throw new ImpossibleJobException(
                $"A fit takes at most {ParameterFit.MaxParameters} parameters of a plant with at most "
                + $"{ParameterFit.MaxStates} states. Fit a part of the robot at a time.")
            : names;
    }

    private static bool AreAlike(LinearModel a, LinearModel b) =>
        (a.A - b.A).MaxAbs() == 0 && (a.B - b.B).MaxAbs() == 0 && (a.C - b.C).MaxAbs() == 0;

    private Dictionary<string, double> Named(IEnumerable<double> values) => Names.Zip(values).ToDictionary();

    private void RequireMovement()
    {
        int[] rows = [.. Log.Data.Rows];
        foreach ((string name, double[] readings) in Log.Names.Zip(Log.Data.Outputs))
        {
            if (rows.Length > 1 && Array.TrueForAll(rows, row => readings[row] == readings[rows[0]]))
            {
                throw new ImpossibleJobException(
                    $"{name} never changes in this log. Check that sensor, and record a run in which the robot moves.");
            }
        }
    }

    private DesignFile? FileAt(double[] values)
    {
        try
        {
            DesignFile other = File.With(Named(values));
            return other.Plant.SampleTime == File.Plant.SampleTime ? other : null;
        }
        catch (RefusalException)
        {
            return null;
        }
    }

    private LinearModel? ModelAt(double[] values)
    {
        if (FileAt(values) is not { } other)
        {
            return null;
        }

        LinearModel model = LinearModel.Of(other.Problem, Log.Sensors);
        return Log.IsFromBoard ? AsTheBoardSaw(model, other) : model;
    }

    // The board ran on the file's mixer and scales. If the supply is really lower, it gave less than it logged.
    private LinearModel AsTheBoardSaw(LinearModel model, DesignFile truth)
    {
        Dense scales =
            Dense.Diagonal([.. Log.Sensors.Select(i => File.Sensors[i].Scale / truth.Sensors[i].Scale ?? 1)]);
        (Matrix<double>? ran, Matrix<double>? real) = (File.Robot?.Mixer, truth.Robot?.Mixer);
        Dense b = ran is null || ran.Equals(real) ? model.B : model.B * (real!.PseudoInverse() * ran).ToDense();
        return model with { B = b, C = scales * model.C };
    }

    private IEnumerable<string> FindWarnings()
    {
        string[][] groups = [.. Confounded];
        foreach (string[] group in groups)
        {
            yield return $"The log cannot tell {Wording.List(group, "and")} apart: " +
                "it fixes only a combination of them. " +
                "Measure one by other means, and fit the rest.";
        }

        LinearModel first = ModelAt(_start)!;
        foreach ((int i, string name) in Names.Index().Where(each => !groups.Any(group => group.Contains(each.Item))))
        {
            Estimate found = Fit.Estimates[i];
            double[] moved = [.. _start.Select((value, j) => j == i ? (1.01 * value) + 1e-9 : value)];
            if (ModelAt(moved) is not { } other || AreAlike(first, other))
            {
                yield return $"{name} cannot be identified, as it is no part of the plant's A and B or the sensors' " +
                    "C. It keeps its value.";
            }
            else if (Uncertainty.IsLoose(found))
            {
                yield return $"The log says {(Uncertainty.IsFree(found) ? "nothing" : "little")} about {name}. " +
                    "Record for longer, or with a stronger excitation.";
            }
            else if (found.Value * _start[i] < 0)
            {
                yield return $"{name} has changed its sign. Check the direction of the motors and the sensors.";
            }
        }

        if (Fit.LatenessSeconds > LatenessThreshold * File.Plant.SampleTime)
        {
            yield return $"The inputs act about {Format.Number(Fit.LatenessSeconds, 2)} s later than the model says. " +
                "The fit allows for that roughly, but a design does not. Raise input_delay or give the actuator's " +
                "lag a state, and fit again.";
        }

        if (!Fit.HasConverged)
        {
            yield return "The fit had not settled when it was ended. Start from better values, or fit fewer.";
        }

        if (Fit.Validation.IsWorse)
        {
            yield return "The fitted model predicts the rows that were kept out worse than the first one did. The " +
                "model may lack something, or the robot changed during the run.";
        }
    }
}
