using System.Diagnostics;

namespace Rccm.Boards.Tests;

/// <summary>A process that runs beside a test, and is ended with it.</summary>
internal sealed class Background : IDisposable
{
    /// <summary>Only a guard against a hang.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly Process process;

    public Background(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        process = Process.Start(start)!;
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public static void Until(Func<bool> holds)
    {
        for (var clock = Stopwatch.StartNew(); !holds(); Thread.Sleep(10))
        {
            Assert.True(clock.Elapsed < Patience, "What the test waits for did not happen.");
        }
    }

    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        process.WaitForExit();
        process.Dispose();
    }
}
