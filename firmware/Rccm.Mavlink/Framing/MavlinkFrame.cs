using System;

namespace Rccm.Mavlink;

/// <summary>One received frame. The parser reuses it for the next, so copy what must be kept.</summary>
internal sealed class MavlinkFrame
{
    /// <summary>The frame as it came, in the first <see cref="Length"/> bytes.</summary>
    public byte[] Bytes { get; } = new byte[FrameLayout.MaxLength];

    /// <summary>The payload, followed by the zeros that the sender left off.</summary>
    public byte[] Payload { get; } = new byte[FrameLayout.MaxPayloadLength];

    public int Length { get; private set; }

    public int MessageId { get; private set; }

    public byte SystemId { get; private set; }

    public byte ComponentId { get; private set; }

    public int Version => Bytes[0] == FrameLayout.StartV2 ? 2 : 1;

    /// <summary>Whether it carries a signature, not whether that is right.</summary>
    public bool IsSigned => FrameLayout.IsSigned(Bytes, 0);

    public void Load(byte[] source, int start, int length)
    {
        Array.Copy(source, start, Bytes, 0, length);
        int payloadLength = source[start + 1];
        Array.Copy(source, start + FrameLayout.HeaderLength(source[start]), Payload, 0, payloadLength);
        if (payloadLength < Payload.Length)
        {
            Array.Clear(Payload, payloadLength, Payload.Length - payloadLength);
        }

        int sequenceAt = start + (Version == 2 ? 4 : 2);
        Length = length;
        MessageId = FrameLayout.MessageId(source, start);
        SystemId = source[sequenceAt + 1];
        ComponentId = source[sequenceAt + 2];
    }
}
