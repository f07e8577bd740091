using RiskLqr.Messages;

namespace RiskLqr.Formats;

/// <summary>
/// One kind of line in a log that has no header of its own, because each line says what it holds. The lines of one
/// kind make a table.
/// </summary>
/// <param name="Labels">For each cell of a row, all that names it. The last label is its name.</param>
/// <param name="Separator">Parts the cells of a row.</param>
/// <param name="RowOf">A line as a row of the table; empty for a line of another kind.</param>
internal sealed record MessageKind(string Tag, string[][] Labels, char Separator, Func<string, string> RowOf)
{
    public string[] Names { get; } = Array.ConvertAll(Labels, labels => labels[^1]);

    /// <summary>The kind that has the most of the wanted columns, or the first if none has any.</summary>
    /// <exception cref="MalformedInputException">Several kinds have them.</exception>
    public static MessageKind? Choose(IReadOnlyList<MessageKind> kinds, IReadOnlyList<ColumnName> wanted, string path)
    {
        int most = kinds.Select(kind => kind.CountOf(wanted)).DefaultIfEmpty().Max();
        MessageKind[] best = [.. kinds.Where(kind => kind.CountOf(wanted) == most)];
        return most == 0 || best.Length == 1
            ? best.FirstOrDefault()
            : throw new MalformedInputException(
                $"{path} mixes kinds of message, and {Wording.List(best.Select(kind => Wording.Quote(kind.Tag)))} "
                + "each have a column that was asked for. Take all columns from one kind, and put its name first, "
                + $"as in {Wording.Quote($"{best[0].Tag}.{best[0].Names[^1]}")}.");
    }

    public int CountOf(IReadOnlyList<ColumnName> wanted) =>
        wanted.Count(name => name.MatchesIn(Names, Labels).Length > 0);
}
