using System.Globalization;
using nietras.SeparatedValues;
using RiskLqr.Messages;

namespace RiskLqr.Formats;

/// <summary>Reads chosen columns of numbers from a log in any of the dialects that docs/logs.md lists.</summary>
internal sealed class LogReader : IDisposable
{
    private const int RowsPerProgressReport = 1 << 14;

    private readonly string _path;
    private readonly LogOptions _options;
    private readonly StreamReader _text;
    private readonly LineReader _lines;
    private readonly LogDialect _dialect;
    private readonly TableLayout _layout;
    private readonly List<LogColumn> _columns;

    private LogReader(string path, LogOptions options, StreamReader text, string[] expected)
    {
        (_path, _options, _text) = (path, options, text);
        _lines = new LineReader(text, path);
        _dialect = LogDialect.Detect(
            _lines,
            path,
            options,
            [.. expected.Where(name => PositionIn(name) is null).Select(name => new ColumnName(name))],
            [.. expected.Select(PositionIn).OfType<int>()]);
        _layout = _dialect.Layout;
        _columns = LogColumn.Of(_layout, _dialect.Kind);
        Names = _columns.ConvertAll(column => column.Name);
    }

    /// <summary>A name for each column. One that the file does not name is "column 3".</summary>
    public IReadOnlyList<string> Names { get; }

    public bool HasHeader => _layout.Names is not null;

    public int ColumnCount => Names.Count;

    /// <param name="expectedNames">Names that may be asked for. They tell the header from the lines around it.</param>
    public static LogReader Open(string path, LogOptions options, IEnumerable<string>? expectedNames = null)
    {
        StreamReader text = TextFile.Open(path, "log", options.Encoding);
        try
        {
            return new LogReader(path, options, text, [.. expectedNames ?? []]);
        }
        catch
        {
            text.Dispose();
            throw;
        }
    }

    /// <summary>Reads the columns with these names or positions; all of them if none is given.</summary>
    public static LogTable Read(
        string path, IReadOnlyList<string> columns, LogOptions options, Action<double>? progress = null)
    {
        using LogReader log = Open(path, options, columns);
        IEnumerable<int> chosen = columns.Count == 0 ? Enumerable.Range(0, log.ColumnCount) : columns.Select(log.Find);
        return log.Read([.. chosen], progress);
    }

    /// <summary>The column with this name, in any case and with any punctuation, accents or unit.</summary>
    public int? TryFind(string name) => new ColumnName(name)
        .MatchesIn(Names, _columns.ConvertAll(column => column.Labels)) switch
    {
        [] => null,
        [int column] => column,
        int[] several => throw new MalformedInputException(
            $"{_path}{(_layout.HeaderLine > 0 ? $", line {_layout.HeaderLine}" : "")}: " +
            $"{Wording.Quote(name)} could be " +
            Wording.List(several.Select(column => $"column {column + 1} ({Wording.Quote(Names[column])})"), "or") +
            ". Give the exact name, or the column's position."),
    };

    /// <summary>The column with this name or, failing that, at this position from 1.</summary>
    public int Find(string nameOrPosition) =>
        TryFind(nameOrPosition)
        ?? (PositionIn(nameOrPosition) is { } position and >= 1 && position <= ColumnCount
            ? position - 1
            : throw NoSuchColumn(nameOrPosition));

    /// <summary>Whether the column's first rows hold a number, true or false, and not only dates or words.</summary>
    public bool HoldsNumbers(int column) => _layout.Shape.HoldsNumbers(_columns[column].Cell);

    public string ListNames() => Wording.List(Names.Select(name => Wording.Quote(name)));

    /// <summary>An error that lists the names that there are.</summary>
    public RefusalException NoSuchColumn(string name) =>
        new MalformedInputException($"{_path} has no column {Wording.Quote(name)}" + _layout switch
        {
            _ when _dialect.Kind is not null =>
                $".{Suggestion.DidYouMean(name, Names)} Its lines hold {ListNames()}. {_dialect.OtherKinds}".TrimEnd(),
            { Names: not null } =>
                $".{Suggestion.DidYouMean(name, Names)} Line {_layout.HeaderLine} names {ListNames()}. If the names " +
                $"are on another line, give {_options.Spell("header_line", "N")}.",
            { LineAbove: { } above } when _options.HeaderLine is null =>
                $": {_layout.Mismatch(above.Line, above.Filled, _options)}",
            _ => $". It has no header: give a position from 1 to {ColumnCount}.",
        });

    /// <summary>Reads to the end of the file, so it can be called once.</summary>
    /// <param name="progress">Told now and then what fraction of the file has been read.</param>
    public LogTable Read(int[] columns, Action<double>? progress = null)
    {
        LogColumn[] chosen = Array.ConvertAll(columns, column => _columns[column]);
        Array.ForEach(chosen, RefuseWholeVector);
        var collector = new RowCollector(_path, _options, _layout, chosen);
        long length = Math.Max(1, _text.BaseStream.Length);
        using SepReader rows = _layout.Splitting.Split(_lines);
        foreach (SepReader.Row row in rows)
        {
            int line = row.RowIndex + 1;
            if (line >= _layout.FirstDataLine)
            {
                collector.Add(row, isUnended: line == _lines.UnendedLine);
            }

            if (line % RowsPerProgressReport == 0)
            {
                progress?.Invoke(Math.Min(1, (double)_text.BaseStream.Position / length));
            }
        }

        return collector.Finish(_dialect.Warnings);
    }

    public void Dispose() => _text.Dispose();

    private void RefuseWholeVector(LogColumn column)
    {
        LogColumn[] entries = [.. _columns.Where(other => other.Cell == column.Cell && other.Entry is not null)];
        if (column.Entry is null && entries.Length > 0)
        {
            throw new MalformedInputException(
                $"{_path}: each cell of {Wording.Quote(column.Name)} holds several numbers. Choose among "
                + $"{Wording.List(entries.Select(entry => Wording.Quote(entry.Name)))}."
                + (_dialect.Kind is null ? "" : $" For a decimal comma, give {_options.Spell("decimal", "comma")}."));
        }
    }

    private static int? PositionIn(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int position) ? position : null;
}
