using RiskLqr.Design;
using RiskLqr.Identification;
using RiskLqr.Messages;

namespace RiskLqr.Formats;

/// <summary>Reads the columns of a run's log that a fit needs. Only the states and the inputs must be there.</summary>
internal static class RecordedRunReader
{
    public static RecordedRun Read(string path, LogOptions options, DesignProblem problem, Action<double> progress)
    {
        Plant plant = problem.Plant;
        using LogReader log = LogReader.Open(path, options, [.. plant.StateNames, .. plant.InputNames]);
        var format = new RunLog([], plant.StateNames, plant.InputNames, isExcited: true);
        int[] states = [.. format.States.Zip(plant.StateNames, (ours, users) => RunColumns.Required(log, ours, users))];
        int[] inputs = [.. format.Inputs.Zip(plant.InputNames, (ours, users) => RunColumns.Required(log, ours, users))];
        int[] taken = [.. states, .. inputs];
        if (taken.Distinct().Count() < taken.Length)
        {
            throw new MalformedInputException(
                $"{path}: one column would stand for two of the design's states and inputs. Name the columns " +
                $"{string.Join(", ", format.States.Concat(format.Inputs))}.");
        }

        int? saturated = RunColumns.Optional(log, taken, RunLog.Saturated);
        int?[] setpoints = [.. format.Setpoints.Select(name => RunColumns.Optional(log, taken, name))];
        int?[] excitations = [.. format.Excitations.Select(name => RunColumns.Optional(log, taken, name))];
        int[] measurements = problem.Measurement is null
            ? []
            : [.. Enumerable.Range(0, log.ColumnCount).Where(column => RunLog.IsMeasurement(log.Names[column]))];
        var columns = new RunColumns(
            log, path, taken, [.. measurements, saturated, .. setpoints, .. excitations], plant.SampleTime, progress);
        return new RecordedRun
        {
            Path = path,
            Skipped = columns.Skipped,
            Warnings = columns.Warnings,
            States = Array.ConvertAll(states, columns.Values),
            Inputs = Array.ConvertAll(inputs, columns.Values),
            Measurements = Array.ConvertAll(measurements, columns.Values),
            Setpoints = Array.ConvertAll(setpoints, columns.IfAny),
            Excitations = Array.ConvertAll(excitations, columns.IfAny),
            Armed = columns.Armed,
            Saturated = columns.IfAny(saturated),
            Consecutive = columns.Consecutive,
        };
    }
}
