using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Compiler;
using RiskLqr.Design;
using RiskLqr.Identification;
using RiskLqr.Messages;

namespace RiskLqr.Formats;

/// <summary>
/// The inputs and the sensors' readings in a run log, or in any table with a column named after each.
/// </summary>
/// <param name="Sensors">Which of the design's sensors the outputs of <paramref name="Data"/> are.</param>
/// <param name="IsFromBoard">Whether the values passed through the design's mixer and its sensors' scales.</param>
internal sealed record SensorLog(
    Experiment Data, int[] Sensors, IReadOnlyList<string> Names, bool IsFromBoard, IReadOnlyList<string> Warnings)
{
    public const int MaxRows = 200_000;

    public static SensorLog Read(string path, LogOptions options, DesignFile file, Action<double> progress)
    {
        Plant plant = file.Plant;
        string[] names = [.. file.Sensors.Select(sensor => sensor.Name)];
        using LogReader log = LogReader.Open(path, options, [.. names, .. plant.StateNames, .. plant.InputNames]);
        var format = new RunLog(names, plant.StateNames, plant.InputNames);
        bool isFromBoard = log.Names.Any(RunLog.IsMeasurement);
        int[] inputs = [.. format.Inputs.Zip(plant.InputNames, (ours, users) => RunColumns.Required(log, ours, users))];

        // A run log's columns of states are estimates, and must never pass for readings.
        int?[] found = [.. names.Select((name, i) => isFromBoard
            ? log.TryFind(format.Measurements[i])
            : log.TryFind(name) ?? (StateReadBy(file.Problem, i) is { } state ? log.TryFind(state) : null))];
        int[] wanted = file.Problem.Sensors.Used;
        int[] sensors = [.. wanted.Where(i => found[i] is not null)];
        int[] missing = [.. wanted.Except(sensors)];
        if (sensors.Length == 0 || (missing.Length > 0 && file.Problem.Measurement is { IsExact: false }))
        {
            throw log.NoSuchColumn(isFromBoard ? format.Measurements[missing[0]] : names[missing[0]]);
        }

        int[] outputs = [.. sensors.Select(i => found[i]!.Value)], taken = [.. inputs, .. outputs];
        if (taken.Distinct().Count() < taken.Length)
        {
            throw new MalformedInputException(
                $"{path}: one column would stand for two of the design's sensors and inputs. Name the columns " +
                $"{string.Join(", ", format.Measurements.Concat(format.Inputs))}.");
        }

        var columns = new RunColumns(log, path, taken, [], plant.SampleTime, progress);
        if (missing.Length > 0)
        {
            columns.Warnings.Add($"{path} has no column for {Wording.List(missing.Select(i => names[i]), "or")}, " +
                "so the fit does without.");
        }

        double[][] readings = Array.ConvertAll(outputs, columns.Values);
        Experiment data = Experiment.Of(
            Array.ConvertAll(inputs, columns.Values),
            readings,
            Stretches(columns, readings, [.. sensors.Select(i => file.Sensors[i])]),
            file.Problem.InputDelay);
        if (data.Count > MaxRows)
        {
            columns.Warnings.Add($"Only the first {MaxRows:N0} usable rows of {path} are fitted.");
        }

        string[] shown = [.. sensors.Zip(outputs, (sensor, column) => isFromBoard ? names[sensor] : log.Names[column])];
        data = data.Part(0, MaxRows);
        Dictionary<int, int> derived = DerivedColumns.In(data);
        columns.Warnings.AddRange(derived.Select(each =>
            $"{shown[each.Key]} was worked out from {shown[each.Value]}, so it adds nothing and is left out."));
        return new SensorLog(
            data with { Outputs = Kept(readings) }, Kept(sensors), Kept(shown), isFromBoard, columns.Warnings);

        T[] Kept<T>(T[] bySensor) => [.. bySensor.Where((_, i) => !derived.ContainsKey(i))];
    }

    private static string? StateReadBy(DesignProblem problem, int sensor)
    {
        Vector<double> row = problem.Sensors.C.Row(sensor);
        return row.Maximum() == 1 && row.L1Norm() == 1 ? problem.Plant.StateNames[row.MaximumIndex()] : null;
    }

    // A reading that the board would find implausible is logged all the same, and one such would outweigh the rest.
    private static List<Range> Stretches(RunColumns columns, double[][] readings, Sensor[] sensors)
    {
        List<Range> stretches = [];
        int implausible = 0;
        for (int row = 0; row < columns.Consecutive.Length; row++)
        {
            if (columns.Armed?[row] == 0)
            {
                continue;
            }

            bool follows = columns.Consecutive[row];
            if (sensors.Zip(readings, (sensor, y) => sensor.Range?.Contains(y[row]) == false
                || (follows && Math.Abs(y[row] - y[row - 1]) > sensor.MaxStep)).Any(isBad => isBad))
            {
                implausible++;
            }
            else
            {
                Experiment.AddRow(stretches, row, follows);
            }
        }

        if (implausible > 0)
        {
            columns.Warnings.Add(
                $"Left out: {Format.Count(implausible, "row")} in which a sensor is beyond its range or its max_step.");
        }

        return stretches;
    }
}
