using System;
using Rccm.Flight;

namespace Rccm.Nano;

/// <summary>Runs a <see cref="FlightLoop"/> on a byte port at a steady rate: wait, receive, tick, send.</summary>
internal sealed class FlightHost
{
    private const int BufferSize = 1024;

    private readonly FlightLoop loop;
    private readonly IBytePort port;
    private readonly IClock clock;
    private readonly long periodMicros;
    private readonly byte[] received = new byte[BufferSize];

    public FlightHost(FlightLoop loop, FlightSettings settings, IBytePort port, IClock clock)
    {
        this.loop = loop;
        this.port = port;
        this.clock = clock;
        periodMicros = (long)((settings.Period * 1e6) + 0.5);
    }

    public void Run()
    {
        long due = clock.NowMicros;
        while (loop.Status.Phase != FlightPhase.Done)
        {
            clock.WaitUntil(due);
            long now = clock.NowMicros;
            loop.Receive(received, 0, port.Read(received), now);
            loop.Tick(now);
            port.Write(loop.Outbox, loop.OutboxLength);
            due += periodMicros;
        }
    }
}
