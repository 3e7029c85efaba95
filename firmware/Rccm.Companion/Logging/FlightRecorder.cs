using System.Runtime.InteropServices;
using Rccm.Companion.Links;
using Rccm.Companion.Timing;
using Rccm.Flight;
using Rccm.Formats.Logs;
using Rccm.Formats.Telemetry;
using Rccm.Mavlink;

namespace Rccm.Companion.Logging;

/// <summary>
/// Writes the telemetry log and the controller log. The control thread only copies into memory. A thread of its own does
/// the writing, and if that falls behind, records are dropped and counted.
/// </summary>
internal sealed class FlightRecorder : IDisposable
{
    /// <summary>Both queues ride out a disk that stalls for 8 s. SD cards commonly do for up to one.</summary>
    private const int QueuedTicks = 2048;
    private const int QueuedBytes = 1 << 19;

    /// <summary>A kill loses at most this much. A power cut loses what came after the last sync.</summary>
    private static readonly TimeSpan WriteInterval = TimeSpan.FromMilliseconds(100);
    private const int WritesPerSync = 10;

    /// <summary>A disk that hangs must not keep the process from ending.</summary>
    private static readonly TimeSpan ClosingPatience = TimeSpan.FromSeconds(3);

    private readonly Ring<byte> _traffic = new(QueuedBytes);
    private readonly Ring<TickRecord> _ticks = new(QueuedTicks);
    private readonly MavlinkParser _received = new(passUnknown: true);
    private readonly MavlinkParser _sent = new(passUnknown: true);
    private readonly byte[] _chunk = new byte[Link.BufferSize];
    private readonly LogFile _telemetry;
    private readonly LogFile _controller;
    private readonly ControllerLogHeading? _heading;
    private readonly Thread _writer;
    private ControllerLogWriter? _controllerWriter;
    private volatile bool _closing;

    /// <summary>Times in the log follow the monotonic clock from here, so they never jump when the date is corrected.</summary>
    private readonly long _unixMicrosAtZero = WallClock.UnixMicros - (Metronome.NowNanos / 1000);

    /// <summary>Takes over both streams.</summary>
    public FlightRecorder(Stream telemetry, Stream controller, ControllerLogHeading? heading = null)
    {
        _heading = heading;
        _telemetry = new LogFile(telemetry, WriteTraffic);
        _controller = new LogFile(controller, WriteTicks);
        _writer = new Thread(Write) { IsBackground = true, Name = "logs" };
        _writer.Start();
    }

    /// <summary>Why a log is incomplete, or null. Any thread may read it.</summary>
    public string? Problem => _telemetry.Failure ?? _controller.Failure
        ?? (_traffic.Dropped + _ticks.Dropped > 0 ? "the disk is too slow, and the logs have gaps" : null);

    public void RecordTraffic(ReadOnlySpan<byte> bytes, long nanos, bool sent)
    {
        if (bytes.Length > 0)
        {
            var header = new ChunkHeader(nanos, bytes.Length, sent);
            _traffic.TryWrite(MemoryMarshal.AsBytes(new ReadOnlySpan<ChunkHeader>(in header)), bytes);
        }
    }

    public void RecordTick(in FlightStatus status, long latenessNanos, long workNanos) =>
        _ticks.TryWrite(new TickRecord(status, latenessNanos, workNanos));

    public void Dispose()
    {
        if (!_closing)
        {
            _closing = true;
            _writer.Join(ClosingPatience);
        }
    }

    private void Write()
    {
        bool last = false;
        for (int round = 1; !last; round++)
        {
            Thread.Sleep(WriteInterval);
            last = _closing;
            _telemetry.CatchUp();
            _controller.CatchUp();
            if (last || round % WritesPerSync == 0)
            {
                _telemetry.Sync();
                _controller.Sync();
            }
        }

        _telemetry.Close();
        _controller.Close();
    }

    private void WriteTraffic(Stream stream)
    {
        ChunkHeader header = default;
        while (_traffic.TryRead(MemoryMarshal.AsBytes(new Span<ChunkHeader>(ref header))))
        {
            _traffic.TryRead(_chunk.AsSpan(0, header.Length));
            MavlinkParser parser = header.Sent ? _sent : _received;
            parser.Feed(_chunk, 0, header.Length);
            while (parser.Next())
            {
                TelemetryLog.Append(stream, _unixMicrosAtZero + (header.Nanos / 1000), parser.Frame);
            }
        }
    }

    private void WriteTicks(Stream stream)
    {
        _controllerWriter ??= new ControllerLogWriter(stream, _heading);
        while (_ticks.TryRead(out TickRecord tick))
        {
            _controllerWriter.Write(tick.Status, tick.LatenessNanos / 1e9, tick.WorkNanos / 1e9);
        }
    }

    private readonly record struct ChunkHeader(long Nanos, int Length, bool Sent);

    private readonly record struct TickRecord(FlightStatus Status, long LatenessNanos, long WorkNanos);
}
