using Rccm.Companion.Links;
using Rccm.Companion.Logging;
using Rccm.Companion.Timing;
using Rccm.Flight;
using Rccm.Mavlink;

namespace Rccm.Companion.Service;

/// <summary>Runs a <see cref="FlightLoop"/> on a link in real time: wake, receive, tick, send, then tell the observers.</summary>
internal sealed class FlightService(FlightLoop loop, FlightSettings settings, ILink link)
{
    /// <summary>
    /// Several times what a busy router delivers in a period. A flood is left in the socket, and cannot stall a tick.
    /// </summary>
    private const int MostReadsPerTick = 64;

    /// <summary>After an error, long enough for a dozen requests for the hold mode.</summary>
    private const double RescueSeconds = 3;

    private const FlightPhase MayBeOurs = FlightPhase.Arm | Supervisor.InControl | FlightPhase.Land | FlightPhase.HandOver;

    private readonly AutopilotWatch watch = new(settings);
    private readonly byte[] received = new byte[Link.BufferSize];
    private FlightStatus status;

    public FlightPanel Panel { get; } = new();

    public ITickObserver[] Observers { get; init; } = [];

    public FlightRecorder? Recorder { get; init; }

    /// <summary>
    /// Flies on the calling thread until the loop is done. An exception from the loop or an observer first hands the vehicle to
    /// its autopilot.
    /// </summary>
    /// <param name="stop">Brakes along the plan, and hands over at rest.</param>
    /// <param name="atOnce">Hands over without that.</param>
    public FlightResult Run(CancellationToken stop, CancellationToken atOnce = default)
    {
        Precompiler.CompileFlightCode();
        using var metronome = new Metronome(TimeSpan.FromSeconds(settings.Period));
        return Run(metronome, stop, atOnce);
    }

    public FlightResult Run(IPacer pacer, CancellationToken stop, CancellationToken atOnce = default)
    {
        var meter = new LoopMeter();
        Exception? error = null;
        bool wasOurs = false;
        try
        {
            do
            {
                long nanos = pacer.Wait(), began = Metronome.NowNanos;
                Tick(nanos, stop.IsCancellationRequested, atOnce.IsCancellationRequested);
                long work = Metronome.NowNanos - began;
                meter.Add(pacer.LatenessNanos, work);
                wasOurs |= (status.Phase & MayBeOurs) != 0;
                Report(nanos, pacer.LatenessNanos, work);
                foreach (ITickObserver observer in Observers)
                {
                    observer.OnTick(status);
                }
            }
            while (status.Phase != FlightPhase.Done);
        }
        catch (Exception thrown)
        {
            error = thrown;
            Rescue(pacer);
        }

        return new FlightResult(status, meter.Finish(pacer.Slips), error, wasOurs && watch.Engaged);
    }

    private static double Seconds(long nanos) => nanos / 1e9;

    private void Tick(long nanos, bool stopping, bool handingOver)
    {
        for (int reads = 0, count; reads < MostReadsPerTick && (count = Receive(nanos)) > 0; reads++)
        {
            loop.Receive(received, 0, count, nanos / 1000);
        }

        Panel.PassRequestsTo(loop);
        if (handingOver)
        {
            loop.RequestHandOver();
        }
        else if (stopping)
        {
            loop.RequestStop();
        }

        loop.Tick(nanos / 1000);
        Send(loop.Outbox, loop.OutboxLength, nanos);
        status = loop.Status;
    }

    private void Report(long nanos, long latenessNanos, long workNanos)
    {
        Panel.Publish(status, watch.ArmStateAt(Seconds(nanos)));
        Recorder?.RecordTick(status, latenessNanos, workNanos, loop.Armed);
    }

    /// <summary>Asks for the hold mode without the loop. A vehicle that was not ours is left alone.</summary>
    private void Rescue(IPacer pacer)
    {
        double secondsLeft = (status.Phase & MayBeOurs) != 0 ? RescueSeconds : 0;
        (status.Certified, status.Commanding, status.Notice) = (false, false, default);
        (status.Phase, status.Outcome, status.Doubts) = (FlightPhase.HandOver, FlightOutcome.Aborted, Doubts.NotTracking);
        for (; status.Phase != FlightPhase.Done; secondsLeft -= settings.Period)
        {
            long nanos = pacer.Wait();
            int reads = 0;
            while (reads < MostReadsPerTick && Receive(nanos) > 0)
            {
                reads++;
            }

            if (secondsLeft > 0 && watch.Engaged)
            {
                MavlinkWriter request = watch.HandOver(status, Seconds(nanos));
                Send(request.Buffer, request.Length, nanos);
            }
            else
            {
                status.Phase = FlightPhase.Done;
            }

            status.Time += settings.Period;
            Report(nanos, pacer.LatenessNanos, 0);
        }
    }

    private int Receive(long nanos)
    {
        int count = link.Receive(received);
        watch.Receive(received, count, Seconds(nanos));
        Recorder?.RecordTraffic(received.AsSpan(0, count), nanos, sent: false);
        return count;
    }

    private void Send(byte[] bytes, int count, long nanos)
    {
        link.Send(bytes, 0, count);
        Recorder?.RecordTraffic(bytes.AsSpan(0, count), nanos, sent: true);
    }
}
