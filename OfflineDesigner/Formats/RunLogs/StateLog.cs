using RiskLqr.Compiler;
using RiskLqr.Messages;

namespace RiskLqr.Formats;

/// <summary>Finds the states of a gains file among the columns of a log.</summary>
internal sealed class StateLog(string path, GainsFile gains)
{
    private readonly string[] _states = [.. gains.PlantStates.Select(state => state.Name)];

    private string Wanted => $"{Format.Count(_states.Length, "state")} ({string.Join(", ", _states)})";

    /// <param name="chosen">The user's choice of columns, or none to find them by name.</param>
    /// <returns>
    /// A column for each of the plant's states, in their order. Under a delay, a column for each input follows if
    /// the log names them all.
    /// </returns>
    public LogTable Read(string[] chosen, LogOptions options, Action<double> progress)
    {
        LogTable table = ReadColumns(chosen, options, progress);
        int gaps = table.Gaps.Count(row => row > 0 && row < table.Count);
        string warning = $"Steps are missing from {path} in {Format.Count(gaps, "place")}. The law needs the inputs " +
            "of the steps before, so the rows just after each gap are not what a board would compute.";
        return gains.InputDelay > 0 && gaps > 0 ? table with { Warnings = [.. table.Warnings, warning] } : table;
    }

    private LogTable ReadColumns(string[] chosen, LogOptions options, Action<double> progress)
    {
        if (chosen.Length > 0)
        {
            return chosen.Length == _states.Length
                ? LogReader.Read(path, chosen, options, progress)
                : throw new MalformedInputException(
                    $"{Format.Count(chosen.Length, "column")} chosen, but the gains have {Wanted}.");
        }

        // A run's log puts a prefix before a name that would be ambiguous there.
        var format = new RunLog([], _states, [.. gains.Description.Inputs.Select(input => input.Name)]);
        using LogReader log = LogReader.Open(path, options, _states.Union(format.States));
        int?[] found = [.. _states.Select((state, j) => log.TryFind(format.States[j]) ?? log.TryFind(state))];
        if (found.Any(column => column is not null))
        {
            int[] inputs = gains.InputDelay == 0 ? [] : [.. format.Inputs.Select(log.TryFind).OfType<int>()];
            bool hasAllInputs = inputs.Length == format.Inputs.Count;
            int[] columns = [.. RequireAll(log, found), .. hasAllInputs ? inputs : []];
            return gains.InputDelay > 0 && log.TryFind(RunLog.Tick) is { } tick && !columns.Contains(tick)
                ? WithTicksAsGaps(log.Read([.. columns, tick], progress))
                : log.Read(columns, progress);
        }

        if (log.ColumnCount != _states.Length)
        {
            throw new MalformedInputException(
                $"{path} has {Format.Count(log.ColumnCount, "column")} ({log.ListNames()}), but the gains have "
                + $"{Wanted}. Name the columns after the states, "
                + $"or choose them with {options.Spell("column", "NAME")}.");
        }

        LogTable table = log.Read([.. Enumerable.Range(0, _states.Length)], progress);
        string guess = $"{path} names none of the states, so its columns were taken in order as "
            + $"{string.Join(", ", _states)}. To choose otherwise, give {options.Spell("column", "NAME")}.";
        return log.HasHeader ? table with { Warnings = [guess, .. table.Warnings] } : table;
    }

    private static LogTable WithTicksAsGaps(LogTable table)
    {
        double[] ticks = table.Columns[^1];
        return table with
        {
            Names = [.. table.Names.SkipLast(1)],
            Columns = table.Columns[..^1],
            Gaps = [.. Enumerable.Range(1, ticks.Length - 1).Where(row => ticks[row] - ticks[row - 1] != 1)],
        };
    }

    private int[] RequireAll(LogReader log, int?[] found)
    {
        for (int j = 0; j < found.Length; j++)
        {
            // Names match loosely, so the states x and X could both find a column x.
            if (found[j] is null || Array.IndexOf(found, found[j]) != j)
            {
                throw new MalformedInputException(
                    $"{path} has no column of its own for the state '{_states[j]}'. Its columns are "
                    + $"{log.ListNames()}. Rename one, or choose all the columns yourself.");
            }
        }

        return Array.ConvertAll(found, column => column!.Value);
    }
}
