namespace Rccm.Records.Autopilots;

/// <summary>
/// ArduPilot's binary log. Each message is two marker bytes, its kind and a payload, and FMT messages describe the kinds.
/// </summary>
internal sealed class DataFlashFile(ByteWindow bytes)
{
    private const int HeaderLength = 3;
    private const byte FormatKind = 128;

    private static readonly MessageLayout Format = Layout("FMT", "BBnNZ", "Type,Length,Name,Format,Columns")!;

    private readonly MessageLayout?[] layouts = new MessageLayout?[256];

    public static ReadOnlySpan<byte> Signature => [0xA3, 0x95, FormatKind];

    /// <summary>Visits every message, and returns the number of damaged bytes that were passed over.</summary>
    public long Read(Action<LogMessage> visit)
    {
        layouts[FormatKind] = Format;
        long damaged = 0;
        while (bytes.Peek(HeaderLength) is [var first, ..] header)
        {
            MessageLayout? layout = header is [0xA3, 0x95, var kind] ? layouts[kind] : null;
            int end = HeaderLength + (layout?.Length ?? 0);
            ReadOnlySpan<byte> seen = bytes.Peek(end + 2);
            if (seen.Length < end)
            {
                // The battery was pulled, as it usually is.
                break;
            }

            // There is no checksum. What shows that a message was not cut short is that another, or the end, follows it.
            if (layout is not null && seen[end..] is [] or [0xA3] or [0xA3, 0x95] or [0, 0] or [0xFF, 0xFF])
            {
                (ReferenceEquals(layout, Format) ? Define : visit)(new LogMessage(layout, seen[HeaderLength..end]));
                bytes.Skip(end);
            }
            else
            {
                // A log on a flash chip is filled out to the end of its page.
                damaged += first is 0 or 0xFF ? 0 : 1;
                bytes.Skip(1);
            }
        }

        return damaged;
    }

    private static MessageLayout? Layout(string name, string letters, string columns)
    {
        string[] names = columns.Split(',');
        Dictionary<string, Field> fields = [];
        int length = 0;
        foreach ((int index, char letter) in letters.Index())
        {
            if (FieldOf(letter) is not { } field)
            {
                return null;
            }

            fields.TryAdd(names.ElementAtOrDefault(index) ?? "", field with { Offset = length });
            length += field.Length;
        }

        return new MessageLayout(name, length, fields);
    }

    private static Field? FieldOf(char letter) => letter switch
    {
        'b' => new(Storage.Int8),
        'B' or 'M' => new(Storage.UInt8),
        'h' => new(Storage.Int16),
        'H' => new(Storage.UInt16),
        'i' => new(Storage.Int32),
        'I' => new(Storage.UInt32),
        'q' => new(Storage.Int64),
        'Q' => new(Storage.UInt64),
        'g' => new(Storage.Half),
        'f' => new(Storage.Single),
        'd' => new(Storage.Double),
        'c' => new(Storage.Int16, Scale: 0.01),
        'C' => new(Storage.UInt16, Scale: 0.01),
        'e' => new(Storage.Int32, Scale: 0.01),
        'E' => new(Storage.UInt32, Scale: 0.01),
        'L' => new(Storage.Int32, Scale: 1e-7),
        'a' => new(Storage.Int16, Count: 32),
        'n' => new(Storage.UInt8, Count: 4),
        'N' => new(Storage.UInt8, Count: 16),
        'Z' => new(Storage.UInt8, Count: 64),
        _ => null,
    };

    /// <summary>A kind whose fields are not understood can still be passed over, by its length.</summary>
    private void Define(LogMessage format)
    {
        (int kind, int length, string name) = ((int)format["Type"], (int)format["Length"] - HeaderLength, format.Text("Name"));
        if (kind != FormatKind && length > 0)
        {
            layouts[kind] = Layout(name, format.Text("Format"), format.Text("Columns")) is { } layout && layout.Length == length
                ? layout
                : new MessageLayout(name, length, new Dictionary<string, Field>());
        }
    }
}
