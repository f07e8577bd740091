using RiskLqr.Messages;

namespace RiskLqr.Formats;

/// <summary>One tick of a run, in physical units.</summary>
/// <param name="Seconds">The time since the log began.</param>
/// <param name="Tick">Rises by one at every tick of the loop, logged or not, so that gaps show.</param>
/// <param name="States">The plant's states as this tick estimated them, not relative to the setpoint.</param>
/// <param name="Inputs">What this tick computed from that estimate and applied, after every limit.</param>
internal sealed record RunLogRow(double Seconds, long Tick, IReadOnlyList<double> States, IReadOnlyList<double> Inputs)
{
    public IReadOnlyList<double> Measurements { get; init; } = [];

    /// <summary>The state to rest at. Empty stands for zeros.</summary>
    public IReadOnlyList<double> Setpoint { get; init; } = [];

    /// <summary>What was added to each of the law's inputs, before their limits. Empty in a run without.</summary>
    public IReadOnlyList<double> Excitation { get; init; } = [];

    public bool IsArmed { get; init; } = true;

    public bool IsSaturated { get; init; }

    /// <summary>The name of the latched fault, or nothing.</summary>
    public string Fault { get; init; } = "";
}

/// <summary>The run log format, which docs/logs.md describes: CSV with a header, and one row for each tick.</summary>
internal sealed class RunLog
{
    public const string Time = "time";
    public const string Tick = "tick";
    public const string Armed = "armed";
    public const string Saturated = "saturated";
    public const string Fault = "fault";

    private const string Measured = "measured";

    private static readonly string[] OwnColumns = [Time, Tick, Armed, Saturated, Fault];

    /// <summary>Takes the user's own names. There may be no sensors.</summary>
    public RunLog(
        IReadOnlyList<string> sensors, IReadOnlyList<string> states, IReadOnlyList<string> inputs,
        bool isExcited = false)
    {
        string[] bare = [.. OwnColumns, .. states, .. inputs];
        Measurements = [.. sensors.Select(name => Prefixed(Measured, name))];
        States = [.. states.Select(name => CanStandAlone(name) ? name : Prefixed("state", name))];
        Inputs = [.. inputs.Select(name => CanStandAlone(name) ? name : Prefixed("input", name))];
        Setpoints = [.. states.Select(name => Prefixed("setpoint", name))];
        Excitations = isExcited ? [.. inputs.Select(name => Prefixed("excitation", name))] : [];

        // Starting with a letter keeps a name from being a formula, and only prefixed names have a dot.
        bool CanStandAlone(string name) =>
            name is [var initial, ..]
            && char.IsLetter(initial)
            && !name.Contains('.')
            && name == Format.OneLine(name).Trim()
            && bare.Count(other => other.Equals(name, StringComparison.OrdinalIgnoreCase)) == 1;
    }

    public IReadOnlyList<string> Measurements { get; }

    public IReadOnlyList<string> States { get; }

    public IReadOnlyList<string> Inputs { get; }

    public IReadOnlyList<string> Setpoints { get; }

    public IReadOnlyList<string> Excitations { get; }

    public IReadOnlyList<string> Header =>
        [Time, Tick, .. Measurements, .. States, .. Inputs, .. Setpoints, .. Excitations, Armed, Saturated, Fault];

    public static bool IsMeasurement(string column) => column.StartsWith($"{Measured}.", StringComparison.Ordinal);

    public void WriteHeader(TextWriter writer) => writer.Write(Csv.Header(Header) + "\n");

    /// <summary>Writes the whole line at once, so that a self-flushing writer leaves only whole rows.</summary>
    public void WriteRow(TextWriter writer, RunLogRow row)
    {
        IReadOnlyList<double> setpoint = row.Setpoint.Count == 0 ? new double[Setpoints.Count] : row.Setpoint;
        if ((row.Measurements.Count, row.States.Count, row.Inputs.Count, setpoint.Count, row.Excitation.Count)
            != (Measurements.Count, States.Count, Inputs.Count, Setpoints.Count, Excitations.Count))
        {
            throw new ArgumentException("The row does not have one value for each column of the log.", nameof(row));
        }

        string seconds = Format.Exact(Math.Round(row.Seconds, 9));
        string values = Csv.Row([.. row.Measurements, .. row.States, .. row.Inputs, .. setpoint, .. row.Excitation]);
        (int armed, int saturated) = (row.IsArmed ? 1 : 0, row.IsSaturated ? 1 : 0);
        writer.Write($"{seconds},{row.Tick},{values},{armed},{saturated},{Csv.Cell(row.Fault)}\n");
    }

    private static string Prefixed(string kind, string name) => $"{kind}.{Format.OneLine(name).TrimEnd()}";
}
