using RiskLqr.Messages;

namespace RiskLqr.Formats;

/// <summary>Writes the [disturbance] that takes its samples from columns of the user's own table.</summary>
/// <param name="Original">The design file to copy. Without one, only that table is written.</param>
/// <param name="Scales">The factor on all columns, one for each, or none.</param>
/// <param name="SampleTime">The seconds from one row to the next, if the user gave them.</param>
internal sealed record SampledDesign(
    string LogPath, LogOptions Options, DesignFile? Original, IReadOnlyList<double> Scales, double? SampleTime)
{
    /// <summary>Refuses columns that do not fit the design, and a place that would cost the user a file.</summary>
    public void Check(int columns, string? target, bool replaces)
    {
        if (Original?.Problem.Disturbance is { } old && old.Entry.MaxAbs() > 0 && old.Entry.Columns != columns)
        {
            throw new MalformedInputException(
                $"{Format.Count(columns, "column")} chosen, but the disturbance in {Original.Path} has " +
                $"{Format.Count(old.Entry.Columns, "channel")}. Choose a column for each, in the order of 'enters'.");
        }

        if (Scales.Count > 1 && Scales.Count != columns)
        {
            throw new MalformedInputException(
                $"There are {Scales.Count} scales for {Format.Count(columns, "column")}. Give one, or one for each.");
        }

        if (target is not null)
        {
            DesignCopy.RequireFree(target, [LogPath, .. Original?.InputPaths ?? []], replaces);
        }
    }

    public void Scale(LogTable table)
    {
        for (int column = 0; column < table.Columns.Length && Scales.Count > 0; column++)
        {
            foreach (ref double sample in table.Columns[column].AsSpan())
            {
                sample *= Scales[column % Scales.Count];
            }
        }
    }

    /// <param name="columns">As the user chose them.</param>
    /// <returns>Warnings about what was written.</returns>
    public string[] Write(string target, bool replaces, IReadOnlyList<string> columns, bool hasMemory)
    {
        string[] lines =
        [
            $"samples = {DesignText.Quote(DesignCopy.NameFrom(target, LogPath))}",
            .. If(columns.Count > 0, $"columns = {List(columns.Select(DesignText.Quote))}"),
            .. Options.AsKeys(),
            .. If(Scales.Count == 1, $"scale = {string.Concat(Scales.Select(Format.Exact))}"),
            .. If(Scales.Count > 1, $"scale = {List(Scales.Select(Format.Exact))}"),
            .. If(hasMemory, DesignText.FittedMemory),
            .. If(hasMemory && SampleTime is not null, $"sample_time = {Format.Exact(SampleTime ?? 0)}"),
        ];
        using (OutputFile file = OutputFile.Create(target))
        {
            file.Text.Write(Original is null
                ? $"# Put this table into a design file, and say with 'enters' where each column pushes.\n" +
                    $"[disturbance]\n{string.Join('\n', lines)}\n"
                : DesignText.ReplaceDisturbance(DesignCopy.TextAt(target, Original), keepsEnters: true, lines));
            file.Commit(replaces);
        }

        return Original is null ? [] : DesignCopy.Check(target, Original, Original.Problem.Disturbance.G);
    }

    private static string[] If(bool condition, string line) => condition ? [line] : [];

    private static string List(IEnumerable<string> items) => $"[{string.Join(", ", items)}]";
}
