using System.Globalization;
using System.Xml.Linq;

namespace Rccm.MavlinkGenerator;

/// <summary>The messages and enums of some definition files and of all that they include.</summary>
internal sealed class Dialect
{
    private readonly HashSet<string> loaded = [];

    public Dictionary<string, MessageDefinition> Messages { get; } = [];

    public Dictionary<string, EnumDefinition> Enums { get; } = [];

    public void Load(string path)
    {
        path = Path.GetFullPath(path);
        if (!loaded.Add(path))
        {
            return;
        }

        var document = XDocument.Load(path);
        foreach (XElement include in document.Descendants("include"))
        {
            Load(Path.Combine(Path.GetDirectoryName(path)!, include.Value.Trim()));
        }

        Add(document);
    }

    public void Add(XDocument document)
    {
        foreach (XElement message in document.Descendants("message"))
        {
            Messages[NameOf(message)] = new MessageDefinition(
                (int)message.Attribute("id")!, NameOf(message), [.. message.Elements("field").Select(ReadField)]);
        }

        foreach (XElement element in document.Descendants("enum"))
        {
            // A file may add values to an enum of a file that it includes.
            EnumDefinition? earlier = Enums.GetValueOrDefault(NameOf(element));
            Enums[NameOf(element)] = new EnumDefinition(
                NameOf(element),
                (bool?)element.Attribute("bitmask") ?? earlier?.IsBitmask ?? false,
                [.. earlier?.Entries ?? [], .. element.Elements("entry").Select(ReadEntry)]);
        }
    }

    private static string NameOf(XElement element) => (string)element.Attribute("name")!;

    private static FieldDefinition ReadField(XElement field)
    {
        string[] type = ((string)field.Attribute("type")!).Split('[', ']');
        return new FieldDefinition(
            NameOf(field),
            type[0],
            Count: type.Length > 1 ? int.Parse(type[1], CultureInfo.InvariantCulture) : 0,
            IsExtension: field.ElementsBeforeSelf("extensions").Any(),
            (string?)field.Attribute("enum"),
            (string?)field.Attribute("units"));
    }

    private static (string, long) ReadEntry(XElement entry)
    {
        string value = (string)entry.Attribute("value")!;
        return (NameOf(entry), Convert.ToInt64(value, value.StartsWith("0x", StringComparison.Ordinal) ? 16 : 10));
    }
}
