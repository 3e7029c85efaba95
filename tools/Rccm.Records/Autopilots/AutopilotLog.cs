using Rccm.Formats;
using Rccm.Formats.Text;

namespace Rccm.Records.Autopilots;

/// <summary>The log that an autopilot keeps for itself: PX4's ULog, or ArduPilot's DataFlash. It may be of any length.</summary>
internal static class AutopilotLog
{
    private const int HeadLength = 512;

    /// <summary>Whether a file is one, or is meant to be. A pipe can be read only once, so it goes by its name.</summary>
    public static bool Is(string path)
    {
        if (Path.GetExtension(path).ToLowerInvariant() is ".ulg" or ".ulge" or ".bin" && !Directory.Exists(path))
        {
            return true;
        }

        if (!File.Exists(path) || new FileInfo(path).Length == 0)
        {
            return false;
        }

        using FileStream file = TextFile.Open(path);
        ReadOnlySpan<byte> head = new ByteWindow(file).Peek(HeadLength);
        return head.StartsWith("ULog"u8) || head.StartsWith(DataFlashFile.Signature) || IsDataFlashAsText(head);
    }

    public static LogFacts Read(string path, IFlightListener listener)
    {
        using FileStream file = TextFile.Open(path);
        return Read(file, path, listener);
    }

    public static LogFacts Read(Stream log, string source, IFlightListener listener)
    {
        var bytes = new ByteWindow(log);
        ReadOnlySpan<byte> head = bytes.Peek(HeadLength);
        if (head.StartsWith(ULogFile.Signature))
        {
            var topics = new Px4Topics(new SampleScreen(listener));
            topics.Facts.DamagedBytes = new ULogFile(bytes, source, topics).Read();
            return topics.Facts;
        }

        // A log that was fetched from a flash chip may begin within a message.
        if (head.IndexOf(DataFlashFile.Signature) >= 0)
        {
            var messages = new ArduPilotMessages(new SampleScreen(listener));
            messages.Facts.DamagedBytes = new DataFlashFile(bytes).Read(messages.Take);
            return messages.Facts;
        }

        throw Refusal(head, source);
    }

    private static bool IsDataFlashAsText(ReadOnlySpan<byte> head) => head.StartsWith("FMT, "u8);

    private static InputException Refusal(ReadOnlySpan<byte> head, string source) =>
        head.IsEmpty ? new(source, "the file is empty.")
        : head.StartsWith("ULogEnc"u8) ? new(source, "this ULog is encrypted. Decrypt it with PX4's tools and your key.")
        : IsDataFlashAsText(head)
            ? new(source, "this is a DataFlash log that was turned into text. Give the .bin that it came from.")
        : new(source, "this does not begin as PX4's ULog or ArduPilot's DataFlash log does.");
}
