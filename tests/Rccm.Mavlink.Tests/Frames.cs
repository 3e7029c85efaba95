using System.Reflection;

namespace Rccm.Mavlink.Tests;

/// <summary>Makes and reads frames of any generated message, by reflection.</summary>
internal static class Frames
{
    public static IReadOnlyList<Type> MessageTypes { get; } =
        [.. typeof(Heartbeat).Assembly.GetTypes()
            .Where(type => type.GetField(nameof(Heartbeat.MessageId)) is { IsLiteral: true })];

    public static int IdOf(Type type) => (int)type.GetField(nameof(Heartbeat.MessageId))!.GetValue(null)!;

    public static FieldInfo[] FieldsOf(Type type) => type.GetFields(BindingFlags.Public | BindingFlags.Instance);

    /// <summary>A message with a random value over the whole range of each field.</summary>
    public static object RandomMessage(Type type, Random random)
    {
        object message = Activator.CreateInstance(type)!;
        foreach (FieldInfo field in FieldsOf(type))
        {
            long bits = random.NextInt64(long.MinValue, long.MaxValue);
            field.SetValue(message, field.FieldType.Name switch
            {
                nameof(FixedText) => FixedText.Of($"T{(ushort)bits}"),
                nameof(Single) => (short)bits / 8f,
                nameof(Byte) => (byte)bits,
                nameof(SByte) => (sbyte)bits,
                nameof(UInt16) => (ushort)bits,
                nameof(Int16) => (short)bits,
                nameof(UInt32) => (uint)bits,
                nameof(Int32) => (int)bits,
                nameof(UInt64) => (ulong)bits,
                nameof(Int64) => bits,
                _ => Enum.ToObject(field.FieldType, (byte)bits),
            });
        }

        return message;
    }

    public static byte[] Encode(object message, int version = 2, byte systemId = 1)
    {
        var writer = new MavlinkWriter(systemId, 1, FrameLayout.MaxLength) { Version = version };
        typeof(MavlinkWriter).GetMethod("Write", [message.GetType().MakeByRefType()])!.Invoke(writer, [message]);
        return writer.Buffer[..writer.Length];
    }

    public static byte[] RandomFrame(Random random)
    {
        Type type = MessageTypes[random.Next(MessageTypes.Count)];
        return Encode(RandomMessage(type, random), IdOf(type) > byte.MaxValue ? 2 : random.Next(1, 3));
    }

    public static object Decode(MavlinkFrame frame) =>
        MessageTypes.Single(type => IdOf(type) == frame.MessageId).GetMethod("Read")!.Invoke(null, [frame])!;

    public static MavlinkFrame Load(byte[] bytes)
    {
        var parser = new MavlinkParser();
        Assert.True(parser.TryLoadWhole(bytes, 0, bytes.Length));
        return parser.Frame;
    }

    public static byte[] Sign(this MavlinkSigner signer, byte[] frame)
    {
        byte[] signed = new byte[FrameLayout.MaxLength];
        return signed[..signer.Sign(Load(frame), signed, 0)];
    }

    /// <summary>All the frames of a stream that arrives in pieces of the given sizes.</summary>
    public static List<byte[]> Split(byte[] stream, Func<int> pieceSize, MavlinkParser? parser = null)
    {
        parser ??= new MavlinkParser();
        List<byte[]> frames = [];
        for (int at = 0, size; at < stream.Length; at += size)
        {
            size = Math.Min(pieceSize(), stream.Length - at);
            parser.Feed(stream, at, size);
            if (at + size == stream.Length)
            {
                parser.Flush();
            }

            while (parser.Next())
            {
                frames.Add(parser.Frame.Bytes[..parser.Frame.Length]);
            }
        }

        return frames;
    }
}
