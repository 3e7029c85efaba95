using System.Collections.Concurrent;
using System.Diagnostics;

namespace Rccm.Companion.Tests;

/// <summary>A process that runs beside the test and ends with it.</summary>
internal sealed class Child : IDisposable
{
    private readonly Process process;
    private readonly ConcurrentQueue<string> lines = new();

    public Child(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        process = Process.Start(start)!;
        process.OutputDataReceived += (_, line) => lines.Enqueue(line.Data ?? "");
        process.ErrorDataReceived += (_, line) => lines.Enqueue(line.Data ?? "");
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public string Printed => string.Join('\n', lines);

    /// <summary>Two pseudo-terminals joined as by a null-modem cable.</summary>
    public static Child Cable(string one, string other)
    {
        var cable = new Child(new(Needs.Program("socat"), [$"pty,raw,echo=0,link={one}", $"pty,raw,echo=0,link={other}"]));
        Eventually.True(() => File.Exists(one) && File.Exists(other));
        return cable;
    }

    public void AwaitLine(string text)
    {
        Eventually.True(() => process.HasExited || Printed.Contains(text));
        Assert.True(Printed.Contains(text), Printed);
    }

    public void Signal(string name) => ProcessRun.Of(Needs.Program("sh"), "-c", $"kill -{name} {process.Id}").Expect(0);

    public void ExpectExit(int status)
    {
        Eventually.True(() => process.HasExited);
        process.WaitForExit();
        Assert.True(process.ExitCode == status, $"Exit status {process.ExitCode}, not {status}.\n{Printed}");
    }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
    }
}
