using System.Collections;

namespace RiskLqr.Shared;

/// <summary>Walks the sections of a gains file, and throws rather than read past the end of one.</summary>
internal sealed class SectionCursor(int[] file)
{
    private readonly int _crcIndex = file.Length - 1;
    private int _next = GainsFormat.HeaderWords;
    private int _sectionEnd = GainsFormat.HeaderWords;
    private readonly ArrayList _optionalSeen = new();

    public int Version => file[1];

    public int WordsLeftInSection => _sectionEnd - _next;

    public static void Require(bool holds, GainsProblem problem)
    {
        if (!holds)
        {
            throw new GainsException(problem);
        }
    }

    /// <summary>Enters the next section and returns its tag, or returns 0 after the last.</summary>
    public int EnterNext()
    {
        _next = _sectionEnd;
        if (_next == _crcIndex)
        {
            return 0;
        }

        Require(_crcIndex - _next >= 2, GainsProblem.WrongSectionLength);
        int tag = file[_next++];
        int length = file[_next++];
        Require(tag != 0, GainsProblem.UnknownSection);
        Require(length >= 0 && length <= _crcIndex - _next, GainsProblem.WrongSectionLength);
        _sectionEnd = _next + length;
        return tag;
    }

    /// <summary>Enters the next section with this tag, and returns whether there is one.</summary>
    public bool Find(int tag)
    {
        int found = EnterNext();
        while (found != tag && found != 0)
        {
            found = EnterNext();
        }

        return found != 0;
    }

    /// <summary>Requires that this section was read whole, and that the next one that matters has this tag.</summary>
    public void Expect(int tag) => Require(EnterNextCritical() == tag, GainsProblem.UnknownSection);

    /// <summary>
    /// Enters the next optional section and returns its tag, or returns 0 after the last. They may come in any order,
    /// but each only once, and not in the first version.
    /// </summary>
    public int EnterOptional()
    {
        int tag = EnterNextCritical();
        Require(
            tag == 0 || (Version != GainsFormat.FirstVersion && !_optionalSeen.Contains(tag)),
            GainsProblem.UnknownSection);
        _optionalSeen.Add(tag);
        return tag;
    }

    public int Word()
    {
        Require(_next < _sectionEnd, GainsProblem.WrongSectionLength);
        return file[_next++];
    }

    public int Word(int min, int max)
    {
        int value = Word();
        Require(value >= min && value <= max, GainsProblem.ValueOutOfRange);
        return value;
    }

    public long DoubleWord()
    {
        int low = Word();
        long high = Word();

        // In halves: the compiler turns a 32-bit mask into an unsigned conversion, which nanoCLR treats differently.
        long middle = (low >> 16) & 0xFFFF;
        return (high << 32) + (middle << 16) + (low & 0xFFFF);
    }

    public MapRow[] Map(int rowCount, int columns)
    {
        var rows = new MapRow[rowCount];
        for (int i = 0; i < rowCount; i++)
        {
            int shift = Word(0, MapRow.MaxShift);
            int min = Word();
            int max = Word(min, int.MaxValue);
            long bias = DoubleWord();
            long[] coefficients = new long[columns];
            for (int j = 0; j < columns; j++)
            {
                coefficients[j] = DoubleWord();
            }

            rows[i] = new MapRow(coefficients, bias, shift, min, max);
        }

        return rows;
    }

    private int EnterNextCritical()
    {
        Require(WordsLeftInSection == 0, GainsProblem.WrongSectionLength);
        int tag = EnterNext();
        while (GainsFormat.MaySkip(tag))
        {
            tag = EnterNext();
        }

        return tag;
    }
}
