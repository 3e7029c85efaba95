using Rccm.Mavlink;

namespace Rccm.Guiding.Wire;

/// <summary>
/// One end of a MAVLink link. With a key it signs all that it sends, and hears only new frames that are signed with it.
/// </summary>
internal sealed class Port(byte system, byte component, Action<byte[]> send, byte[]? key = null, byte linkId = 0)
{
    /// <summary>MAV_COMP_ID_AUTOPILOT1.</summary>
    public const byte Autopilot = 1;

    private readonly MavlinkParser incoming = new();
    private readonly SignedStream? signed = key is null ? null : new(new MavlinkSigner(key, linkId), FrameLayout.MaxLength);

    public MavlinkWriter Writer { get; } = new(system, component, FrameLayout.MaxLength);

    /// <summary>Sends the one frame that is written, as a packet of its own.</summary>
    public void Send(Action<MavlinkWriter> write)
    {
        Writer.Clear();
        write(Writer);
        SetClock();
        send(signed is null ? Writer.Buffer[..Writer.Length] : signed.Buffer[..signed.Sign(Writer.Buffer, Writer.Length)]);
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
            if (signed is null || signed.Signer.Verify(incoming.Frame) == SignatureVerdict.Genuine)
            {
                hear(incoming.Frame);
            }
        }
    }

    private void SetClock() => signed?.Signer.AdvanceClock((long)(DateTime.UtcNow - DateTime.UnixEpoch).TotalMicroseconds);
}
