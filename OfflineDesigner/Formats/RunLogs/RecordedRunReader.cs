using MathNet.Numerics.Statistics;
using RiskLqr.Design;
using RiskLqr.Identification;
using RiskLqr.Messages;

namespace RiskLqr.Formats;

/// <summary>Reads the columns of a run's log that a fit needs. Only the states and the inputs must be there.</summary>
internal static class RecordedRunReader
{
    private static readonly string[] TickNames = [RunLog.Tick, "step", "k"];
    private static readonly string[] TimeNames = [RunLog.Time, "t", "time s", "time ms", "time us", "timestamp"];
    private static readonly double[] TimeUnitsPerSecond = [1, 1e3, 1e6, 1e9];

    public static RecordedRun Read(string path, LogOptions options, DesignProblem problem, Action<double> progress)
    {
        Plant plant = problem.Plant;
        using LogReader log = LogReader.Open(path, options, [.. plant.StateNames, .. plant.InputNames]);
        var format = new RunLog([], plant.StateNames, plant.InputNames);
        int[] states = [.. format.States.Zip(plant.StateNames, (ours, users) => Required(log, ours, users))];
        int[] inputs = [.. format.Inputs.Zip(plant.InputNames, (ours, users) => Required(log, ours, users))];
        int[] taken = [.. states, .. inputs];
        if (taken.Distinct().Count() < taken.Length)
        {
            throw new MalformedInputException(
                $"{path}: one column would stand for two of the design's states and inputs. Name the columns " +
                $"{string.Join(", ", format.States.Concat(format.Inputs))}.");
        }

        int? tick = Optional(log, taken, TickNames), time = Optional(log, taken, TimeNames);
        int? saturatedAt = Optional(log, taken, RunLog.Saturated);

        // A column 'armed' counts whatever it holds: passing over it would fit the disarmed rows.
        int? armedAt = log.TryFind(RunLog.Armed) is { } found && !taken.Contains(found) ? found : null;
        int?[] setpoints = [.. format.Setpoints.Select(name => Optional(log, taken, name))];
        int[] measurements = problem.Measurement is null
            ? []
            : [.. Enumerable.Range(0, log.ColumnCount).Where(column => RunLog.IsMeasurement(log.Names[column]))];
        int?[] optional = [tick, time, armedAt, saturatedAt, .. setpoints];
        int[] chosen = [.. taken, .. measurements, .. optional.OfType<int>()];

        LogTable table = log.Read(chosen, progress);
        List<string> warnings = [.. table.Warnings];
        return new RecordedRun
        {
            Path = path,
            Skipped = table.Skipped,
            Warnings = warnings,
            States = Array.ConvertAll(states, Column),
            Inputs = Array.ConvertAll(inputs, Column),
            Measurements = Array.ConvertAll(measurements, Column),
            Setpoints = Array.ConvertAll(setpoints, ColumnIfAny),
            Armed = ColumnIfAny(armedAt),
            Saturated = ColumnIfAny(saturatedAt),
            Consecutive = FindSequence(path, table, ColumnIfAny(tick), ColumnIfAny(time), plant.SampleTime, warnings),
        };

        double[] Column(int column) => table.Columns[Array.IndexOf(chosen, column)];

        double[]? ColumnIfAny(int? column) => column is { } present ? Column(present) : null;
    }

    /// <summary>The column that the run log format names so, or else the one that the user does.</summary>
    private static int Required(LogReader log, string formatsName, string usersName) =>
        log.TryFind(log.Names.Contains(formatsName) ? formatsName : usersName) ?? throw log.NoSuchColumn(usersName);

    private static int? Optional(LogReader log, int[] taken, params string[] names) => names.Select(log.TryFind)
        .FirstOrDefault(found => found is { } column && !taken.Contains(column) && log.HoldsNumbers(column));

    private static bool[] FindSequence(
        string path, LogTable table, double[]? ticks, double[]? times, double sampleTime, List<string> warnings)
    {
        var follows = new bool[table.Count];
        double? period = times is null || table.Count < 2 ? null : Period(path, ticks, times, sampleTime, warnings);
        for (int row = 1; row < table.Count; row++)
        {
            // A counter may only number the rows that were logged, so a pause in time is a gap whatever it says.
            double periods = period is null ? 1 : (times![row] - times[row - 1]) / period.Value;
            follows[row] = periods < 1.5 && (ticks is null ? periods > 0.5 : ticks[row] - ticks[row - 1] == 1);
        }

        foreach (int row in table.Gaps.Where(row => row < table.Count && ticks is null))
        {
            follows[row] = false;
        }

        if (ticks is null && times is null)
        {
            warnings.Add($"{path} has no tick or time column of numbers, so its rows are taken to be consecutive " +
                $"ticks, {Format.Number(sampleTime)} s apart.");
        }

        return follows;
    }

    /// <summary>The sample time in the log's own unit. A log at another rate does not belong to this plant.</summary>
    private static double? Period(
        string path, double[]? ticks, double[] times, double sampleTime, List<string> warnings)
    {
        double step = Enumerable.Range(1, times.Length - 1)
            .Select(row => (times[row] - times[row - 1]) / (ticks is null ? 1 : ticks[row] - ticks[row - 1]))
            .Where(double.IsFinite)
            .Median();
        double period = TimeUnitsPerSecond.Select(units => units * sampleTime)
            .FirstOrDefault(candidate => Math.Abs((step / candidate) - 1) < 0.2);
        if (period > 0)
        {
            return period;
        }

        string mismatch = $"The ticks in {path} are {Format.Number(step, 3)} apart in time, but the design's " +
            $"sample_time is {Format.Number(sampleTime)} s. Give the design that ran, and a log of every tick.";
        if (ticks is null)
        {
            throw new ImpossibleJobException(mismatch);
        }

        warnings.Add(mismatch);
        return null;
    }
}
