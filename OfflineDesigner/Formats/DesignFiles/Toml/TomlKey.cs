namespace RiskLqr.Formats;

/// <summary>A name in a table, or a position in a list. It is spelt out only for a message.</summary>
internal readonly record struct TomlKey(TomlValue? Parent, string? Name, int Position)
{
    public static TomlKey Root => default;

    public override string ToString()
    {
        string above = Parent?.Key ?? "";
        if (Name is null)
        {
            return Parent is null ? "" : $"{above}[{Position}]";
        }

        string shown = Name.Length == 0 ? "\"\"" : TomlValue.Shorten(Name);
        return above.Length == 0 ? shown : $"{above}.{shown}";
    }
}
