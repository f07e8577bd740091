using System.Text;
using System.Text.RegularExpressions;

namespace RiskLqr.Formats;

/// <summary>
/// Turns lines into strict CSV, one for one, so that the CSV parser's rows keep the file's line numbers. Without this
/// a stray quote, as in 5" prop, would swallow the rows after it.
/// </summary>
internal sealed partial class TidyLines(LineReader lines, Splitting splitting) : TextReader
{
    /// <summary>The cell that is put before the cells of a comment.</summary>
    public const string CommentMark = "\u0001";

    private const int MaxLinesInCell = 50;

    private string _current = "";
    private int _position = 1;
    private int _linesOwed;

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        int written = 0;
        while (written < buffer.Length && (_position <= _current.Length || Advance()))
        {
            int length = Math.Min(_current.Length - _position, buffer.Length - written);
            _current.AsSpan(_position, length).CopyTo(buffer[written..]);
            _position += length;
            written += length;
            if (written < buffer.Length)
            {
                buffer[written++] = '\n';
                _position++;
            }
        }

        return written;
    }

    /// <summary>The text of a comment, or null if the line is none. A spreadsheet's #N/A is a cell.</summary>
    public static string? CommentIn(string line) =>
        line.AsSpan().TrimStart() is ['#' or '%' or '/', ..] && Comment().Match(line) is { Success: true } marker
            ? line[marker.Length..]
            : null;

    [GeneratedRegex(@"^\s*(?!#N/?[AV]\b|#[A-Z/0]+[!?]|#{3,}\s*([,;]|$))(#+|%+|//+) *")]
    private static partial Regex Comment();

    [GeneratedRegex(@"(?<=\d[-/.]\d{1,2}[-/.]\d{1,4}) (?=\d{1,2}:\d\d)")]
    private static partial Regex SpaceInStamp();

    private bool Advance()
    {
        if (_linesOwed > 0)
        {
            _linesOwed--;
            (_current, _position) = ("", 0);
            return true;
        }

        if (lines.Read() is not { } line)
        {
            return false;
        }

        _current = CommentIn(line) is { } comment ? CommentMark + splitting.TidySeparator + Tidy(comment) : Tidy(line);
        _position = 0;
        return true;
    }

    private string Tidy(string line)
    {
        line = splitting.JoinsStamps ? SpaceInStamp().Replace(line, "T") : line;
        if (line.Contains('"'))
        {
            return string.Join(splitting.TidySeparator, Requote(line));
        }

        return splitting.IsBySpaces
            ? string.Join('\t', line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries))
            : line;
    }

    private List<string> Requote(string line)
    {
        var cells = new List<string>();
        for (int start = SkipPadding(line, 0); start < line.Length || !splitting.IsBySpaces;)
        {
            int end = start < line.Length && line[start] == '"' ? EndOfQuoted(ref line, start) : -1;
            if (end >= 0)
            {
                cells.Add(line[start..end].TrimEnd());
            }
            else
            {
                end = start;
                while (!EndsCell(line, end))
                {
                    end++;
                }

                string cell = line[start..end];
                cells.Add(cell.Contains('"') ? $"\"{cell.Replace("\"", "\"\"")}\"" : cell);
            }

            if (end == line.Length)
            {
                break;
            }

            start = SkipPadding(line, end + 1);
        }

        return cells;
    }

    /// <summary>Where a well-formed quoted cell ends, or -1. Lines that the cell spans join the first.</summary>
    private int EndOfQuoted(ref string line, int start)
    {
        int quote = ClosingQuote(line, start + 1);
        int spanned = 0;
        while (quote < 0 && spanned < MaxLinesInCell && lines.Peek(spanned++) is { } next)
        {
            quote = ClosingQuote(next, 0);
        }

        string last = quote >= 0 && spanned > 0 ? lines.Peek(spanned - 1)! : line;
        int end = splitting.IsBySpaces ? quote + 1 : SkipPadding(last, quote + 1);
        if (quote < 0 || !EndsCell(last, end))
        {
            return -1;
        }

        if (spanned > 0)
        {
            var joined = new StringBuilder(line);
            for (int index = 0; index < spanned; index++, _linesOwed++)
            {
                joined.Append(' ').Append(lines.Read());
            }

            line = joined.ToString();
        }

        return line.Length - last.Length + end;
    }

    private static int ClosingQuote(string line, int start)
    {
        int quote = line.IndexOf('"', start);
        while (quote >= 0 && quote + 1 < line.Length && line[quote + 1] == '"')
        {
            quote = line.IndexOf('"', quote + 2);
        }

        return quote;
    }

    private bool EndsCell(string line, int index) =>
        index == line.Length || line[index] == splitting.Separator || line[index] == splitting.TidySeparator;

    private int SkipPadding(string line, int index)
    {
        while (index < line.Length && line[index] is ' ' or '\t' && (line[index], splitting.Separator) != ('\t', '\t'))
        {
            index++;
        }

        return index;
    }
}
