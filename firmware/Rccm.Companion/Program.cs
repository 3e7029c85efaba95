using Rccm.Companion.Hosting;

namespace Rccm.Companion;

internal static class Program
{
    private static int Main(string[] args)
    {
        using var stop = new StopRequest();
        using var signals = new StopSignals(stop);
        return (int)FlightCommand.Run(args, Console.Out, Console.Error, stop);
    }
}
