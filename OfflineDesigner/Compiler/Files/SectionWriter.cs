using System.Text;
using RiskLqr.Shared;

namespace RiskLqr.Compiler;

/// <summary>Collects the words of a gains file, as <see cref="SectionCursor"/> reads them.</summary>
internal sealed class SectionWriter
{
    private readonly List<int> _words = [GainsFormat.Magic, 0, 0];

    public bool HasOptionalSections { get; private set; }

    public void Section(int tag, Action writeBody)
    {
        Add(tag, 0);
        int start = _words.Count;
        writeBody();
        _words[start - 1] = _words.Count - start;
    }

    /// <summary>Writes nothing if there is no content.</summary>
    public void Optional<T>(int tag, T? content, Action<SectionWriter, T> writeBody)
        where T : class
    {
        if (content is not null)
        {
            HasOptionalSections = true;
            Section(tag, () => writeBody(this, content));
        }
    }

    public void Add(params ReadOnlySpan<int> words) => _words.AddRange(words);

    public void AddLongs(params ReadOnlySpan<long> values)
    {
        foreach (long value in values)
        {
            Add((int)value, (int)(value >> 32));
        }
    }

    public void AddMap(MapRow[] rows)
    {
        foreach (MapRow row in rows)
        {
            Add(row.Shift, row.Min, row.Max);
            AddLongs(row.Bias);
            AddLongs(row.Coefficients);
        }
    }

    public void AddReal(double value) => AddLongs(BitConverter.DoubleToInt64Bits(value));

    public void AddText(string text)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        Add(bytes.Length);
        Array.Resize(ref bytes, (bytes.Length + 3) / 4 * 4);
        Add(Words.FromBytes(bytes));
    }

    /// <summary>The whole file, with its version, length and CRC.</summary>
    public int[] Finish(int version)
    {
        int[] file = [.. _words, 0];
        file[1] = version;
        file[2] = file.Length;
        file[^1] = Crc32.Of(file, file.Length - 1);
        return file;
    }
}
