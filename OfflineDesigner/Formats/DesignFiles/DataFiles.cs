using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using RiskLqr.Messages;

namespace RiskLqr.Formats;

/// <summary>Reads the matrices and samples that a design file names, and remembers which files those were.</summary>
internal sealed partial class DataFiles(string designPath)
{
    /// <summary>What each key's file held, so that reading the design again with other parameters is quick.</summary>
    private ConcurrentDictionary<string, object> Contents { get; init; } = [];

    public List<string> Paths { get; } = [designPath];

    public List<string> Warnings { get; } = [];

    /// <summary>For another reading of the same design file.</summary>
    public DataFiles Again() => new(designPath) { Contents = Contents };

    /// <summary>
    /// Whether a value names a file and is no formula: the file exists, or the text ends as a name does.
    /// </summary>
    public bool IsFile(TomlValue value) =>
        value.IsTable || (value.IsText && (Extension().IsMatch(value.Text()) || File.Exists(PathOf(value))));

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
        return samples with { Columns = Array.ConvertAll(samples.Columns, column => column.ToArray()) };
    }

    private static LogOptions OptionsIn(TomlTable? table) => LogOptions.Detect.With(
        separator: table?["separator"]?.Text(),
        decimalMark: table?["decimal"]?.Text(),
        headerLine: table?["header_line"]?.Integer(0, int.MaxValue),
        encoding: table?["encoding"]?.Text(),
        missing: table?["missing"]?.Numbers());

    // A design file written on Windows must open anywhere.
    private string PathOf(TomlValue name) =>
        Path.Combine(Path.GetDirectoryName(designPath) ?? "", name.Text().Replace('\\', '/'));

    private T Read<T>(TomlValue name, Func<string, T> read)
        where T : class
    {
        string path = PathOf(name);
        Paths.Add(path);
        try
        {
            return (T)Contents.GetOrAdd(name.Key, _ => read(path));
        }
        catch (RefusalException refusal) when (!refusal.Message.StartsWith(name.File + ", ", StringComparison.Ordinal))
        {
            throw name.Mistake(refusal.Message);
        }
    }

    [GeneratedRegex(@"\.[A-Za-z]{2}\w*\s*$")]
    private static partial Regex Extension();
}
