namespace RiskLqr.Formats;

/// <summary>A table whose keys have been checked, so that a mistyped key can never pass for an absent one.</summary>
internal sealed class TomlTable
{
    private readonly TomlValue _self;
    private readonly OrderedDictionary<string, TomlValue> _entries;

    public TomlTable(TomlValue self, OrderedDictionary<string, TomlValue> entries, string[] keys)
    {
        _self = self;
        _entries = entries;
        foreach (string name in entries.Keys)
        {
            if (Array.IndexOf(keys, name) < 0)
            {
                throw entries[name].Mistake(KeyAdvice.ForTextbookTerm(self.Key, name)
                    ?? $"unknown key.{KeyAdvice.For(name, keys)} The keys here are {string.Join(", ", keys)}.");
            }
        }
    }

    public TomlValue? this[string name] => _entries.GetValueOrDefault(name);

    /// <param name="meaning">What the key is for, to end the sentence "Add ...".</param>
    public TomlValue Required(string name, string meaning) =>
        this[name] ?? throw _self.Mistake($"'{name}' is missing. Add {meaning}.");

    /// <summary>Which of some keys that exclude each other is present, if any.</summary>
    public string? AtMostOneOf(params string[] names)
    {
        string[] present = Array.FindAll(names, _entries.ContainsKey);
        return present.Length > 1
            ? throw _entries[present[1]].Mistake(
                $"'{present[0]}' is given too, on line {_entries[present[0]].Line}. "
                + $"Keep only one of {TomlValue.Alternatives(names)}.")
            : present.FirstOrDefault();
    }

    public string OneOf(params string[] names) =>
        AtMostOneOf(names) ?? throw _self.Mistake($"one of {TomlValue.Alternatives(names)} is needed here.");

    /// <summary>Refuses keys that would have no effect.</summary>
    public void Forbid(string reason, params string[] names)
    {
        if (Array.Find(names, _entries.ContainsKey) is { } name)
        {
            throw _entries[name].Mistake(reason);
        }
    }
}
