using System.Globalization;
using nietras.SeparatedValues;
using RiskLqr.Messages;

namespace RiskLqr.Formats;

/// <summary>Reads chosen columns of numbers from a log in any of the dialects that docs/logs.md lists.</summary>
internal sealed class LogReader : IDisposable
{
    private const int RowsPerProgressReport = 1 << 14;
    private const int MaxNamesListed = 100;

    private readonly string _path;
    private readonly LogOptions _options;
    private readonly StreamReader _text;
    private readonly LineReader _lines;
    private readonly TableLayout _layout;

    private LogReader(string path, LogOptions options, StreamReader text, IEnumerable<string> expectedNames)
    {
        (_path, _options, _text) = (path, options, text);
        _lines = new LineReader(text, path);
        _layout = TableLayout.Detect(
            _lines,
            path,
            options,
            [.. expectedNames.Where(name => PositionIn(name) is null).Select(name => new ColumnName(name))]);
        Names = [.. Enumerable.Range(0, _layout.ColumnCount).Select(column =>
            _layout.Names?.ElementAtOrDefault(column) is { Length: > 0 } name
                ? Format.OneLine(name)
                : $"column {column + 1}")];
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
            return new LogReader(path, options, text, expectedNames ?? []);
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
    public int? TryFind(string name) => new ColumnName(name).MatchesIn(Names) switch
    {
        [] => null,
        [int column] => column,
        int[] several => throw new MalformedInputException(
            $"{_path}, line {_layout.HeaderLine}: {Wording.Quote(name)} could be " +
            string.Join(" or ", several.Select(column => $"column {column + 1} ({Wording.Quote(Names[column])})")) +
            ". Give the exact name, or the column's position."),
    };

    /// <summary>The column with this name or, failing that, at this position from 1.</summary>
    public int Find(string nameOrPosition) =>
        TryFind(nameOrPosition)
        ?? (PositionIn(nameOrPosition) is { } position and >= 1 && position <= ColumnCount
            ? position - 1
            : throw NoSuchColumn(nameOrPosition));

    /// <summary>Whether the column's first rows hold a number, true or false, and not only dates or words.</summary>
    public bool HoldsNumbers(int column) =>
        column < _layout.Shape.Width
        && _layout.Shape.Rows.Select(row => row.Cells[column])
            .Any(cell => cell.Kind == CellKind.Number || bool.TryParse(cell.Text, out _));

    public string ListNames() =>
        string.Join(", ", Names.Take(MaxNamesListed).Select(name => Wording.Quote(name)))
        + (ColumnCount > MaxNamesListed ? " and more" : "");

    /// <summary>An error that lists the names that there are.</summary>
    public RefusalException NoSuchColumn(string name) =>
        new MalformedInputException($"{_path} has no column {Wording.Quote(name)}" + _layout switch
        {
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
        var collector = new RowCollector(_path, _options, _layout, Names, columns);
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

        return collector.Finish(LayoutWarnings.About(_layout, _path, _options));
    }

    public void Dispose() => _text.Dispose();

    private static int? PositionIn(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int position) ? position : null;
}
