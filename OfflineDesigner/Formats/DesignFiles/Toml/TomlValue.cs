using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Messages;

namespace RiskLqr.Formats;

/// <summary>
/// A value in a TOML file that knows where it stands, so that each way of reading it can refuse with the file, the
/// line, the key, what was found and what is allowed. Text that stands where numbers are wanted is a formula.
/// </summary>
/// <param name="content">A double, string or bool, a list of values, or a dictionary of them.</param>
internal sealed class TomlValue(string file, int line, TomlKey key, object content, Parameters parameters)
{
    private const int LongestExcerpt = 70;

    public string File => file;

    public int Line => line;

    /// <summary>The line on which the value ends, if that is a later one.</summary>
    public int LastLine { private get; init; }

    /// <summary>The full key, with list positions counted from 1: sensors[2].pin.</summary>
    public string Key => key.ToString();

    public object Content => content;

    public bool IsNumber => content is double;

    public bool IsText => content is string;

    public bool IsList => content is List<TomlValue>;

    public bool IsTable => content is OrderedDictionary<string, TomlValue>;

    /// <summary>The values in this table; none if it is no table.</summary>
    public IEnumerable<TomlValue> Children =>
        content is OrderedDictionary<string, TomlValue> entries ? entries.Values : [];

    /// <summary>"robot.toml, line 7, plant.A"</summary>
    public string Place => key.Parent is null ? file : $"{file}, line {line}, {Key}";

    public RefusalException Mistake(string message) => new MalformedInputException($"{Place}: {message}");

    public RefusalException Expected(string allowed, string advice = "") =>
        Mistake($"found {Describe()}; expected {allowed}.{advice}");

    public double Number() => Number("a finite number", _ => true);

    public double Number(string allowed, Func<double, bool> isAllowed) =>
        Evaluated() is var value && value.Content is double number && double.IsFinite(number) && isAllowed(number)
            ? number
            : throw value.Expected(allowed);

    /// <summary>This value with its formula worked out, as a number, a flat list or a list of rows.</summary>
    public TomlValue Evaluated()
    {
        if (content is not string formula)
        {
            return this;
        }

        Matrix<double> value = Evaluate(formula);
        return value.IsScalar() ? Holding(value[0, 0])
            : Math.Min(value.RowCount, value.ColumnCount) == 1 ? ListOf(value.Enumerate())
            : Holding(value.EnumerateRows().Select(ListOf).ToList());

        TomlValue Holding(object result) => new(file, line, key, result, parameters);

        TomlValue ListOf(IEnumerable<double> numbers) => Holding(numbers.Select(number => Holding(number)).ToList());
    }

    /// <summary>A matrix: at least one row, all of the same length. A flat list is one row.</summary>
    public double[][] Rows()
    {
        if (content is string formula && Evaluate(formula) is var matrix)
        {
            return matrix.ForAll(double.IsFinite) ? matrix.ToRowArrays() : throw Expected("finite numbers");
        }

        IReadOnlyList<TomlValue> items = Items();
        if (items.Count == 0 || !(IsList || IsNumber))
        {
            throw Expected("a number, a list of rows such as [[1, 0], [0, 1]], or a formula in quotes");
        }

        int width = items[0].Items().Count;
        return !items[0].IsList ? [Numbers()] : [.. items.Select(row =>
            row.IsList && row.Items().Count == width && width > 0
                ? row.Numbers()
                : throw row.Expected(width > 0 ? $"a row of {width}, like the first row" : "a row of numbers"))];
    }

    public double Positive() => Number("a number above 0", number => number > 0);

    public double NotNegative() => Number("a number that is 0 or more", number => number >= 0);

    public int Integer(int least, int most) => (int)Number(
        $"a whole number from {least} to {most}",
        number => double.IsInteger(number) && number >= least && number <= most);

    public bool Flag() => content is bool flag ? flag : throw Expected("true or false");

    public string Text() => content as string ?? throw Expected("text in quotes");

    /// <summary>The index of the word that this value is, whatever its case.</summary>
    public int OneOf(params string[] words)
    {
        string word = content as string ?? "";
        int index = Array.FindIndex(words, known => known.Equals(word.Trim(), StringComparison.OrdinalIgnoreCase));
        return index >= 0
            ? index
            : throw Expected(Alternatives(words.Select(known => $"\"{known}\"")), Suggestion.DidYouMean(word, words));
    }

    /// <summary>The items of a list. Anything else stands for a list of one.</summary>
    public IReadOnlyList<TomlValue> Items() => content as List<TomlValue> ?? [this];

    /// <param name="each">What each item belongs to, such as "state".</param>
    public IReadOnlyList<TomlValue> Items(int count, string each) => Items().Count == count
        ? Items()
        : throw Expected($"a list of {count}, one for each {each}");

    public double[] Numbers() => [.. Evaluated().Items().Select(item => item.Number())];

    public double[] Numbers(int count, string each) =>
        [.. Evaluated().Items(count, each).Select(item => item.Number())];

    /// <summary>This value as a table that may hold only the given keys.</summary>
    public TomlTable Table(params string[] keys) => content is OrderedDictionary<string, TomlValue> entries
        ? new TomlTable(this, entries, keys)
        : throw Expected($"a table with the keys {string.Join(", ", keys)}");

    /// <summary>The value under a key, if this is a table that has it.</summary>
    public TomlValue? Child(string name) =>
        (content as OrderedDictionary<string, TomlValue>)?.GetValueOrDefault(name);

    public static string Alternatives(IEnumerable<string> words)
    {
        string[] all = [.. words];
        return all.Length == 1 ? all[0] : $"{string.Join(", ", all[..^1])} or {all[^1]}";
    }

    public static string Shorten(string text, int longest = 40) =>
        text.Length > longest ? text[..longest] + "…" : text;

    private Matrix<double> Evaluate(string formula)
    {
        try
        {
            return Formula.Evaluate(formula, parameters);
        }
        catch (FormulaException mistake)
        {
            int at = mistake.Position, start = formula.AsSpan(0, at).LastIndexOf('\n') + 1;
            int first = Math.Max(start, at - (LongestExcerpt / 2));
            int faultyLine = Math.Max(line, LastLine - formula.AsSpan(at).Count('\n'));
            throw new MalformedInputException(
                $"{file}, line {faultyLine}, {Key}, character {at - start + 1} of the formula: {mistake.Message}\n"
                + $"    {Shorten(formula[first..].Split('\n')[0], LongestExcerpt)}\n"
                + $"    {new string(' ', at - first)}^");
        }
    }

    private string Describe() => content switch
    {
        double number => double.IsFinite(number) ? Format.Exact(number) : double.IsNaN(number) ? "NaN" : "infinity",
        string text => $"\"{Shorten(text)}\"",
        bool flag => flag ? "true" : "false",
        List<TomlValue> items => items.Count == 0 ? "an empty list" : $"a list of {items.Count}",
        OrderedDictionary<string, TomlValue> => "a table",
        _ => "a date or time",
    };
}
