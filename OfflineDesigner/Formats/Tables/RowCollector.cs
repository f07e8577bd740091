using System.Text.RegularExpressions;
using nietras.SeparatedValues;
using RiskLqr.Messages;

namespace RiskLqr.Formats;

/// <summary>Keeps the chosen cells of each good row, and an account of the other rows.</summary>
internal sealed partial class RowCollector(
    string path, LogOptions options, TableLayout layout, IReadOnlyList<string> names, int[] chosen)
{
    private const int RowsThatShowAFormat = 20;

    private readonly NumberReader[] _numbers =
        Array.ConvertAll(chosen, column => new NumberReader(path, options, layout, column));

    private readonly ColumnBuffer[] _buffers = Array.ConvertAll(chosen, _ => new ColumnBuffer());
    private readonly double[] _values = new double[chosen.Length];
    private readonly double[] _missing = [.. options.Missing];
    private readonly int _mostCells = Math.Max(layout.Shape.Width, layout.ColumnCount);
    private readonly int _fewestCells =
        Math.Min(layout.Shape.Width - (layout.EndsInRemarks ? 1 : 0), layout.ColumnCount);
    private readonly bool _startsWithValue = layout.Shape.HoldsValues(0);
    private readonly LaterHeaders _laterHeaders = new(path, options, layout, chosen);

    // A word that starts row after row is a name or a mode, even if it is Max or average.
    private readonly HashSet<string> _usualFirstCells = [.. layout.Shape.Rows
        .CountBy(row => row.Cells[0].Text)
        .Where(word => word.Value > 2)
        .Select(word => word.Key)];

    private readonly Dictionary<Fault, (int Count, string First)> _faults = [];
    private readonly List<int> _gaps = [];
    private readonly List<string> _warnings = [];
    private int _count;

    private enum Fault
    {
        NoValue,
        NotANumber,
        WrongWidth,
        NotData,
        CutShort,
    }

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
            Skip(Fault.CutShort, line, "");
        }
        else if (row.ColCount < _fewestCells || (row.ColCount > _mostCells && !IsEmptyFrom(row, _mostCells)))
        {
            Skip(Fault.WrongWidth, line, $" has {row.ColCount}");
        }
        else if (IsLabel(first) && chosen.AsSpan().ContainsAnyExcept(0))
        {
            CheckForHeader(row);
            Skip(Fault.NotData, line, $": {Wording.Quote(first)}");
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
        string[] chosenNames = Array.ConvertAll(chosen, column => names[column]);
        int skipped = _faults.Values.Sum(fault => fault.Count);
        string account = string.Join("; ", _faults.Select(fault => Describe(fault.Key, fault.Value)));
        if (_count == 0)
        {
            throw new MalformedInputException(
                $"{path} has no row with a number in {string.Join(" and ", chosenNames)}: {account}.");
        }

        if (skipped > 0)
        {
            _warnings.Add($"Skipped {Format.Count(skipped, "row")} of {_count + skipped:N0} in {path}: {account}.");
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
            ReadOnlySpan<char> cell = chosen[index] < row.ColCount ? row[chosen[index]].Span.Trim() : [];
            bool isNumber = _numbers[index].TryRead(cell, line, out _values[index]);
            if (isNumber && (_missing.Length == 0 || !_missing.Contains(_values[index])))
            {
                continue;
            }

            if (isNumber || cell.IsEmpty || Cell.IsMissing(cell))
            {
                Skip(Fault.NoValue, line, "");
                return false;
            }

            CheckForHeader(row);
            string where = chosen.Length > 1 ? $" under {names[chosen[index]]}" : "";
            Skip(Fault.NotANumber, line, $": {Wording.Quote(cell)}{where}");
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
        if (row.ColCount != layout.Shape.Width || !chosen.Contains(last))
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

    private void Skip(Fault fault, int line, string detail)
    {
        _faults[fault] = _faults.TryGetValue(fault, out (int Count, string First) known)
            ? (known.Count + 1, known.First)
            : (1, $"line {line}{detail}");
        MarkGap();
    }

    private void MarkGap()
    {
        if (_gaps.Count == 0 || _gaps[^1] != _count)
        {
            _gaps.Add(_count);
        }
    }

    private string Describe(Fault fault, (int Count, string First) rows) =>
        $"{rows.Count:N0} " + fault switch
        {
            Fault.NoValue => "with a missing value",
            Fault.NotANumber => "with text in place of a number",
            Fault.WrongWidth => $"without the {_fewestCells} cells of the others",
            Fault.NotData => "with a label in place of data",
            _ => "cut short",
        } + (rows.Count == 1 ? $" ({rows.First})" : $" (first, {rows.First})");

    [GeneratedRegex(
        @"^((grand |sub)?totals?|sum|summe|count|mean|average|avg|median|(min|max)(imum)?|std|std?\.? ?dev):?$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Summary();
}
