using Rccm.Mavlink;

namespace Rccm.Guiding.Wire;

/// <summary>
/// One end of a MAVLink link. With a key it signs all that it sends, and hears only new frames that are signed with it.
/// </summary>
internal sealed class Port(byte system, byte component, Action<byte[]> send, byte[]? key = null, byte linkId = 0)
{
    /// <summary>MAV_COMP_ID_AUTOPILOT1.</summary>
    public const byte Autopilot = 1;

    private readonly MavlinkParser incoming = new(), outgoing = new();
    private readonly MavlinkSigner? signer = key is null ? null : new(key, linkId);
    private readonly byte[] signed = new byte[FrameLayout.MaxLength];

    public MavlinkWriter Writer { get; } = new(system, component, FrameLayout.MaxLength);

    /// <summary>Sends the one frame that is written, as a packet of its own.</summary>
    public void Send(Action<MavlinkWriter> write)
    {
        Writer.Clear();
        write(Writer);
        SetClock();
        send(signer is not null && outgoing.TryLoadWhole(Writer.Buffer, 0, Writer.Length)
            ? signed[..signer.Sign(outgoing.Frame, signed, 0)]
            : Writer.Buffer[..Writer.Length]);
    }

    public void SendHeartbeat() => Send(writer => writer.Write(new Heartbeat
    {
        Type = MavType.OnboardController,
        Autopilot = MavAutopilot.Invalid,
        SystemStatus = MavState.Active,
    }));

    /// <summary>Asks a vehicle's autopilot for one message.</summary>
    public void Request(byte vehicle, int messageId) => Send(writer => writer.Write(new CommandLong
    {
        TargetSystem = vehicle,
        TargetComponent = Autopilot,
        Command = MavCmd.RequestMessage,
        Param1 = messageId,
    }));

    public void Receive(ArraySegment<byte> bytes, Action<MavlinkFrame> hear)
    {
        SetClock();
        for (incoming.Feed(bytes.Array!, bytes.Offset, bytes.Count); incoming.Next();)
        {
            if (signer is null || signer.Verify(incoming.Frame) == SignatureVerdict.Genuine)
            {
                hear(incoming.Frame);
            }
        }
    }

    private void SetClock() => signer?.AdvanceClock((long)(DateTime.UtcNow - DateTime.UnixEpoch).TotalMicroseconds);
}
