using System.Globalization;

namespace Rccm.Records.Autopilots;

/// <summary>A ULog's definitions, such as "vehicle_attitude:uint64_t timestamp;float[4] q;". One may hold another.</summary>
internal sealed class ULogFormats
{
    private const int DeepestNesting = 8;

    private static readonly Dictionary<string, Storage> Basics = new()
    {
        ["bool"] = Storage.UInt8,
        ["char"] = Storage.UInt8,
        ["int8_t"] = Storage.Int8,
        ["uint8_t"] = Storage.UInt8,
        ["int16_t"] = Storage.Int16,
        ["uint16_t"] = Storage.UInt16,
        ["int32_t"] = Storage.Int32,
        ["uint32_t"] = Storage.UInt32,
        ["int64_t"] = Storage.Int64,
        ["uint64_t"] = Storage.UInt64,
        ["float"] = Storage.Single,
        ["double"] = Storage.Double,
    };

    private readonly Dictionary<string, string> definitions = [];
    private readonly Dictionary<string, MessageLayout?> layouts = [];

    public void Define(string text)
    {
        if (text.Split(':', 2) is [var name, var fields])
        {
            definitions.TryAdd(name, fields);
        }
    }

    /// <summary>Null if it is not defined, holds itself, or is longer than a message can be.</summary>
    public MessageLayout? LayoutOf(string name, int depth = 0)
    {
        if (!layouts.TryGetValue(name, out MessageLayout? layout) && depth < DeepestNesting)
        {
            layout = layouts[name] = definitions.TryGetValue(name, out string? fields) ? Lay(name, fields, depth) : null;
        }

        return layout;
    }

    /// <summary>Reads "float[4] q". A field that is itself a message is only so many bytes.</summary>
    public (string Name, Field Field)? Declared(string declaration, int depth = 0)
    {
        if (declaration.Split(' ') is not [var type, var name])
        {
            return null;
        }

        ushort count = 1;
        string[] parts = type.Split('[', ']');
        return parts is not [_]
            && !(parts is [_, var digits, ""] && ushort.TryParse(digits, CultureInfo.InvariantCulture, out count))
            ? null
            : Basics.TryGetValue(parts[0], out Storage storage) ? (name, new Field(storage, count))
            : LayoutOf(parts[0], depth + 1) is { } inner && (long)inner.Length * count <= ushort.MaxValue
                ? (name, new Field(Storage.UInt8, inner.Length * count))
                : null;
    }

    private MessageLayout? Lay(string name, string declarations, int depth)
    {
        Dictionary<string, Field> fields = [];
        int length = 0;
        foreach (string declaration in declarations.Split(';', StringSplitOptions.RemoveEmptyEntries))
        {
            if (Declared(declaration, depth) is not var (key, field) || length + field.Length > ushort.MaxValue)
            {
                return null;
            }

            fields.TryAdd(key, field with { Offset = length });
            length += field.Length;
        }

        return new MessageLayout(name, length, fields);
    }
}
