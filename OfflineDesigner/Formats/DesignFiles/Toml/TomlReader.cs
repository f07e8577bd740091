using Tomlyn;
using Tomlyn.Parsing;

namespace RiskLqr.Formats;

/// <summary>Builds a tree of values with their lines from Tomlyn's events, which its own model does not keep.</summary>
internal sealed class TomlReader
{
    public const int MaxNesting = 16;
    public const int MaxValues = 1_000_000;
    public const int MaxListLength = 100_000;

    private const string UseAFile = "Large matrices and samples can stand in files of their own.";

    private readonly string _file;
    private readonly Parameters _parameters;
    private readonly TomlParser _parser;

    // A table or list that a header or a dotted key has opened can be added to; one written out in brackets cannot.
    private readonly HashSet<TomlValue> _extendable = [];
    private int _line = 1;
    private int _values;

    private TomlReader(string file, string text, Parameters parameters)
    {
        (_file, _parameters) = (file, parameters);
        _parser = TomlParser.Create(text);
    }

    /// <param name="text">The file's text, with \n between lines.</param>
    /// <param name="parameters">What formulas will mean by their names, once they are worked out.</param>
    public static TomlValue Read(string file, string text, Parameters parameters)
    {
        TomlReader? reader = null;
        try
        {
            reader = new TomlReader(file, text, parameters);
            reader.Next();
            reader.Next();
            return reader.ReadValue(TomlKey.Root, earlier: null, depth: 0);
        }
        catch (TomlException exception)
        {
            throw TomlSyntaxError.Explain(file, text, exception, reader?._line ?? 1);
        }
    }

    private TomlParseEventKind Next()
    {
        _parser.MoveNext();
        if (_parser.Current.Kind is not (TomlParseEventKind.EndTable or TomlParseEventKind.EndArray))
        {
            _line = Math.Max(_line, _parser.Current.Line);
        }

        return _parser.Current.Kind;
    }

    private TomlValue ReadValue(TomlKey key, TomlValue? earlier, int depth)
    {
        TomlParseEventKind kind = _parser.Current.Kind;
        bool isImplicit = _parser.Current.Span is null;
        object content = kind switch
        {
            TomlParseEventKind.StartTable => new OrderedDictionary<string, TomlValue>(),
            TomlParseEventKind.StartArray => new List<TomlValue>(),
            TomlParseEventKind.Integer => (double)_parser.Current.GetInt64(),
            TomlParseEventKind.Float => _parser.Current.GetDouble(),
            TomlParseEventKind.Boolean => _parser.Current.GetBoolean(),
            TomlParseEventKind.String => _parser.GetString(),
            _ => kind,
        };
        var value = new TomlValue(_file, _line, key, content, _parameters)
        {
            LastLine = _parser.Current.Span?.End.Line + 1 ?? _line,
        };
        if (depth > MaxNesting)
        {
            throw value.Mistake($"lists and tables are nested more than {MaxNesting} deep, which is the limit.");
        }

        if (++_values > MaxValues)
        {
            throw value.Mistake($"the file holds more than {MaxValues:N0} values, which is the limit. {UseAFile}");
        }

        if (earlier is not null)
        {
            value = isImplicit && _extendable.Contains(earlier) && earlier.IsList == value.IsList
                ? earlier
                : throw value.Mistake($"this key was given before, on line {earlier.Line}. Keep one of the two.");
        }

        if (isImplicit)
        {
            _extendable.Add(value);
        }

        if (value.Content is List<TomlValue> items)
        {
            ReadItems(value, items, depth + 1);
        }
        else if (value.Content is OrderedDictionary<string, TomlValue> entries)
        {
            ReadEntries(value, entries, depth + 1);
        }

        return value;
    }

    private void ReadItems(TomlValue list, List<TomlValue> items, int depth)
    {
        while (Next() != TomlParseEventKind.EndArray)
        {
            if (items.Count == MaxListLength)
            {
                throw list.Mistake($"the list has more than {MaxListLength:N0} items, which is the limit. {UseAFile}");
            }

            items.Add(ReadValue(new TomlKey(list, null, items.Count + 1), earlier: null, depth));
        }
    }

    private void ReadEntries(TomlValue table, OrderedDictionary<string, TomlValue> entries, int depth)
    {
        while (Next() == TomlParseEventKind.PropertyName)
        {
            string name = _parser.GetPropertyName();
            Next();
            entries[name] = ReadValue(new TomlKey(table, name, 0), entries.GetValueOrDefault(name), depth);
        }
    }
}
