using System;
using Rccm.Flight;

namespace Rccm.Nano;

internal static class Program
{
    /// <summary>
    /// Serves one flight after another. Starting again cannot take control, because a vehicle that is already armed is refused.
    /// A board that has failed, or proved too slow, stays out until it is reset.
    /// </summary>
    public static void Main()
    {
        using UartPort port = new(ExportedMission.PortName, ExportedMission.Baud);
        for (bool fit = true; fit;)
        {
            FlightSettings settings = ExportedMission.Settings();
            FlightLoop loop = ExportedMission.CreateLoop(settings);
            FlightHost host = new(loop, settings, port, new BoardClock());

            // What arrived while the plan was being checked may tell of a vehicle that was not yet armed.
            port.Discard();
            host.Run();
            foreach (string refusal in loop.Refusals())
            {
                Console.WriteLine(refusal);
            }

            fit = !host.TooSlow;
        }

        Console.WriteLine("This board cannot hold the loop's rate.");
    }
}
