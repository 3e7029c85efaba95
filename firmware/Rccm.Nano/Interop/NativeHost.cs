using RccmFlight;

namespace Rccm.Nano;

/// <summary>Moves bytes between a port and the flight code in the firmware, at a steady rate.</summary>
internal sealed class NativeHost
{
    private readonly IBytePort port;
    private readonly Beat beat;
    private readonly byte[] buffer = new byte[Beat.MostBytes];

    public NativeHost(IBytePort port, IClock clock, long periodMicros)
    {
        this.port = port;
        beat = new Beat(clock, periodMicros);
    }

    /// <summary>Flies what has been started. An exception is passed on only after the vehicle has been handed over.</summary>
    public void Run()
    {
        try
        {
            TickUntilDone();
        }
        catch (System.Exception)
        {
            Flight.HandOver();
            TickUntilDone();
            throw;
        }
    }

    private void TickUntilDone()
    {
        while (!Flight.IsDone())
        {
            beat.Next();
            port.Write(buffer, Flight.Tick(buffer, port.Read(buffer)));
        }
    }
}
