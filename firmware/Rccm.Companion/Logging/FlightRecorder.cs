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

    /// <summary>
    /// A disarmed vehicle is logged for this many seconds after each change of phase. All day, it was 180 MB an hour.
    /// </summary>
    private const double IdleSeconds = 30;

    private readonly Ring<byte> traffic = new(QueuedBytes);
    private readonly Ring<TickRecord> ticks = new(QueuedTicks);
    private readonly MavlinkParser received = new(passUnknown: true);
    private readonly MavlinkParser sent = new(passUnknown: true);
    private readonly byte[] chunk = new byte[Link.BufferSize];
    private readonly LogFile telemetry;
    private readonly LogFile controller;
    private readonly ControllerLogHeading? heading;
    private readonly Thread writer;
    private ControllerLogWriter? controllerWriter;
    private volatile bool closing;
    private FlightPhase lastPhase;
    private double eventAt;
    private bool resting;

    /// <summary>Times in the log follow the monotonic clock from here, so they never jump when the date is corrected.</summary>
    private readonly long unixMicrosAtZero = WallClock.UnixMicros - (Metronome.NowNanos / 1000);

    /// <summary>Takes over both streams.</summary>
    public FlightRecorder(Stream telemetry, Stream controller, ControllerLogHeading? heading = null)
    {
        this.heading = heading;
        this.telemetry = new LogFile(telemetry, WriteTraffic);
        this.controller = new LogFile(controller, WriteTicks);
        writer = new Thread(Write) { IsBackground = true, Name = "logs" };
        writer.Start();
    }

    /// <summary>Why a log is incomplete, or null. Any thread may read it.</summary>
    public string? Problem => telemetry.Failure ?? controller.Failure
        ?? (traffic.Dropped + ticks.Dropped > 0 ? "the disk is too slow, and the logs have gaps" : null);

    public bool SawArmed { get; private set; }

    public void RecordTraffic(ReadOnlySpan<byte> bytes, long nanos, bool sent)
    {
        if (bytes.Length > 0 && !resting)
        {
            var header = new ChunkHeader(nanos, bytes.Length, sent);
            traffic.TryWrite(MemoryMarshal.AsBytes(new ReadOnlySpan<ChunkHeader>(in header)), bytes);
        }
    }

    public void RecordTick(in FlightStatus status, long latenessNanos, long workNanos, bool armed)
    {
        SawArmed |= armed;
        bool waiting = !armed && status.Phase == lastPhase && status.Phase is FlightPhase.Wait or FlightPhase.Ready;
        (lastPhase, eventAt) = (status.Phase, waiting ? eventAt : status.Time);
        resting = status.Time - eventAt > IdleSeconds;
        if (!resting || status.Notice.Length > 0)
        {
            ticks.TryWrite(new TickRecord(status, latenessNanos, workNanos));
        }
    }

    public void Dispose()
    {
        if (!closing)
        {
            closing = true;
            writer.Join(ClosingPatience);
        }
    }

    private void Write()
    {
        bool last = false;
        for (int round = 1; !last; round++)
        {
            Thread.Sleep(WriteInterval);
            last = closing;
            telemetry.CatchUp();
            controller.CatchUp();
            if (last || round % WritesPerSync == 0)
            {
                telemetry.Sync();
                controller.Sync();
            }
        }

        telemetry.Close();
        controller.Close();
    }

    private void WriteTraffic(Stream stream)
    {
        ChunkHeader header = default;
        while (traffic.TryRead(MemoryMarshal.AsBytes(new Span<ChunkHeader>(ref header))))
        {
            traffic.TryRead(chunk.AsSpan(0, header.Length));
            MavlinkParser parser = header.Sent ? sent : received;
            parser.Feed(chunk, 0, header.Length);
            while (parser.Next())
            {
                TelemetryLog.Append(stream, unixMicrosAtZero + (header.Nanos / 1000), parser.Frame);
            }
        }
    }

    private void WriteTicks(Stream stream)
    {
        controllerWriter ??= new ControllerLogWriter(stream, heading);
        while (ticks.TryRead(out TickRecord tick))
        {
            controllerWriter.Write(tick.Status, tick.LatenessNanos / 1e9, tick.WorkNanos / 1e9);
        }
    }

    private readonly record struct ChunkHeader(long Nanos, int Length, bool Sent);

    private readonly record struct TickRecord(FlightStatus Status, long LatenessNanos, long WorkNanos);
}
