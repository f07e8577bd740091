using RiskLqr.Messages;

namespace RiskLqr.Formats;

/// <summary>
/// How a log's lines become a table: as they stand, or by taking one kind of message from among them.
/// </summary>
/// <param name="Kind">Null if the lines are a table as they stand.</param>
/// <param name="OtherKinds">A sentence on the messages that are left out, if any are.</param>
internal sealed record LogDialect(
    TableLayout Layout, MessageKind? Kind, string OtherKinds, IReadOnlyList<string> Warnings)
{
    /// <summary>
    /// Looks at the first lines, which stay unread, and sets the reader to hand out the table's rows.
    /// </summary>
    /// <param name="positions">Columns that were asked for by their position, from 1.</param>
    public static LogDialect Detect(
        LineReader lines, string path, LogOptions options, IReadOnlyList<ColumnName> wanted, int[] positions)
    {
        lines.Rewrite = LineWrapping.For(TableLayout.PeekHead(lines, 0), path);
        List<string> head = options.HeaderLine is null ? TableLayout.PeekHead(lines, 0) : [];
        List<MessageKind> tagged = TaggedLines.In(lines, head), labelled = LabelledLines.In(head, options);
        bool areLabelsWanted = labelled.Count > 0 && (labelled.Exists(kind => kind.CountOf(wanted) > 0)
            || (tagged.Count == 0 && !IsServedByPlainTable()));
        List<MessageKind> kinds = areLabelsWanted && !HasWantedHeader() ? labelled : tagged;
        if (MessageKind.Choose(kinds, wanted, path) is not { } kind)
        {
            TableLayout plain = Plain();
            return new LogDialect(plain, null, "", [.. LayoutWarnings.About(plain, path, options)]);
        }

        Func<string, string> unwrap = lines.Rewrite ?? (line => line);
        lines.Rewrite = line => kind.RowOf(unwrap(line));
        TableLayout layout = TableLayout.Detect(lines, path, options.ForBareRows(kind.Separator), []);
        string others = kinds.Count == 1 ? "" : $"Only the messages {Wording.Quote(kind.Tag)} were read, and not "
            + Wording.List(kinds.Where(other => other != kind).Select(other => Wording.Quote(other.Tag)))
            + ". To choose another, name one of its columns, or write its name before a position: "
            + $"{Wording.Quote(kinds[^1].Tag + ".2")}.";
        bool isGuess = kinds.Count > 1 && kind.CountOf(wanted) == 0;
        return new LogDialect(layout with { Names = kind.Names }, kind, others, isGuess ? [$"{path}: {others}"] : []);

        TableLayout Plain() => TableLayout.Detect(lines, path, options, wanted);

        bool HasWantedHeader() => TryPlain() is { } table && table.CountOf(wanted) > 0
            && table.Head.Find(row => row.Line == table.HeaderLine)!.Numbers == 0;

        // Where spaces part labels from values, a position counts the labels too.
        bool IsServedByPlainTable() => TryPlain() is { } table && (positions.Length > 0
            ? positions.All(position => table.Shape.HoldsNumbers(position - 1))
            : table.Names is not null);

        TableLayout? TryPlain()
        {
            try
            {
                return Plain();
            }
            catch (MalformedInputException)
            {
                return null;
            }
        }
    }
}
