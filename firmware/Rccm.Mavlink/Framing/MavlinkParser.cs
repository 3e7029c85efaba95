using System;

namespace Rccm.Mavlink;

/// <summary>
/// Finds MAVLink 1 and 2 frames in a stream of bytes, however that is cut up. When what looked like a frame fails a check,
/// the search goes on from its second byte, so a good frame behind garbage or behind a cut-off frame is never lost.
/// </summary>
/// <example><c>parser.Feed(bytes, 0, count); while (parser.Next()) { Handle(parser.Frame); }</c></example>
internal sealed class MavlinkParser
{
    private readonly byte[] window = new byte[2 * FrameLayout.MaxLength];
    private readonly bool passUnknown;
    private int start;
    private int end;
    private byte[] input;
    private int inputOffset;
    private int inputCount;
    private bool flushing;

    /// <param name="passUnknown">
    /// Also delivers messages of other dialects, which can be checked to only 8 bits. For recording them, not for flying.
    /// </param>
    public MavlinkParser(bool passUnknown = false)
    {
        this.passUnknown = passUnknown;
        input = window;
    }

    private enum Candidate
    {
        Frame,
        NotAFrame,
        Incomplete,
    }

    /// <summary>The frame that <see cref="Next"/> found.</summary>
    public MavlinkFrame Frame { get; } = new MavlinkFrame();

    /// <summary>Headers of known messages whose checksum was wrong.</summary>
    public int ChecksumErrors { get; private set; }

    /// <summary>Bytes that belonged to no frame that was delivered.</summary>
    public long SkippedBytes { get; private set; }

    /// <summary>Hands over more bytes, which must stay as they are until <see cref="Next"/> has returned false.</summary>
    public void Feed(byte[] bytes, int offset, int count)
    {
        input = bytes;
        inputOffset = offset;
        inputCount = count;
        flushing = false;
    }

    /// <summary>Says that the stream ends here: <see cref="Next"/> gives up waiting for the rest of a frame.</summary>
    public void Flush() => flushing = true;

    /// <summary>Moves to the next frame, or returns false if more bytes are needed.</summary>
    public bool Next()
    {
        while (true)
        {
            Candidate candidate = Examine();
            if (candidate == Candidate.Frame)
            {
                Take();
                return true;
            }

            if (candidate == Candidate.Incomplete && inputCount > 0)
            {
                Refill();
            }
            else if (candidate == Candidate.NotAFrame || (flushing && start < end))
            {
                start++;
                SkippedBytes++;
            }
            else
            {
                return false;
            }
        }
    }

    /// <summary>Loads bytes that should be exactly one frame into <see cref="Frame"/>, and forgets all that was fed.</summary>
    public bool TryLoadWhole(byte[] bytes, int offset, int count)
    {
        start = end = 0;
        Feed(bytes, offset, count);
        Refill();
        return Examine() == Candidate.Frame && Take() == count;
    }

    private Candidate Examine()
    {
        if (start == end)
        {
            return Candidate.Incomplete;
        }

        int headerLength = FrameLayout.HeaderLength(window[start]);
        if (headerLength == 0)
        {
            return Candidate.NotAFrame;
        }

        if (end - start < headerLength)
        {
            return Candidate.Incomplete;
        }

        bool known = MessageCatalog.TryFind(FrameLayout.MessageId(window, start), out int baseLength, out byte crcExtra);

        // MAVLink 2 may cut a payload short or extend it. MAVLink 1 may leave nothing out.
        bool plausible = headerLength == FrameLayout.HeaderLengthV2
            ? (window[start + FrameLayout.FlagsOffset] & ~FrameLayout.SignedFlag) == 0
            : !known || window[start + 1] >= baseLength;
        if (!plausible || !(known || passUnknown))
        {
            return Candidate.NotAFrame;
        }

        if (end - start < FrameLayout.Length(window, start))
        {
            return Candidate.Incomplete;
        }

        return ChecksumHolds(known, crcExtra) ? Candidate.Frame : Candidate.NotAFrame;
    }

    private bool ChecksumHolds(bool known, byte crcExtra)
    {
        int payloadEnd = FrameLayout.PayloadEnd(window, start);
        if (!known)
        {
            return Checksum.FitsSomeMessage(window, start, payloadEnd);
        }

        if (Checksum.Of(window, start, payloadEnd, crcExtra) == LittleEndian.ReadUInt16(window, payloadEnd))
        {
            return true;
        }

        ChecksumErrors++;
        return false;
    }

    private int Take()
    {
        Frame.Load(window, start, FrameLayout.Length(window, start));
        start += Frame.Length;
        return Frame.Length;
    }

    private void Refill()
    {
        int kept = end - start;
        if (kept > 0 && start > 0)
        {
            Array.Copy(window, start, window, 0, kept);
        }

        int taken = inputCount < window.Length - kept ? inputCount : window.Length - kept;
        Array.Copy(input, inputOffset, window, kept, taken);
        inputOffset += taken;
        inputCount -= taken;
        start = 0;
        end = kept + taken;
    }
}
