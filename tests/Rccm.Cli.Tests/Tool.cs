using System.Text.Json;
using Rccm.Cli.Shell;

namespace Rccm.Cli.Tests;

/// <summary>Runs <c>rccm</c> inside the test's process.</summary>
internal static class Tool
{
    public static ProcessRun Run(params string[] arguments)
    {
        using var output = new StringWriter();
        using var error = new StringWriter();
        int status = CommandLine.Run(arguments, output, TextWriter.Synchronized(error));
        return new ProcessRun(status, output.ToString(), error.ToString());
    }

    /// <summary>Runs with <c>--json</c>, expects an exit status, and returns the object that was printed.</summary>
    public static JsonElement Json(int exitCode, params string[] arguments) =>
        JsonElement.Parse(Run([.. arguments, "--json"]).Expect(exitCode).Output);
}
