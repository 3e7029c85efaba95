using Rccm.Flight;

namespace Rccm.Nano;

internal static class Program
{
    public static void Main()
    {
        UartPort port = new(ExportedMission.PortName, ExportedMission.Baud);
        while (true)
        {
            FlightSettings settings = ExportedMission.Settings();
            new FlightHost(ExportedMission.CreateLoop(settings), settings, port, new BoardClock()).Run();
        }
    }
}
