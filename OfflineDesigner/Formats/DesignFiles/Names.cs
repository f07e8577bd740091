namespace RiskLqr.Formats;

/// <summary>The names of one kind in a design file. They head the columns of logs, so none may repeat.</summary>
internal sealed class Names
{
    public const int Longest = 64;

    private readonly HashSet<string> _taken = new(StringComparer.Ordinal);

    /// <summary>A name or a unit: one short line of any text.</summary>
    public static string Label(TomlValue value)
    {
        string text = value.Text().Trim();
        return text.Length <= Longest && !text.Any(char.IsControl)
            ? text
            : throw value.Expected($"one line of at most {Longest} characters");
    }

    public static string[]? List(TomlValue? list, int count, string each) =>
        list?.Items(count, each).Select(new Names().Add).ToArray();

    /// <summary>The units in a list, or empty ones if there is no list.</summary>
    public static string[] Units(TomlValue? list, int count, string each) =>
        [.. list?.Items(count, each).Select(Label) ?? Enumerable.Repeat("", count)];

    public string Add(TomlValue value)
    {
        string name = Label(value);
        return name.Length == 0 ? throw value.Expected("a name")
            : _taken.Add(name) ? name
            : throw value.Expected("a name that is not in use yet");
    }
}
