using Rccm.Flight;

namespace Rccm.Nano;

/// <summary>Runs a <see cref="FlightLoop"/> on a byte port at a steady rate: wait, receive, tick, send.</summary>
internal sealed class FlightHost
{
    private readonly GuardedFlight flight;
    private readonly IBytePort port;
    private readonly IClock clock;
    private readonly Beat beat;
    private readonly byte[] received = new byte[Beat.MostBytes];

    public FlightHost(FlightLoop loop, FlightSettings settings, IBytePort port, IClock clock)
    {
        this.port = port;
        this.clock = clock;
        flight = new GuardedFlight(loop, settings);
        beat = new Beat(clock, (long)((settings.Period * 1e6) + 0.5));
    }

    /// <summary>Whether the flight was ended because the board could not keep its rate.</summary>
    public bool TooSlow => flight.Load.TooSlow;

    /// <summary>Flies until the loop is done. An exception is passed on only after the vehicle has been handed over.</summary>
    public void Run()
    {
        try
        {
            TickUntilDone();
        }
        catch (System.Exception)
        {
            flight.Fail();
            TickUntilDone();
            throw;
        }
    }

    private void TickUntilDone()
    {
        while (flight.Phase != FlightPhase.Done)
        {
            long now = beat.Next();
            flight.Tick(received, port.Read(received), now);
            port.Write(flight.Outbox, flight.OutboxLength);
            flight.Spent(clock.NowMicros - now);
        }
    }
}
