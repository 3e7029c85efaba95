using System;
using RccmFlight;

namespace Rccm.Nano;

internal static class Program
{
    /// <summary>Serves one flight after another. A board that has failed, or is too slow, stays out until reset.</summary>
    public static void Main()
    {
        // The two are flashed apart, and a new program must not fly the plan of an old firmware.
        if (Flight.Fingerprint() != ExportedLink.Fingerprint)
        {
            Console.WriteLine("The firmware holds another mission than this program was written for. Rebuild it.");
            return;
        }

        using UartPort port = new(ExportedLink.PortName, ExportedLink.Baud);
        while (Flight.Failure() == 0 && Flight.Start())
        {
            // What arrived while the plan was being checked may tell of a vehicle that was not yet armed.
            port.Discard();
            new NativeHost(port, new BoardClock(), ExportedLink.PeriodMicros).Run();
        }

        Console.WriteLine("The flight code has stopped, with rccm_failure " + Flight.Failure().ToString() + ".");
    }
}
