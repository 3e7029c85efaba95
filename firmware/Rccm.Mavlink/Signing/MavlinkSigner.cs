using System;

namespace Rccm.Mavlink;

/// <summary>
/// MAVLink 2 signing for one link. A signature is a link id, a 48-bit timestamp, and the first six bytes of
/// SHA-256(key, frame, link id, timestamp).
/// </summary>
internal sealed class MavlinkSigner
{
    public const int KeyLength = 32;

    /// <summary>Timestamps count 10 µs from the beginning of 2015.</summary>
    private const long EpochUnixMicros = 1_420_070_400_000_000;
    private const int MicrosPerCount = 10;

    /// <summary>The protocol's limit on how far behind our clock a sender's first frame may be: one minute.</summary>
    private const long FirstFrameTolerance = 60_000_000 / MicrosPerCount;

    private const int TimestampLength = 6;
    private const int DigestLength = 6;
    private const int MostSenders = 32;

    private readonly Sha256 hash = new Sha256();
    private readonly byte[] key = new byte[KeyLength];
    private readonly byte[] expected = new byte[DigestLength];
    private readonly int[] senders = new int[MostSenders];
    private readonly long[] newest = new long[MostSenders];
    private readonly byte linkId;
    private int senderCount;
    private long timestamp;

    public MavlinkSigner(byte[] key, byte linkId)
    {
        if (key.Length != KeyLength)
        {
            throw new ArgumentException("A signing key has 32 bytes.");
        }

        Array.Copy(key, this.key, KeyLength);
        this.linkId = linkId;
    }

    /// <summary>The latest time that it has been told, or has read in a genuine frame.</summary>
    public long UnixMicros => EpochUnixMicros + (timestamp * MicrosPerCount);

    /// <summary>Tells it the time. Its timestamp never goes back, and also moves up to that of any genuine frame.</summary>
    public void AdvanceClock(long unixMicros) => AdvanceTo((unixMicros - EpochUnixMicros) / MicrosPerCount);

    /// <summary>
    /// Writes a signed copy of a frame where there is room for <see cref="FrameLayout.MaxLength"/> bytes. Returns its length,
    /// or 0 for MAVLink 1, which cannot be signed.
    /// </summary>
    public int Sign(MavlinkFrame frame, byte[] target, int start)
    {
        if (frame.Version != 2 || !MessageCatalog.TryFind(frame.MessageId, out _, out byte crcExtra))
        {
            return 0;
        }

        Array.Copy(frame.Bytes, 0, target, start, frame.Length);
        target[start + FrameLayout.FlagsOffset] |= FrameLayout.SignedFlag;
        int at = FrameLayout.PayloadEnd(target, start);
        LittleEndian.WriteUInt16(target, at, Checksum.Of(target, start, at, crcExtra));
        at += FrameLayout.ChecksumLength;
        target[at++] = linkId;

        // The digest then covers the two bytes that this writes beyond the timestamp.
        LittleEndian.WriteUInt64(target, at, (ulong)++timestamp);
        at += TimestampLength;
        Digest(target, start, at - start, target, at);
        return at + DigestLength - start;
    }

    /// <summary>Only a genuine frame changes what is remembered.</summary>
    public SignatureVerdict Verify(MavlinkFrame frame)
    {
        if (!frame.IsSigned)
        {
            return SignatureVerdict.NoSignature;
        }

        if (!DigestMatches(frame))
        {
            return SignatureVerdict.Wrong;
        }

        int signatureAt = frame.Length - FrameLayout.SignatureLength;
        int sender = (frame.SystemId << 16) | (frame.ComponentId << 8) | frame.Bytes[signatureAt];
        long timestamp = (long)(LittleEndian.ReadUInt64(frame.Bytes, signatureAt + 1) & 0xFFFF_FFFF_FFFF);
        int slot = 0;
        while (slot < senderCount && senders[slot] != sender)
        {
            slot++;
        }

        if (slot == senderCount)
        {
            return Admit(sender, timestamp);
        }

        return timestamp > newest[slot] ? Accept(slot, sender, timestamp) : SignatureVerdict.Replayed;
    }

    private SignatureVerdict Admit(int sender, long timestamp)
    {
        long oldestAllowed = this.timestamp - FirstFrameTolerance;
        if (timestamp < oldestAllowed)
        {
            return SignatureVerdict.Stale;
        }

        if (senderCount < MostSenders)
        {
            return Accept(senderCount++, sender, timestamp);
        }

        // A sender may be forgotten once all that it has sent would be refused as stale.
        for (int slot = 0; slot < MostSenders; slot++)
        {
            if (newest[slot] < oldestAllowed)
            {
                return Accept(slot, sender, timestamp);
            }
        }

        return SignatureVerdict.TooManySenders;
    }

    private SignatureVerdict Accept(int slot, int sender, long timestamp)
    {
        senders[slot] = sender;
        newest[slot] = timestamp;
        AdvanceTo(timestamp);
        return SignatureVerdict.Genuine;
    }

    private void AdvanceTo(long timestamp) => this.timestamp = timestamp > this.timestamp ? timestamp : this.timestamp;

    /// <summary>Takes the same time wherever the first difference is.</summary>
    private bool DigestMatches(MavlinkFrame frame)
    {
        int digestAt = frame.Length - DigestLength;
        Digest(frame.Bytes, 0, digestAt, expected, 0);
        int difference = 0;
        for (int i = 0; i < DigestLength; i++)
        {
            difference |= expected[i] ^ frame.Bytes[digestAt + i];
        }

        return difference == 0;
    }

    private void Digest(byte[] bytes, int start, int count, byte[] digest, int digestAt)
    {
        hash.Begin();
        hash.Append(key, 0, KeyLength);
        hash.Append(bytes, start, count);
        hash.Finish(digest, digestAt, DigestLength);
    }
}
