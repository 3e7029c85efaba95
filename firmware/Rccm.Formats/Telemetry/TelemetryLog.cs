using System.Buffers.Binary;
using Rccm.Mavlink;

namespace Rccm.Formats.Telemetry;

/// <summary>The .tlog of ground stations: before each frame, its time as big-endian Unix microseconds.</summary>
internal static class TelemetryLog
{
    public const int StampLength = sizeof(long);

    public static void Append(Stream log, long unixMicros, MavlinkFrame frame)
    {
        Span<byte> stamp = stackalloc byte[StampLength];
        BinaryPrimitives.WriteInt64BigEndian(stamp, unixMicros);
        log.Write(stamp);
        log.Write(frame.Bytes, 0, frame.Length);
    }
}
