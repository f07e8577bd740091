namespace RiskLqr.Formats;

/// <summary>Reads a list of tables in which each has a name of its own, or is given a numbered one.</summary>
internal static class NamedTables
{
    public static T[] Read<T>(TomlValue? list, string stem, string[] keys, Func<TomlTable, string, T> read)
    {
        var items = new List<T>();
        var names = new Names();
        foreach (TomlValue item in list?.Items() ?? [])
        {
            TomlTable table = item.Table(keys);
            items.Add(read(table, table["name"] is { } name ? names.Add(name) : stem + (items.Count + 1)));
        }

        return [.. items];
    }
}
