using System.Xml;
using System.Xml.Linq;
using Rccm.MavlinkGenerator;

if (args is not [string definitions, string folder])
{
    Console.Error.WriteLine("Usage: Rccm.MavlinkGenerator PATH/TO/common.xml firmware/Rccm.Mavlink/Generated");
    return 2;
}

try
{
    var dialect = new Dialect();
    dialect.Load(definitions);
    dialect.Add(XDocument.Parse(Resource("ardupilot.xml")));
    var selection = new Selection(Resource("selection.txt"));

    MessageEmitter[] messages =
        [.. selection.Messages.Select(each => new MessageEmitter(dialect.Messages[each.Key], each.Value, selection.Enums.Keys))];
    string overloads = string.Join("\n\n", messages.Select(message => message.WriterOverload()));
    Dictionary<string, string> files = new()
    {
        ["Enums"] = Source.File(selection.Enums.Select(each => EnumEmitter.Emit(dialect.Enums[each.Key], each.Value))),
        ["Messages"] = Source.File(messages.Select(message => message.Struct())),
        ["MavlinkWriter"] = Source.File([$"internal sealed partial class MavlinkWriter\n{{\n{overloads}\n}}"]),
        ["MessageCatalog"] = Source.File([Catalog(dialect.Messages.Values)]),
    };

    Directory.CreateDirectory(folder);
    foreach ((string name, string text) in files)
    {
        File.WriteAllText(Path.Combine(folder, name + ".g.cs"), text);
    }

    return 0;
}
catch (Exception error) when (error is IOException or XmlException or InvalidDataException or KeyNotFoundException)
{
    Console.Error.WriteLine($"{definitions}: {error.Message}");
    return 2;
}

static string Resource(string name)
{
    using var reader = new StreamReader(typeof(Dialect).Assembly.GetManifestResourceStream(name)!);
    return reader.ReadToEnd();
}

static string Catalog(IEnumerable<MessageDefinition> messages)
{
    IEnumerable<string> rows = messages
        .OrderBy(message => message.Id)
        .Select(message => $"0x{checked((ushort)message.Id):X4}_{message.BaseLength:X2}_{message.CrcExtra:X2},")
        .Chunk(8)
        .Select(row => string.Join(' ', row));
    return $$"""
        internal static partial class MessageCatalog
        {
            // id_baseLength_crcExtra, in order of id.
            private static readonly uint[] Entries =
            {
                {{Source.Lines(2, rows)}}
            };
        }
        """;
}
