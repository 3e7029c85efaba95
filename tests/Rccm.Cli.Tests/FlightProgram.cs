using Rccm.Companion.Hosting;

namespace Rccm.Cli.Tests;

/// <summary>Runs <c>rccm-flight</c> inside the test's process.</summary>
internal static class FlightProgram
{
    public static ProcessRun Run(params string[] arguments)
    {
        using StringWriter output = new(), error = new();
        using var stop = new StopRequest();
        int status = (int)FlightCommand.Run(arguments, output, error, stop);
        return new ProcessRun(status, output.ToString(), error.ToString());
    }
}
