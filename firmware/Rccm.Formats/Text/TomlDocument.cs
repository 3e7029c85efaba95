using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace Rccm.Formats.Text;

/// <summary>Turns TOML into <see cref="Section"/>s that remember their lines.</summary>
internal static class TomlDocument
{
    /// <summary>Our deepest key has three parts; the limit keeps a hostile file from overflowing the stack.</summary>
    private const int DeepestKey = 16;

    public static Section Load(string path) => Parse(TextFile.Read(path, TextFile.SettingsSizeLimit), path);

    public static Section Parse(string text, string source)
    {
        // Text that is copied from a web page has no-break spaces.
        DocumentSyntax document = ParseSyntax(text.Replace('\u00A0', ' '), source);
        var root = new Section(source, 1, "");
        AddPairs(root, document.KeyValues);
        foreach (TableSyntaxBase table in document.Tables)
        {
            AddPairs(OpenTable(root, table), table.Items);
        }

        return root;
    }

    private static DocumentSyntax ParseSyntax(string text, string source)
    {
        DocumentSyntax document;
        try
        {
            document = SyntaxParser.Parse(text, source, validate: false);
        }
        catch (TomlException error)
        {
            string cause = error.Message.Contains("MaxDepth")
                ? "its lists or tables are nested more than 64 deep. Look for a bracket that is not closed."
                : error.Message;
            throw new InputException(source, $"this is not valid TOML: {cause}", error);
        }

        if (document.Diagnostics.FirstOrDefault(message => message.Kind == DiagnosticMessageKind.Error) is not { } first)
        {
            return document;
        }

        string hint = first.Message.Contains("`,`") ? " Write decimals with a point, and end no line with a comma." : "";
        throw new InputException(
            source, first.Span.Start.Line + 1, $"this is not valid TOML: {first.Message.TrimEnd('.')}.{hint}");
    }

    private static Section OpenTable(Section root, TableSyntaxBase table)
    {
        int line = LineOf(table.Name!);
        string[] path = PartsOf(table.Name!, root.Source);
        if (table is not TableArraySyntax)
        {
            return Descend(root, path, line);
        }

        Section parent = Descend(root, path[..^1], line);
        string name = parent.NameOf(path[^1]);
        Entry list = parent.Peek(path[^1]) ?? parent.Add(path[^1], new Entry(root.Source, line, name, new List<Entry>()));
        var item = new Section(root.Source, line, name);
        List<Entry> items = list.Value as List<Entry>
            ?? throw list.Error($"is given again, as a list of tables, on line {line}.");
        items.Add(new Entry(root.Source, line, name, item));
        return item;
    }

    /// <summary>Follows a dotted key, making tables as it goes. A list of tables stands for its last one.</summary>
    private static Section Descend(Section table, string[] path, int line)
    {
        foreach (string key in path)
        {
            string name = table.NameOf(key);
            Entry entry = table.Peek(key)
                ?? table.Add(key, new Entry(table.Source, line, name, new Section(table.Source, line, name)));
            table = (entry.Value is List<Entry> { Count: > 0 } items ? items[^1] : entry).Section();
        }

        return table;
    }

    private static Section AddPairs(Section table, IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (KeyValueSyntax pair in pairs)
        {
            string[] path = PartsOf(pair.Key!, table.Source);
            Section parent = Descend(table, path[..^1], LineOf(pair.Key!));
            parent.Add(path[^1], ToEntry(pair.Value!, table.Source, parent.NameOf(path[^1])));
        }

        return table;
    }

    private static Entry ToEntry(ValueSyntax syntax, string source, string name) => new(source, LineOf(syntax), name,
        syntax switch
        {
            IntegerValueSyntax integer => (double)integer.Value,
            FloatValueSyntax number => number.Value,
            BooleanValueSyntax flag => flag.Value,
            StringValueSyntax text => text.Value ?? "",
            ArraySyntax list => list.Items.Select(item => ToEntry(item.Value!, source, name)).ToList(),
            InlineTableSyntax table =>
                AddPairs(new Section(source, LineOf(syntax), name), table.Items.Select(item => item.KeyValue!)),
            _ => syntax.ToString().Trim(),
        });

    private static string[] PartsOf(KeySyntax key, string source) => key.DotKeys.ChildrenCount < DeepestKey
        ? [TextOf(key.Key), .. key.DotKeys.Select(part => TextOf(part.Key))]
        : throw new InputException(source, LineOf(key), $"a key has more than {DeepestKey} parts.");

    private static string TextOf(BareKeyOrStringValueSyntax? part) =>
        (part is BareKeySyntax bare ? bare.Key?.Text : (part as StringValueSyntax)?.Value) ?? "";

    private static int LineOf(SyntaxNode node) => node.Span.Start.Line + 1;
}
