namespace Rccm.Formats.Text;

/// <summary>A TOML table or a JSON object. Keys match in any letter case, and a key that nobody asked for is an error.</summary>
internal sealed class Section(string source, int line, string name)
{
    private readonly OrderedDictionary<string, Entry> entries = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<string> known = new(StringComparer.OrdinalIgnoreCase);

    public string Source => source;

    public int Line => line;

    /// <summary>A key that must be there.</summary>
    public Entry this[string key] => Find(key) ?? throw Missing(key);

    /// <summary>A key that may be left out. JSON's null counts as left out.</summary>
    public Entry? Find(string key)
    {
        known.Add(key);
        return entries.GetValueOrDefault(key) is { Value: not null } entry ? entry : null;
    }

    /// <summary>A table that may be left out, in which case it is empty.</summary>
    public Section Table(string key) => Find(key)?.Section() ?? new Section(source, line, NameOf(key));

    /// <summary>A list of tables, such as TOML's [[box]], which may be left out.</summary>
    public IReadOnlyList<Section> Tables(string key) => Find(key) switch
    {
        null => [],
        { IsSection: true } single => [single.Section()],
        var list => [.. list.List().Select(item => item.Section())],
    };

    /// <summary>Every entry, in the order of the file, for a table whose keys the user chooses.</summary>
    public IReadOnlyList<KeyValuePair<string, Entry>> All()
    {
        known.UnionWith(entries.Keys);
        return entries;
    }

    /// <summary>Call when all is read: refuses any key, here or below, that was never asked for.</summary>
    public void RejectUnknownKeys()
    {
        foreach ((string key, Entry entry) in entries)
        {
            if (!known.Contains(key))
            {
                throw entry.Error($"is not a known key. {Suggestion.For(key, known)}".TrimEnd());
            }

            RejectUnknownKeysIn(entry);
        }
    }

    public InputException Error(string cause) =>
        new(source, line, name.Length == 0 ? cause : $"in {NumberText.Quote(name)}, {cause}");

    /// <summary>For the parsers: the full name of a key of this table.</summary>
    public string NameOf(string key) => name.Length == 0 ? key : $"{name}.{key}";

    /// <summary>For the parsers: looks at a key without making it a known one.</summary>
    public Entry? Peek(string key) => entries.GetValueOrDefault(key);

    /// <summary>For the parsers: adds a key, which must be new.</summary>
    public Entry Add(string key, Entry entry) =>
        entries.TryAdd(key, entry) ? entry : throw entry.Error($"is given twice; the first is on line {entries[key].Line}.");

    private static void RejectUnknownKeysIn(Entry entry)
    {
        if (entry.Value is Section { known.Count: > 0 } table)
        {
            table.RejectUnknownKeys();
        }
        else if (entry.Value is List<Entry> items)
        {
            items.ForEach(RejectUnknownKeysIn);
        }
    }

    /// <summary>In TOML, a key that is added at the end of a file falls into the last table.</summary>
    private Entry? Stray(string key) => entries.Values
        .SelectMany(entry => entry.Value as List<Entry> ?? [entry])
        .Select(entry => entry.Value is Section table && !table.known.Contains(key) ? table.Peek(key) : null)
        .FirstOrDefault(entry => entry is not null);

    private InputException Missing(string key)
    {
        string? misspelt = entries.Keys.FirstOrDefault(other =>
            !known.Contains(other) && Suggestion.Nearest(other, [key]) is not null);
        string hint = misspelt is not null ? $" Is {NumberText.Quote(misspelt)} on line {entries[misspelt].Line} meant to be it?"
            : Stray(key) is { } stray ? $" The one on line {stray.Line} counts as {NumberText.Quote(stray.Name)}: move it above "
                + "that table."
            : "";
        return new InputException(source, line, $"the key '{NameOf(key)}' is missing.{hint}");
    }
}
