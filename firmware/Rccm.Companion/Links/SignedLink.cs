using Rccm.Companion.Timing;
using Rccm.Mavlink;

namespace Rccm.Companion.Links;

/// <summary>Signs all that goes out on a link, and lets in only frames that are signed with the same key and are new.</summary>
internal sealed class SignedLink(ILink inner, byte[] key, byte linkId = 0) : ILink
{
    /// <summary>
    /// Beside a working peer, another's unsigned traffic is no problem. After two missed heartbeats it is the cause.
    /// </summary>
    private const long QuietMs = 2000;

    /// <summary>Bounds the time that a flood of refused frames can take from the caller.</summary>
    private const int MostReadsPerCall = 8;

    private readonly MavlinkSigner signer = new(key, linkId);
    private readonly MavlinkParser incoming = new();
    private readonly MavlinkParser outgoing = new();
    private readonly byte[] received = new byte[Link.BufferSize];
    private readonly byte[] signed = new byte[Link.BufferSize];
    private long lastGenuineAt = Environment.TickCount64;
    private bool holdsFrames;
    private volatile string? problem;

    public int LocalPort => inner.LocalPort;

    public string? Problem => inner.Problem ?? problem;

    public int Receive(byte[] buffer)
    {
        signer.AdvanceClock(WallClock.UnixMicros);
        int length = TakeGenuine(buffer);
        for (int reads = 0, count; length == 0 && reads < MostReadsPerCall && (count = inner.Receive(received)) > 0; reads++)
        {
            incoming.Feed(received, 0, count);
            length = TakeGenuine(buffer);
        }

        return length;
    }

    public void Send(byte[] bytes, int offset, int count)
    {
        signer.AdvanceClock(WallClock.UnixMicros);
        outgoing.Feed(bytes, offset, count);
        int length = 0;
        while (outgoing.Next())
        {
            if (length + FrameLayout.MaxLength > signed.Length)
            {
                inner.Send(signed, 0, length);
                length = 0;
            }

            length += signer.Sign(outgoing.Frame, signed, length);
        }

        inner.Send(signed, 0, length);
    }

    public bool Wait(TimeSpan timeout) => holdsFrames || inner.Wait(timeout);

    public void Dispose() => inner.Dispose();

    private static string Explain(SignatureVerdict verdict) => verdict switch
    {
        SignatureVerdict.NoSignature => "frames arrive unsigned; turn signing on at the other end",
        SignatureVerdict.Wrong => "frames arrive signed with another key",
        SignatureVerdict.TooManySenders => "too many senders use this key",
        _ => "frames arrive with old timestamps: a replay, or the other end's clock is over a minute behind",
    };

    private int TakeGenuine(byte[] buffer)
    {
        int length = 0;
        while (!(holdsFrames = length + FrameLayout.MaxLength > buffer.Length) && incoming.Next())
        {
            MavlinkFrame frame = incoming.Frame;
            SignatureVerdict verdict = signer.Verify(frame);
            if (verdict == SignatureVerdict.Genuine)
            {
                frame.Bytes.AsSpan(0, frame.Length).CopyTo(buffer.AsSpan(length));
                length += frame.Length;
                lastGenuineAt = Environment.TickCount64;
                problem = null;
            }
            else if (Environment.TickCount64 - lastGenuineAt > QuietMs)
            {
                problem ??= Explain(verdict);
            }
        }

        return length;
    }
}
