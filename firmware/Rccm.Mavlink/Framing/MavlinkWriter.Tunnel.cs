using System;

namespace Rccm.Mavlink;

internal sealed partial class MavlinkWriter
{
    /// <summary>Where the content of a TUNNEL begins in its payload, and the most that there can be.</summary>
    public const int TunnelStart = 5, TunnelCapacity = 128;

    /// <summary>The generated struct has no content, since it would take a member for each byte.</summary>
    public bool Write(in Tunnel message, byte[] content)
    {
        byte[] bytes = BeginPayload(TunnelStart + TunnelCapacity);
        LittleEndian.WriteUInt16(bytes, 0, message.PayloadType);
        bytes[2] = message.TargetSystem;
        bytes[3] = message.TargetComponent;
        bytes[4] = message.PayloadLength;
        Array.Copy(content, 0, bytes, TunnelStart, message.PayloadLength);
        return MessageCatalog.TryFind(Tunnel.MessageId, out int length, out byte crcExtra)
            && EndPayload(Tunnel.MessageId, length, length, crcExtra);
    }
}
