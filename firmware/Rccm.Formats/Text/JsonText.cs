using System.Text;
using System.Text.Json;

namespace Rccm.Formats.Text;

/// <summary>
/// Turns JSON, with comments and trailing commas if it has them, into <see cref="Section"/>s that remember their lines.
/// </summary>
internal sealed class JsonText
{
    /// <summary>A certificate at the limit on degree is under 10 MB.</summary>
    public const long SizeLimit = 32L << 20;

    private static readonly JsonReaderOptions Lenient =
        new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };

    private readonly byte[] utf8;
    private readonly string source;
    private int line = 1;
    private int counted;

    private JsonText(string text, string source) => (utf8, this.source) = (Encoding.UTF8.GetBytes(text), source);

    public static Section Parse(string text, string source) =>
        string.IsNullOrWhiteSpace(text)
            ? throw new InputException(source, "the file is empty.")
            : new JsonText(text, source).ReadRoot();

    private Section ReadRoot()
    {
        var reader = new Utf8JsonReader(utf8, Lenient);
        try
        {
            reader.Read();
            Entry root = ReadValue(ref reader, "");
            reader.Read();
            return root.Value as Section ?? throw new InputException(source, 1, "the file must hold one JSON object, in braces.");
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            int at = error is JsonException { LineNumber: { } zeroBased } ? (int)zeroBased + 1 : line;
            string cause = error.Message.Contains("configured depth")
                ? "its lists or objects are nested more than 64 deep. Look for a bracket that is not closed."
                : error.Message.Split(" LineNumber")[0];
            throw new InputException(source, at, $"this is not valid JSON: {cause}", error);
        }
    }

    private Entry ReadValue(ref Utf8JsonReader reader, string name)
    {
        int start = (int)reader.TokenStartIndex;
        line += utf8.AsSpan(counted..start).Count((byte)'\n');
        counted = start;
        return new Entry(source, line, name, reader.TokenType switch
        {
            JsonTokenType.StartObject => ReadObject(ref reader, name),
            JsonTokenType.StartArray => ReadList(ref reader, name),
            JsonTokenType.String => reader.GetString(),
            JsonTokenType.Number => reader.TryGetDouble(out double number) ? number : double.NaN,
            JsonTokenType.True or JsonTokenType.False => reader.GetBoolean(),
            _ => null,
        });
    }

    private Section ReadObject(ref Utf8JsonReader reader, string name)
    {
        var section = new Section(source, line, name);
        while (reader.Read() && reader.TokenType != JsonTokenType.EndObject)
        {
            string key = reader.GetString()!.Trim();
            reader.Read();
            section.Add(key, ReadValue(ref reader, section.NameOf(key)));
        }

        return section;
    }

    private List<Entry> ReadList(ref Utf8JsonReader reader, string name)
    {
        List<Entry> items = [];
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            items.Add(ReadValue(ref reader, name));
        }

        return items;
    }
}
