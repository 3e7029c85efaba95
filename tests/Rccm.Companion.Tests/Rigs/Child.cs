using System.Collections.Concurrent;
using System.Diagnostics;

namespace Rccm.Companion.Tests;

/// <summary>A process that runs beside the test and ends with it.</summary>
internal sealed class Child : IDisposable
{
    private readonly Process _process;
    private readonly ConcurrentQueue<string> _lines = new();

    public Child(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        _process = Process.Start(start)!;
        _process.OutputDataReceived += (_, line) => _lines.Enqueue(line.Data ?? "");
        _process.ErrorDataReceived += (_, line) => _lines.Enqueue(line.Data ?? "");
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    public string Printed => string.Join('\n', _lines);

    /// <summary>Two pseudo-terminals joined as by a null-modem cable.</summary>
    public static Child Cable(string one, string other)
    {
        var cable = new Child(new(Needs.Program("socat"), [$"pty,raw,echo=0,link={one}", $"pty,raw,echo=0,link={other}"]));
        Eventually.True(() => File.Exists(one) && File.Exists(other));
        return cable;
    }

    public void AwaitLine(string text)
    {
        Eventually.True(() => _process.HasExited || Printed.Contains(text));
        Assert.True(Printed.Contains(text), Printed);
    }

    public void Signal(string name) => ProcessRun.Of(Needs.Program("sh"), "-c", $"kill -{name} {_process.Id}").Expect(0);

    public void ExpectExit(int status)
    {
        Eventually.True(() => _process.HasExited);
        _process.WaitForExit();
        Assert.True(_process.ExitCode == status, $"Exit status {_process.ExitCode}, not {status}.\n{Printed}");
    }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
    }
}
