using MathNet.Numerics.Statistics;
using RiskLqr.Messages;

namespace RiskLqr.Formats;

/// <summary>
/// Chosen columns of a run's log, and what its own columns say of each row: its place in time and arming.
/// </summary>
internal sealed class RunColumns
{
    private static readonly string[] TickNames = [RunLog.Tick, "step", "k"];
    private static readonly string[] TimeNames = [RunLog.Time, "t", "time s", "time ms", "time us", "timestamp"];
    private static readonly double[] TimeUnitsPerSecond = [1, 1e3, 1e6, 1e9];

    private readonly int[] _chosen;
    private readonly LogTable _table;

    /// <param name="taken">The columns that hold the user's signals, and so are none of the log's own.</param>
    /// <param name="further">Other columns to read, where there are any.</param>
    public RunColumns(
        LogReader log, string path, int[] taken, IEnumerable<int?> further, double sampleTime, Action<double> progress)
    {
        int? tick = Optional(log, taken, TickNames), time = Optional(log, taken, TimeNames);

        // A column 'armed' counts whatever it holds: passing over it would fit the disarmed rows.
        int? armed = log.TryFind(RunLog.Armed) is { } found && !taken.Contains(found) ? found : null;
        _chosen = [.. taken, .. further.Concat([tick, time, armed]).OfType<int>()];
        _table = log.Read(_chosen, progress);
        Warnings = [.. _table.Warnings];
        Armed = IfAny(armed);
        Consecutive = FindSequence(path, IfAny(tick), IfAny(time), sampleTime);
    }

    public int Skipped => _table.Skipped;

    public List<string> Warnings { get; }

    /// <summary>Null if the log does not say.</summary>
    public double[]? Armed { get; }

    /// <summary>Whether each row is the very next tick after the row before it.</summary>
    public bool[] Consecutive { get; }

    /// <summary>The column that the run log format names so, or else the one that the user does.</summary>
    public static int Required(LogReader log, string formatsName, string usersName) =>
        log.TryFind(log.Names.Contains(formatsName) ? formatsName : usersName) ?? throw log.NoSuchColumn(usersName);

    public static int? Optional(LogReader log, int[] taken, params string[] names) => names.Select(log.TryFind)
        .FirstOrDefault(found => found is { } column && !taken.Contains(column) && log.HoldsNumbers(column));

    public double[] Values(int column) => _table.Columns[Array.IndexOf(_chosen, column)];

    public double[]? IfAny(int? column) => column is { } present ? Values(present) : null;

    private bool[] FindSequence(string path, double[]? ticks, double[]? times, double sampleTime)
    {
        var follows = new bool[_table.Count];
        double? period = times is null || _table.Count < 2 ? null : Period(path, ticks, times, sampleTime);
        for (int row = 1; row < _table.Count; row++)
        {
            // A counter may only number the rows that were logged, so a pause in time is a gap whatever it says.
            double periods = period is null ? 1 : (times![row] - times[row - 1]) / period.Value;
            follows[row] = periods < 1.5 && (ticks is null ? periods > 0.5 : ticks[row] - ticks[row - 1] == 1);
        }

        foreach (int row in _table.Gaps.Where(row => row < _table.Count && ticks is null))
        {
            follows[row] = false;
        }

        if (ticks is null && times is null)
        {
            Warnings.Add($"{path} has no tick or time column of numbers, so its rows are taken to be consecutive " +
                $"ticks, {Format.Number(sampleTime)} s apart.");
        }

        return follows;
    }

    /// <summary>The sample time in the log's own unit. A log at another rate does not belong to this plant.</summary>
    private double? Period(string path, double[]? ticks, double[] times, double sampleTime)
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
            $"sample_time is {Format.Number(sampleTime)} s. Give a log of every tick, and a design with its rate.";
        if (ticks is null)
        {
            throw new ImpossibleJobException(mismatch);
        }

        Warnings.Add(mismatch);
        return null;
    }
}
