using System;

namespace Rccm.Mavlink;

/// <summary>
/// Finds MAVLink 1 and 2 frames in a stream of bytes, however that is cut up. When what looked like a frame fails a check,
/// the search goes on from its second byte, so a good frame behind garbage or behind a cut-off frame is never lost.
/// </summary>
/// <example><c>parser.Feed(bytes, 0, count); while (parser.Next()) { Handle(parser.Frame); }</c></example>
internal sealed class MavlinkParser
{
    private readonly byte[] _window = new byte[2 * FrameLayout.MaxLength];
    private readonly bool _passUnknown;
    private int _start;
    private int _end;
    private byte[] _input;
    private int _inputOffset;
    private int _inputCount;
    private bool _flushing;

    /// <param name="passUnknown">
    /// Also delivers messages of other dialects, which can be checked to only 8 bits. For recording them, not for flying.
    /// </param>
    public MavlinkParser(bool passUnknown = false)
    {
        _passUnknown = passUnknown;
        _input = _window;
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
        _input = bytes;
        _inputOffset = offset;
        _inputCount = count;
        _flushing = false;
    }

    /// <summary>Says that the stream ends here: <see cref="Next"/> gives up waiting for the rest of a frame.</summary>
    public void Flush() => _flushing = true;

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

            if (candidate == Candidate.Incomplete && _inputCount > 0)
            {
                Refill();
            }
            else if (candidate == Candidate.NotAFrame || (_flushing && _start < _end))
            {
                _start++;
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
        _start = _end = 0;
        Feed(bytes, offset, count);
        Refill();
        return Examine() == Candidate.Frame && Take() == count;
    }

    private Candidate Examine()
    {
        if (_start == _end)
        {
            return Candidate.Incomplete;
        }

        int headerLength = FrameLayout.HeaderLength(_window[_start]);
        if (headerLength == 0)
        {
            return Candidate.NotAFrame;
        }

        if (_end - _start < headerLength)
        {
            return Candidate.Incomplete;
        }

        bool known = MessageCatalog.TryFind(FrameLayout.MessageId(_window, _start), out int baseLength, out byte crcExtra);

        // MAVLink 2 may cut a payload short or extend it. MAVLink 1 may leave nothing out.
        bool plausible = headerLength == FrameLayout.HeaderLengthV2
            ? (_window[_start + FrameLayout.FlagsOffset] & ~FrameLayout.SignedFlag) == 0
            : !known || _window[_start + 1] >= baseLength;
        if (!plausible || !(known || _passUnknown))
        {
            return Candidate.NotAFrame;
        }

        if (_end - _start < FrameLayout.Length(_window, _start))
        {
            return Candidate.Incomplete;
        }

        return ChecksumHolds(known, crcExtra) ? Candidate.Frame : Candidate.NotAFrame;
    }

    private bool ChecksumHolds(bool known, byte crcExtra)
    {
        int payloadEnd = FrameLayout.PayloadEnd(_window, _start);
        if (!known)
        {
            return Checksum.FitsSomeMessage(_window, _start, payloadEnd);
        }

        if (Checksum.Of(_window, _start, payloadEnd, crcExtra) == LittleEndian.ReadUInt16(_window, payloadEnd))
        {
            return true;
        }

        ChecksumErrors++;
        return false;
    }

    private int Take()
    {
        Frame.Load(_window, _start, FrameLayout.Length(_window, _start));
        _start += Frame.Length;
        return Frame.Length;
    }

    private void Refill()
    {
        int kept = _end - _start;
        if (kept > 0 && _start > 0)
        {
            Array.Copy(_window, _start, _window, 0, kept);
        }

        int taken = _inputCount < _window.Length - kept ? _inputCount : _window.Length - kept;
        Array.Copy(_input, _inputOffset, _window, kept, taken);
        _inputOffset += taken;
        _inputCount -= taken;
        _start = 0;
        _end = kept + taken;
    }
}
