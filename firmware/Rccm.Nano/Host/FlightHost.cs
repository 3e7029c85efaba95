using Rccm.Flight;
using Rccm.Mavlink;

namespace Rccm.Nano;

/// <summary>Runs a <see cref="FlightLoop"/> on a byte port at a steady rate: wait, receive, tick, send.</summary>
internal sealed class FlightHost
{
    /// <summary>More than a 921600-baud UART delivers in 20 ms. What is left waits for the next tick.</summary>
    private const int BufferSize = 2048;

    /// <summary>After an error, long enough for a dozen requests for the hold mode.</summary>
    private const double RescueSeconds = 3;

    /// <summary>
    /// A tick may take this many periods, on average. No more, since preflight took the latency from the period.
    /// </summary>
    private const double BearableLoad = 1.1;

    /// <summary>The excess that may pile up: room for a garbage collection, but not for a board that is too slow.</summary>
    private const long LargestDebtMicros = 100_000;

    /// <summary>
    /// On the interpreter a tick that flies costs at least this many that only wait. Counting the latter so lets a board that
    /// is too slow refuse before it has taken control.
    /// </summary>
    private const int FlyingOverWaiting = 2;

    private const double MicrosPerSecond = 1e6;
    private const FlightPhase MayBeOurs = FlightPhase.Arm | Supervisor.InControl | FlightPhase.Land | FlightPhase.HandOver;

    private readonly FlightLoop loop;
    private readonly IBytePort port;
    private readonly IClock clock;
    private readonly AutopilotWatch watch;
    private readonly long periodMicros;
    private readonly byte[] received = new byte[BufferSize];
    private FlightPhase phase = FlightPhase.Wait;
    private long dueMicros, debtMicros;

    public FlightHost(FlightLoop loop, FlightSettings settings, IBytePort port, IClock clock)
    {
        this.loop = loop;
        this.port = port;
        this.clock = clock;
        watch = new AutopilotWatch(settings);
        periodMicros = (long)((settings.Period * MicrosPerSecond) + 0.5);
    }

    /// <summary>Whether the flight was ended because the board could not keep its rate.</summary>
    public bool TooSlow { get; private set; }

    /// <summary>Flies until the loop is done. An exception is passed on only after the vehicle has been handed over.</summary>
    public void Run()
    {
        dueMicros = clock.NowMicros;
        try
        {
            while (phase != FlightPhase.Done)
            {
                Tick(NextBeat());
            }
        }
        catch (System.Exception)
        {
            if ((phase & MayBeOurs) != 0)
            {
                Rescue();
            }

            throw;
        }
    }

    /// <summary>A beat that was missed altogether is not made up.</summary>
    private long NextBeat()
    {
        clock.WaitUntil(dueMicros);
        long now = clock.NowMicros;
        dueMicros = (now - dueMicros > periodMicros ? now : dueMicros) + periodMicros;
        return now;
    }

    private void Tick(long now)
    {
        if (TooSlow)
        {
            loop.RequestHandOver();
        }

        loop.Receive(received, 0, port.Read(received), now);
        loop.Tick(now);
        phase = loop.Status.Phase;
        port.Write(loop.Outbox, loop.OutboxLength);
        Account(clock.NowMicros - now);
    }

    private void Account(long workMicros)
    {
        int weight = (phase & (FlightPhase.Wait | FlightPhase.Ready)) != 0 ? FlyingOverWaiting : 1;
        debtMicros += (weight * workMicros) - (long)(BearableLoad * periodMicros);
        debtMicros = debtMicros > 0 ? debtMicros : 0;
        TooSlow |= debtMicros > LargestDebtMicros;
    }

    /// <summary>The watch hears nothing until now, since parsing every byte twice would be too dear.</summary>
    private void Rescue()
    {
        FlightStatus status =
            new() { Phase = FlightPhase.HandOver, Outcome = FlightOutcome.Aborted, Doubts = Doubts.NotTracking };
        for (long start = clock.NowMicros; status.Time < RescueSeconds;)
        {
            status.Time = (NextBeat() - start) / MicrosPerSecond;
            watch.Receive(received, port.Read(received), status.Time);
            if (watch.ArmStateAt(status.Time) != ArmState.Unknown && !watch.Engaged)
            {
                return;
            }

            MavlinkWriter request = watch.HandOver(status, status.Time);
            port.Write(request.Buffer, request.Length);
        }
    }
}
