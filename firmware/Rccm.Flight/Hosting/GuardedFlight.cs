using Rccm.Mavlink;

namespace Rccm.Flight;

/// <summary>
/// A <see cref="FlightLoop"/> for a microcontroller, which ends in a hand-over whatever goes wrong: by the loop itself if the
/// board cannot keep its rate, and without the loop once that has failed. Like the loop, it has no clock and no I/O.
/// </summary>
internal sealed class GuardedFlight
{
    /// <summary>After an error, long enough for a dozen requests for the hold mode.</summary>
    private const double RescueSeconds = 3;

    private const double MicrosPerSecond = 1e6;

    /// <summary>Ready is among them because the tick that fails may be the one that takes control.</summary>
    private const FlightPhase MayBeOurs = ~(FlightPhase.Wait | FlightPhase.Done);

    private readonly FlightLoop loop;
    private readonly AutopilotWatch watch;
    private FlightStatus rescue = new() { Outcome = FlightOutcome.Aborted, Doubts = Doubts.NotTracking };
    private long lastMicros, failedMicros;

    public GuardedFlight(FlightLoop loop, FlightSettings settings)
    {
        this.loop = loop;
        watch = new AutopilotWatch(settings);
        Load = new LoadMeter(settings.Period);
        Outbox = loop.Outbox;
    }

    public LoadMeter Load { get; }

    public FlightPhase Phase { get; private set; } = FlightPhase.Wait;

    public bool HasFailed { get; private set; }

    public FlightStatus Status => HasFailed ? rescue : loop.Status;

    /// <summary>The last tick's frames, in the first <see cref="OutboxLength"/> bytes.</summary>
    public byte[] Outbox { get; private set; }

    public int OutboxLength { get; private set; }

    public void RequestHandOver() => loop.RequestHandOver();

    public void Tick(byte[] received, int count, long nowMicros)
    {
        lastMicros = nowMicros;
        OutboxLength = 0;
        if (HasFailed)
        {
            Rescue(received, count, (nowMicros - failedMicros) / MicrosPerSecond);
            return;
        }

        Load.BeginTick(nowMicros);
        if (Load.TooSlow)
        {
            loop.RequestHandOver();
        }

        loop.Receive(received, 0, count, nowMicros);
        loop.Tick(nowMicros);
        Phase = loop.Status.Phase;
        OutboxLength = loop.OutboxLength;
    }

    /// <summary>Tells it how long the last tick took.</summary>
    public void Spent(long workMicros) => Load.EndTick(workMicros, (Phase & (FlightPhase.Wait | FlightPhase.Ready)) != 0);

    /// <summary>Gives up the loop, which can no longer be trusted. Keep ticking until the phase is Done.</summary>
    public void Fail()
    {
        if (!HasFailed)
        {
            HasFailed = true;
            failedMicros = lastMicros;
            rescue.Phase = Phase = (Phase & MayBeOurs) != 0 ? FlightPhase.HandOver : FlightPhase.Done;
        }
    }

    /// <summary>The watch hears nothing until now, since parsing every byte twice would be too dear.</summary>
    private void Rescue(byte[] received, int count, double now)
    {
        rescue.Time = now;
        watch.Receive(received, count, now);
        if (Phase == FlightPhase.Done || now >= RescueSeconds || (watch.ArmStateAt(now) != ArmState.Unknown && !watch.Engaged))
        {
            rescue.Phase = Phase = FlightPhase.Done;
            return;
        }

        MavlinkWriter request = watch.HandOver(rescue, now);
        Outbox = request.Buffer;
        OutboxLength = request.Length;
    }
}
