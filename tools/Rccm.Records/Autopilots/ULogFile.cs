using System.Buffers.Binary;
using Rccm.Formats;

namespace Rccm.Records.Autopilots;

/// <summary>What a ULog holds, as its reader passes it on.</summary>
internal interface IULogContent
{
    /// <summary>A sample of a topic's first instance.</summary>
    void Data(LogMessage message);

    void Parameter(string name, double value);

    /// <summary>A fact about the system. Its value is the message's one field, which has the message's name.</summary>
    void Information(LogMessage fact);

    void Text(double time, string text);
}

/// <summary>
/// PX4's log. After a header, each message is the length of its payload, a letter for its kind, and the payload.
/// </summary>
internal sealed class ULogFile(ByteWindow bytes, string source, IULogContent content)
{
    private const int FileHeaderLength = 16, HeaderLength = 3;

    /// <summary>A message's last field is left out if it is padding, which is shorter than this.</summary>
    private const int Alignment = 8;

    /// <summary>A last message that claims more bytes than this is taken for damage, and not for one cut short.</summary>
    private const int LongestCut = 2000;

    private readonly ULogFormats formats = new();
    private readonly Dictionary<ushort, (MessageLayout? Layout, int Instance)> topics = [];
    private long end = long.MaxValue;

    public static ReadOnlySpan<byte> Signature => "ULog\u0001\u00125"u8;

    /// <summary>Reads to the end, and returns the number of damaged bytes that were passed over.</summary>
    public long Read()
    {
        bytes.Skip(bytes.Peek(FileHeaderLength).Length);
        (long damaged, bool inStep) = (0, true);
        while (bytes.Position < end && bytes.Peek(HeaderLength) is [var low, var high, var letter])
        {
            (int length, char kind) = (low | (high << 8), (char)letter);
            if (inStep && !IsWhole(length) && length <= LongestCut)
            {
                // The battery was pulled, as it usually is.
                break;
            }

            // There is no checksum, so after damage only a sample of a known topic and length shows where messages begin.
            inStep = (kind == 'D' ? Fits(length) : inStep && char.IsAsciiLetterUpper(kind)) && IsWhole(length);
            if (inStep)
            {
                Take(kind, bytes.Peek(HeaderLength + length)[HeaderLength..]);
            }

            damaged += inStep ? 0 : 1;
            bytes.Skip(inStep ? HeaderLength + length : 1);
        }

        return damaged;
    }

    private static ushort Id(ReadOnlySpan<byte> bytes) => BinaryPrimitives.ReadUInt16LittleEndian(bytes);

    private static double Seconds(ReadOnlySpan<byte> bytes) => BinaryPrimitives.ReadUInt64LittleEndian(bytes) / 1e6;

    private bool IsWhole(int length) =>
        bytes.Position + HeaderLength + length <= end && bytes.Peek(HeaderLength + length).Length == HeaderLength + length;

    private bool Fits(int length) =>
        length >= sizeof(ushort) && bytes.Peek(HeaderLength + sizeof(ushort)) is [_, _, _, _, _] head
        && topics.TryGetValue(Id(head[HeaderLength..]), out (MessageLayout? Layout, int) topic)
        && (topic.Layout is null || topic.Layout.Length - (length - sizeof(ushort)) is >= 0 and < Alignment);

    /// <summary>The format asks that a kind which is not known be passed over.</summary>
    private void Take(char kind, ReadOnlySpan<byte> payload)
    {
        switch (kind)
        {
            case 'D' when topics[Id(payload)] is ({ } layout, 0):
                content.Data(new LogMessage(layout, payload[2..]));
                break;
            case 'B' when bytes.Position == FileHeaderLength && payload.Length >= 24:
                TakeFlags(payload[8..16], BinaryPrimitives.ReadInt64LittleEndian(payload[16..]));
                break;
            case 'F':
                formats.Define(LogMessage.TextOf(payload));
                break;
            case 'A' when payload.Length > 3:
                topics[Id(payload[1..])] = (formats.LayoutOf(LogMessage.TextOf(payload[3..])), payload[0]);
                break;
            case 'P' or 'I' when payload is [var keyLength, .. var rest] && keyLength <= rest.Length:
                TakeValue(kind, LogMessage.TextOf(rest[..keyLength]), rest[keyLength..]);
                break;
            case 'L' when payload.Length > 9:
                content.Text(Seconds(payload[1..]), LogMessage.TextOf(payload[9..]));
                break;
            case 'C' when payload.Length > 11:
                content.Text(Seconds(payload[3..]), LogMessage.TextOf(payload[11..]));
                break;
        }
    }

    /// <summary>The one known flag says that a crash dump was appended, perhaps in the middle of a message.</summary>
    private void TakeFlags(ReadOnlySpan<byte> incompatible, long appendedAt)
    {
        if (incompatible[0] > 1 || incompatible[1..].ContainsAnyExcept((byte)0))
        {
            throw new InputException(source, "this ULog uses a feature that is newer than this rccm. Update rccm.");
        }

        end = incompatible[0] == 1 && appendedAt > FileHeaderLength ? appendedAt : end;
    }

    private void TakeValue(char kind, string key, ReadOnlySpan<byte> value)
    {
        if (formats.Declared(key) is not var (name, field))
        {
            return;
        }

        if (kind == 'P')
        {
            content.Parameter(name, field.Read(value));
        }
        else
        {
            content.Information(new LogMessage(new(name, field.Length, new Dictionary<string, Field> { [name] = field }), value));
        }
    }
}
