using Rccm.Formats.Telemetry;
using Rccm.Mavlink;

namespace Rccm.Trials;

/// <summary>Writes a lockstep flight's traffic, both ways, as the .tlog that a real companion would have kept.</summary>
internal sealed class TrafficLog(Stream stream)
{
    /// <summary>A simulated flight has no date. All begin in 2025, so that the same flight gives the same file.</summary>
    private const long StartUnixMicros = 1_735_689_600_000_000;

    private readonly MavlinkParser heard = new(), sent = new();

    public void Heard(ArraySegment<byte> bytes, long micros) => Append(heard, bytes, micros);

    public void Sent(ArraySegment<byte> bytes, long micros) => Append(sent, bytes, micros);

    private void Append(MavlinkParser parser, ArraySegment<byte> bytes, long micros)
    {
        parser.Feed(bytes.Array!, bytes.Offset, bytes.Count);
        while (parser.Next())
        {
            TelemetryLog.Append(stream, StartUnixMicros + micros, parser.Frame);
        }
    }
}
