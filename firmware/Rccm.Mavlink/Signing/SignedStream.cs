using System;

namespace Rccm.Mavlink;

/// <summary>A signed link as bytes: it signs what goes out, and keeps what is genuine of what comes in.</summary>
internal sealed class SignedStream
{
    private readonly MavlinkParser incoming = new(), outgoing = new();

    /// <param name="signer">Holds the key and the time.</param>
    /// <param name="capacity">The most bytes that one call is given.</param>
    public SignedStream(MavlinkSigner signer, int capacity)
    {
        Signer = signer;

        // A frame may have begun in an earlier call, and signing at most doubles one.
        Buffer = new byte[(2 * capacity) + FrameLayout.MaxLength];
    }

    public MavlinkSigner Signer { get; }

    /// <summary>The result of the last call, of either kind.</summary>
    public byte[] Buffer { get; }

    /// <summary>Puts the genuine frames among these bytes into <see cref="Buffer"/>, and returns their length.</summary>
    public int Verify(byte[] bytes, int count)
    {
        int length = 0;
        incoming.Feed(bytes, 0, count);
        while (incoming.Next())
        {
            MavlinkFrame frame = incoming.Frame;
            if (Signer.Verify(frame) == SignatureVerdict.Genuine)
            {
                Array.Copy(frame.Bytes, 0, Buffer, length, frame.Length);
                length += frame.Length;
            }
        }

        return length;
    }

    /// <summary>Puts signed copies of these frames into <see cref="Buffer"/>, and returns their length.</summary>
    public int Sign(byte[] frames, int count)
    {
        int length = 0;
        outgoing.Feed(frames, 0, count);
        while (outgoing.Next())
        {
            length += Signer.Sign(outgoing.Frame, Buffer, length);
        }

        return length;
    }
}
