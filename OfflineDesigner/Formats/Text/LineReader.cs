using RiskLqr.Messages;

namespace RiskLqr.Formats;

/// <summary>Streams a text's lines, whatever ends them, and lets the caller look ahead.</summary>
internal sealed class LineReader(TextReader text, string path)
{
    public const int LongestLine = 1 << 20;

    // Zeros follow a power loss, Ctrl-Z ends a DOS file, and byte-order marks recur where files were joined.
    private static readonly char[] Debris = ['\0', '\x1A', '\uFEFF'];

    private readonly List<string> _ahead = [];
    private char[] _buffer = new char[1 << 16];
    private int _start;
    private int _end;
    private int _taken;
    private bool _followsCarriageReturn;
    private int _scannedLines;

    /// <summary>The number of the last line if no line ending closes it, once that line has been seen.</summary>
    public int? UnendedLine { get; private set; }

    /// <summary>Changes each line as it is handed out, also those that were looked at before.</summary>
    public Func<string, string>? Rewrite { get; set; }

    /// <summary>The next line, or null at the end.</summary>
    public string? Read()
    {
        if (_taken < _ahead.Count)
        {
            return Rewritten(_ahead[_taken++]);
        }

        _ahead.Clear();
        _taken = 0;
        return Rewritten(Scan());
    }

    /// <summary>The line that <see cref="Read"/> will give after <paramref name="offset"/> others.</summary>
    public string? Peek(int offset)
    {
        while (_taken + offset >= _ahead.Count)
        {
            if (Scan() is not { } line)
            {
                return null;
            }

            _ahead.Add(line);
        }

        return Rewritten(_ahead[_taken + offset]);
    }

    private string? Rewritten(string? line) => line is null || Rewrite is null ? line : Rewrite(line);

    private string? Scan()
    {
        do
        {
            if (_followsCarriageReturn && _start < _end)
            {
                _start += _buffer[_start] == '\n' ? 1 : 0;
                _followsCarriageReturn = false;
            }

            int length = _buffer.AsSpan(_start, _end - _start).IndexOfAny('\r', '\n');
            if (length >= 0)
            {
                _followsCarriageReturn = _buffer[_start + length] == '\r';
                return Take(length, 1);
            }
        }
        while (Fill());

        if (_start == _end)
        {
            return null;
        }

        UnendedLine = _scannedLines + 1;
        return Take(_end - _start, 0);
    }

    private string Take(int length, int endingLength)
    {
        var line = new string(_buffer.AsSpan(_start, length).Trim(Debris));
        _start += length + endingLength;
        _scannedLines++;
        return line;
    }

    private bool Fill()
    {
        // A run of zeros shrinks to one, so that a file which a logger reserved in advance is no long line.
        int pending = Math.Min(_end - _start, _buffer.AsSpan(_start, _end - _start).TrimEnd('\0').Length + 1);
        if (pending > LongestLine)
        {
            throw new MalformedInputException(
                $"{path}, line {_scannedLines + 1}: the line is longer than the limit of {LongestLine} characters. " +
                "Write one row on each line.");
        }

        char[] next = 2 * pending > _buffer.Length ? new char[2 * _buffer.Length] : _buffer;
        Array.Copy(_buffer, _start, next, 0, pending);
        int count = TextFile.Guard(path, "file", () => text.Read(next, pending, next.Length - pending));
        (_buffer, _start, _end) = (next, 0, pending + count);
        return count > 0;
    }
}
