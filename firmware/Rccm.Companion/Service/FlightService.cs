using Rccm.Companion.Links;
using Rccm.Companion.Logging;
using Rccm.Companion.Timing;
using Rccm.Flight;
using Rccm.Mavlink;

namespace Rccm.Companion.Service;

/// <summary>Runs a <see cref="FlightLoop"/> on a link in real time: wake, receive, tick, send, then tell the observers.</summary>
internal sealed class FlightService(FlightLoop loop, FlightSettings settings, ILink link)
{
    /// <summary>Several times what a busy router delivers in a period. A flood is left in the socket, and cannot stall a tick.</summary>
    private const int MostReadsPerTick = 64;

    /// <summary>After an error, long enough for a dozen requests for the hold mode.</summary>
    private const double RescueSeconds = 3;

    private const FlightPhase MayBeOurs = FlightPhase.Arm | Supervisor.InControl | FlightPhase.Land | FlightPhase.HandOver;

    private readonly AutopilotWatch _watch = new(settings);
    private readonly byte[] _received = new byte[Link.BufferSize];
    private FlightStatus _status;

    public FlightPanel Panel { get; } = new();

    public ITickObserver[] Observers { get; init; } = [];

    public FlightRecorder? Recorder { get; init; }

    /// <summary>
    /// Flies on the calling thread until the loop is done. A stop, or an exception from the loop or an observer, first hands
    /// the vehicle to its autopilot.
    /// </summary>
    public FlightResult Run(CancellationToken stop)
    {
        Precompiler.CompileFlightCode();
        var meter = new LoopMeter();
        using var metronome = new Metronome(TimeSpan.FromSeconds(settings.Period));
        Exception? error = null;
        bool wasOurs = false;
        try
        {
            do
            {
                long start = metronome.Wait();
                Tick(start, stop.IsCancellationRequested);
                meter.Add(metronome.LatenessNanos, Metronome.NowNanos - start);
                wasOurs |= (_status.Phase & MayBeOurs) != 0;
                Report(start, metronome.LatenessNanos);
            }
            while (_status.Phase != FlightPhase.Done);
        }
        catch (Exception thrown)
        {
            error = thrown;
            if ((_status.Phase & MayBeOurs) != 0)
            {
                Rescue(metronome);
            }
        }

        return new FlightResult(_status, meter.Finish(metronome.Slips), error, wasOurs && _watch.Engaged);
    }

    private static double Seconds(long nanos) => nanos / 1e9;

    private void Tick(long nanos, bool stopping)
    {
        for (int reads = 0, count; reads < MostReadsPerTick && (count = Receive(nanos)) > 0; reads++)
        {
            loop.Receive(_received, 0, count, nanos / 1000);
        }

        Panel.PassRequestsTo(loop);
        if (stopping)
        {
            loop.RequestHandOver();
        }

        loop.Tick(nanos / 1000);
        Send(loop.Outbox, loop.OutboxLength, nanos);
        _status = loop.Status;
    }

    private void Report(long nanos, long latenessNanos)
    {
        Panel.Publish(_status, _watch.ArmStateAt(Seconds(nanos)));
        Recorder?.RecordTick(_status, latenessNanos, Metronome.NowNanos - nanos);
        foreach (ITickObserver observer in Observers)
        {
            observer.OnTick(_status);
        }
    }

    private void Rescue(Metronome metronome)
    {
        _status.Certified = _status.Commanding = false;
        _status.Outcome = FlightOutcome.Aborted;
        _status.Phase = FlightPhase.HandOver;
        long nanos = Metronome.NowNanos;
        Panel.Publish(_status, _watch.ArmStateAt(Seconds(nanos)));
        for (double end = Seconds(nanos) + RescueSeconds; Seconds(nanos) < end; nanos = metronome.Wait())
        {
            for (int reads = 0; reads < MostReadsPerTick && Receive(nanos) > 0; reads++)
            {
                // Only the watch reads now.
            }

            MavlinkWriter request = _watch.AskForHold(Seconds(nanos));
            Send(request.Buffer, request.Length, nanos);
            if (!_watch.Engaged)
            {
                break;
            }
        }

        _status.Phase = FlightPhase.Done;
        Panel.Publish(_status, _watch.ArmStateAt(Seconds(nanos)));
        Recorder?.RecordTick(_status, 0, 0);
    }

    private int Receive(long nanos)
    {
        int count = link.Receive(_received);
        _watch.Receive(_received, count, Seconds(nanos));
        Recorder?.RecordTraffic(_received.AsSpan(0, count), nanos, sent: false);
        return count;
    }

    private void Send(byte[] bytes, int count, long nanos)
    {
        link.Send(bytes, 0, count);
        Recorder?.RecordTraffic(bytes.AsSpan(0, count), nanos, sent: true);
    }
}
