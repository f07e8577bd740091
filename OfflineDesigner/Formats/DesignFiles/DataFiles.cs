using RiskLqr.Messages;

namespace RiskLqr.Formats;

/// <summary>Reads the matrices and samples that a design file names, and remembers which files those were.</summary>
internal sealed class DataFiles(string designPath)
{
    public List<string> Paths { get; } = [designPath];

    public List<string> Warnings { get; } = [];

    /// <summary>The rows of "A.csv", or of { file = "A.csv", decimal = "comma" }.</summary>
    public double[][] ReadMatrix(TomlValue value)
    {
        TomlTable? table = value.IsTable ? value.Table(["file", .. LogOptions.Keys]) : null;
        TomlValue name = table?.Required("file", "the name of the file that holds the matrix") ?? value;
        return Read(name, path => MatrixFile.Read(path, OptionsIn(table)));
    }

    /// <summary>The chosen columns of a log, or all of them if none is chosen.</summary>
    public LogTable ReadSamples(TomlValue name, IReadOnlyList<string> columns, TomlTable options)
    {
        LogTable samples = Read(name, path => LogReader.Read(path, columns, OptionsIn(options)));
        Warnings.AddRange(samples.Warnings);
        return samples;
    }

    private static LogOptions OptionsIn(TomlTable? table) => LogOptions.FromKeys(
        separator: table?["separator"]?.Text(),
        decimalMark: table?["decimal"]?.Text(),
        headerLine: table?["header_line"]?.Integer(0, int.MaxValue),
        encoding: table?["encoding"]?.Text(),
        missing: table?["missing"]?.Numbers());

    private T Read<T>(TomlValue name, Func<string, T> read)
    {
        // A design file written on Windows must open anywhere.
        string path = Path.Combine(Path.GetDirectoryName(designPath) ?? "", name.Text().Replace('\\', '/'));
        Paths.Add(path);
        try
        {
            return read(path);
        }
        catch (RefusalException refusal) when (!refusal.Message.StartsWith(name.File + ", ", StringComparison.Ordinal))
        {
            throw name.Mistake(refusal.Message);
        }
    }
}
