using System;

namespace Rccm.Mavlink;

/// <summary>
/// Appends frames to a buffer of fixed size. There is a generated <c>Write</c> for each message, which returns false
/// and leaves the buffer as it was if the frame does not fit, or if MAVLink 1 cannot carry that message.
/// </summary>
internal sealed partial class MavlinkWriter
{
    private readonly byte[] payload = new byte[FrameLayout.MaxPayloadLength];
    private byte sequence;

    public MavlinkWriter(byte systemId, byte componentId, int capacity)
    {
        SystemId = systemId;
        ComponentId = componentId;
        Buffer = new byte[capacity];
    }

    public byte SystemId { get; set; }

    public byte ComponentId { get; set; }

    /// <summary>1 or 2.</summary>
    public int Version { get; set; } = 2;

    /// <summary>The frames written since <see cref="Clear"/>, in the first <see cref="Length"/> bytes.</summary>
    public byte[] Buffer { get; }

    public int Length { get; private set; }

    public void Clear() => Length = 0;

    private byte[] BeginPayload(int fullLength)
    {
        Array.Clear(payload, 0, fullLength);
        return payload;
    }

    private bool EndPayload(int messageId, int baseLength, int fullLength, byte crcExtra)
    {
        int payloadLength = Version == 1 ? baseLength : LengthWithoutTrailingZeros(fullLength);
        int payloadStart = Length + (Version == 1 ? FrameLayout.HeaderLengthV1 : FrameLayout.HeaderLengthV2);
        int payloadEnd = payloadStart + payloadLength;
        if (payloadEnd + FrameLayout.ChecksumLength > Buffer.Length || (Version == 1 && messageId > byte.MaxValue))
        {
            return false;
        }

        WriteHeader(messageId, payloadLength);
        Array.Copy(payload, 0, Buffer, payloadStart, payloadLength);
        LittleEndian.WriteUInt16(Buffer, payloadEnd, Checksum.Of(Buffer, Length, payloadEnd, crcExtra));
        Length = payloadEnd + FrameLayout.ChecksumLength;
        return true;
    }

    /// <summary>The first byte is always sent, even if it is zero.</summary>
    private int LengthWithoutTrailingZeros(int length)
    {
        while (length > 1 && payload[length - 1] == 0)
        {
            length--;
        }

        return length;
    }

    private void WriteHeader(int messageId, int payloadLength)
    {
        byte[] buffer = Buffer;
        int at = Length;
        buffer[at++] = Version == 1 ? FrameLayout.StartV1 : FrameLayout.StartV2;
        buffer[at++] = (byte)payloadLength;
        if (Version != 1)
        {
            buffer[at++] = 0;
            buffer[at++] = 0;
        }

        buffer[at++] = sequence++;
        buffer[at++] = SystemId;
        buffer[at++] = ComponentId;
        buffer[at++] = (byte)messageId;
        if (Version != 1)
        {
            LittleEndian.WriteUInt16(buffer, at, (ushort)(messageId >> 8));
        }
    }
}
