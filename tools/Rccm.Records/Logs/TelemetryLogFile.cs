using System.Buffers.Binary;
using Rccm.Formats;
using Rccm.Formats.Telemetry;
using Rccm.Formats.Text;
using Rccm.Mavlink;

namespace Rccm.Records.Logs;

/// <summary>What a .tlog held.</summary>
/// <param name="Frames">Frames that passed their check.</param>
/// <param name="ChecksumErrors">Frames of known messages that did not.</param>
/// <param name="SkippedBytes">Bytes of damaged records, such as one that a power cut left unfinished.</param>
/// <param name="ForeignFrames">Sound frames of messages that are not known, but have the number of one that is.</param>
internal sealed record TelemetrySummary(int Frames, int ChecksumErrors, long SkippedBytes, int ForeignFrames = 0);

/// <summary>Reads a <see cref="TelemetryLog"/>, whoever wrote it.</summary>
internal static class TelemetryLogFile
{
    /// <summary>An hour at the rates that rccm asks for is under 250 MB.</summary>
    public const long SizeLimit = 1L << 30;

    private const int StampLength = TelemetryLog.StampLength;

    /// <summary>
    /// Calls <paramref name="visit"/> with each frame and its time. Damage costs only the records that it touches.
    /// </summary>
    public static TelemetrySummary Read(string path, Action<long, MavlinkFrame> visit) =>
        Parse(TextFile.ReadBytes(path, SizeLimit), path, visit);

    public static TelemetrySummary Parse(byte[] log, string source, Action<long, MavlinkFrame> visit)
    {
        var parser = new MavlinkParser(passUnknown: true);
        (int frames, int errors, long skipped, int foreign) = (0, 0, 0, 0);
        bool inStep = true;
        for (int at = 0; at < log.Length;)
        {
            int length = ClaimedFrameLength(log, at + StampLength);
            bool known = length > 0 && MessageCatalog.TryFind(FrameLayout.MessageId(log, at + StampLength), out _, out _);

            // The weak check of an unknown message is not enough to find one's place again after damage.
            if (length > 0 && (known || inStep) && parser.TryLoadWhole(log, at + StampLength, length))
            {
                visit(BinaryPrimitives.ReadInt64BigEndian(log.AsSpan(at)), parser.Frame);
                (at, frames, inStep) = (at + StampLength + length, frames + 1, true);
            }
            else if (known && inStep && IsSoundInSomeDialect(log, at + StampLength, length))
            {
                (at, foreign) = (at + StampLength + length, foreign + 1);
            }
            else
            {
                errors += known && inStep ? 1 : 0;
                (at, skipped, inStep) = (at + 1, skipped + 1, false);
            }
        }

        return frames > 0
            ? new TelemetrySummary(frames, errors, skipped, foreign)
            : throw (Path.GetExtension(source) is ".tlog" ? null : ForeignFile.Refusal(log, source)) ?? new InputException(
                source,
                "there is no MAVLink frame in it. A telemetry log (.tlog), a ULog (.ulg) or a DataFlash log (.bin) is needed.");
    }

    /// <summary>
    /// Numbers have been given to new messages, and messages have been redefined. Such a frame passes the weak check of an
    /// unknown message, and the next record begins where it ends.
    /// </summary>
    private static bool IsSoundInSomeDialect(byte[] log, int start, int length) =>
        Checksum.FitsSomeMessage(log, start, FrameLayout.PayloadEnd(log, start))
        && (start + length == log.Length || ClaimedFrameLength(log, start + length + StampLength) > 0);

    /// <summary>0 unless a frame begins here and ends within the log.</summary>
    private static int ClaimedFrameLength(byte[] log, int start)
    {
        bool begins = start + FrameLayout.FlagsOffset < log.Length && FrameLayout.HeaderLength(log[start]) > 0;
        return begins && FrameLayout.Length(log, start) <= log.Length - start ? FrameLayout.Length(log, start) : 0;
    }
}
