using System.Text.RegularExpressions;
using nietras.SeparatedValues;
using RiskLqr.Messages;

namespace RiskLqr.Formats;

/// <summary>Keeps the chosen cells of each good row, and an account of the other rows.</summary>
internal sealed partial class RowCollector(
    string path, LogOptions options, TableLayout layout, LogColumn[] chosen)
{
    private const int RowsThatShowAFormat = 20;

    private readonly NumberReader[] _numbers =
        Array.ConvertAll(chosen, column => new NumberReader(path, options, layout, column.Cell));

    private readonly ColumnBuffer[] _buffers = Array.ConvertAll(chosen, _ => new ColumnBuffer());
    private readonly double[] _values = new double[chosen.Length];
    private readonly double[] _missing = [.. options.Missing];
    private readonly int _maxCells = Math.Max(layout.Shape.Width, layout.ColumnCount);
    private readonly int _minCells = layout.MinCells;
    private readonly bool _startsWithValue = layout.Shape.HoldsValues(0);
    private readonly LaterHeaders _laterHeaders = new(path, options, layout, [.. chosen.Select(each => each.Cell)]);

    // A word that starts row after row is a name or a mode, even if it is Max or average.
    private readonly HashSet<string> _usualFirstCells = [.. layout.Shape.Rows
        .CountBy(row => row.Cells[0].Text)
        .Where(word => word.Value > 2)
        .Select(word => word.Key)];

    // Logs that were joined repeat their names and units, and those are no lost values.
    private readonly HashSet<string> _preamble = [.. layout.Head
        .TakeWhile(row => row.Line < layout.FirstDataLine)
        .SelectMany(row => row.Cells.Select(cell => cell.Text))];

    private readonly SkippedRows _skipped = new(layout.MinCells);
    private readonly List<int> _gaps = [];
    private readonly List<string> _warnings = [];
    private int _count;

    /// <param name="isUnended">Whether this is the last line and no line ending closes it.</param>
    public void Add(SepReader.Row row, bool isUnended)
    {
        ReadOnlySpan<char> first = row[0].Span.Trim();
        if (first is TidyLines.CommentMark)
        {
            if (_laterHeaders.MayBeComments && row.ColCount - 1 == layout.Names!.Length)
            {
                CheckForHeader(row, isComment: true);
            }

            return;
        }

        if (first.IsEmpty && IsBlank(row))
        {
            return;
        }

        int line = row.RowIndex + 1;
        if (isUnended && IsCutShort(row))
        {
            Skip(RowFault.CutShort, line, "");
        }
        else if (row.ColCount < _minCells || (row.ColCount > _maxCells && !IsEmptyFrom(row, _maxCells)))
        {
            bool startsLikeData = first.ContainsAnyInRange('0', '9') && !char.IsLetter(first[0]);
            string pattern = "0" + new string('|', row.ColCount);
            Skip(RowFault.WrongWidth, line, $" has {row.ColCount}", startsLikeData ? pattern : null);
        }
        else if (IsLabel(first) && Array.Exists(chosen, column => column.Cell != 0))
        {
            CheckForHeader(row);
            Skip(RowFault.NotData, line, $": {Wording.Quote(first)}");
        }
        else if (TryRead(row, line))
        {
            for (int index = 0; index < _values.Length; index++)
            {
                _buffers[index].Add(_values[index]);
            }

            _count++;
        }
    }

    public LogTable Finish(IEnumerable<string> earlierWarnings)
    {
        string[] chosenNames = Array.ConvertAll(chosen, column => column.Name);
        (int skipped, string account) = (_skipped.Count, _skipped.Account);
        if (_count == 0)
        {
            throw new MalformedInputException(
                $"{path} has no row with a number in {string.Join(" and ", chosenNames)}: {account}.");
        }

        if (skipped > 0)
        {
            _warnings.Add($"Skipped {Format.Count(skipped, "row")} of {_count + skipped:N0} in {path}: {account}.");
        }

        if (_skipped.RepeatedLoss(_count) is { } loss)
        {
            _warnings.Add(!options.RefusesRepeatedLoss ? $"{path}: {loss}" : throw new MalformedInputException(
                $"{path}: {loss} Mend them in the file, or give {options.Spell("skip_unreadable", "").Trim()}."));
        }

        if (_laterHeaders.Doubt is { } doubt)
        {
            _warnings.Add(doubt);
        }

        double[][] columns = Array.ConvertAll(_buffers, buffer => buffer.Drain());
        _warnings.AddRange(columns.SelectMany((column, at) => MissingCodes.Warnings(chosenNames[at], column, options)));
        return new LogTable(chosenNames, columns, skipped, _gaps, [.. earlierWarnings, .. _warnings]);
    }

    private bool TryRead(SepReader.Row row, int line)
    {
        for (int index = 0; index < chosen.Length; index++)
        {
            LogColumn column = chosen[index];
            ReadOnlySpan<char> cell = column.Cell < row.ColCount ? row[column.Cell].Span.Trim() : [];
            if (column.Entry is { } entry && VectorCell.Entries(cell) is { Length: > 0 } entries)
            {
                cell = entries.ElementAtOrDefault(entry);
            }

            bool isNumber = column.Entry is null
                ? _numbers[index].TryRead(cell, line, out _values[index])
                : NumberText.TryPlain(cell, '.', out _values[index]);
            if (isNumber && (_missing.Length == 0 || !_missing.Contains(_values[index])))
            {
                continue;
            }

            if (isNumber || cell.IsEmpty || Cell.IsMissing(cell))
            {
                Skip(RowFault.NoValue, line, "");
                return false;
            }

            CheckForHeader(row);
            string where = chosen.Length > 1 ? $" under {column.Name}" : "";
            string? lost = _preamble.Contains(cell.ToString()) ? null : cell.ToString();
            Skip(RowFault.NotANumber, line, $": {Wording.Quote(cell)}{where}", lost);
            return false;
        }

        return true;
    }

    private bool IsBlank(SepReader.Row row)
    {
        // Some programs put an empty line after every row, so only a row of bare separators breaks the sequence.
        bool isBlank = IsEmptyFrom(row, 0);
        if (isBlank && row.ColCount > 1)
        {
            MarkGap();
        }

        // A lone "" is how a single column's empty cell is written.
        return isBlank && (row.ColCount > 1 || row.Span.IsWhiteSpace());
    }

    private static bool IsEmptyFrom(SepReader.Row row, int column)
    {
        while (column < row.ColCount && row[column].Span.IsWhiteSpace())
        {
            column++;
        }

        return column == row.ColCount;
    }

    // A row of totals has numbers in the chosen columns too. The word in its first cell gives it away.
    private bool IsLabel(ReadOnlySpan<char> first) =>
        first is [var initial, ..]
        && char.IsLetter(initial)
        && (_startsWithValue
            ? !Cell.IsMissing(first) && (first.Contains(' ') || !first.ContainsAnyInRange('0', '9'))
            : Summary().IsMatch(first) && !_usualFirstCells.Contains(first.ToString()));

    /// <summary>A last line that lacks cells is cut. One that has them all may still have lost digits.</summary>
    private bool IsCutShort(SepReader.Row row)
    {
        int last = row.ColCount - 1;
        if (row.ColCount != layout.Shape.Width
            || !Array.Exists(chosen, each => (each.Cell, each.Entry) == (last, null)))
        {
            return row.ColCount < layout.Shape.Width;
        }

        int line = row.RowIndex + 1;
        int[] lengths = [.. layout.Shape.Rows
            .Where(other => other.Line < line && other.Cells[last].Kind == CellKind.Number)
            .Select(other => LengthFromMark(other.Cells[last].Text))];
        ReadOnlySpan<char> cell = row[last].Span.Trim();
        if (lengths.Length < RowsThatShowAFormat || 2 * lengths.Count(LengthFromMark(cell).Equals) > lengths.Length)
        {
            return false;
        }

        if (lengths.Min() == lengths.Max())
        {
            return LengthFromMark(cell) < lengths[0];
        }

        if (LengthFromMark(cell) < lengths.Average() - 1)
        {
            _warnings.Add($"{path} ends in {Wording.Quote(cell)} with no line ending, on line {line}. " +
                "It was read as it stands; delete the line if it was cut short.");
        }

        return false;
    }

    private static int LengthFromMark(ReadOnlySpan<char> number) =>
        number.LastIndexOfAny('.', ',') is var mark and >= 0 ? number.Length - mark : 0;

    private void CheckForHeader(SepReader.Row row, bool isComment = false)
    {
        int firstCell = isComment ? 1 : 0;
        var cells = new string[row.ColCount - firstCell];
        for (int column = 0; column < cells.Length; column++)
        {
            cells[column] = row[firstCell + column].Span.Trim().ToString();
        }

        _laterHeaders.Check(cells, row.RowIndex + 1, isComment);
    }

    private void Skip(RowFault fault, int line, string detail, string? lost = null)
    {
        _skipped.Add(fault, line, detail, lost);
        MarkGap();
    }

    private void MarkGap()
    {
        if (_gaps.Count == 0 || _gaps[^1] != _count)
        {
            _gaps.Add(_count);
        }
    }

    [GeneratedRegex(
        @"^((grand |sub)?totals?|sum|summe|count|mean|average|avg|median|(min|max)(imum)?|std|std?\.? ?dev):?$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Summary();
}
