using System.Collections.Concurrent;
using System.Diagnostics;

namespace Rccm.Testing;

/// <summary>
/// A network that has only loopback, and a /tmp of its own. Real autopilots bind fixed ports on every interface and keep locks in
/// /tmp, so they, and whatever talks to them, run in here. Everything that it starts is ended with it.
/// </summary>
internal sealed class SitlNetwork : IDisposable
{
    private const int LinesKept = 60;

    private readonly Scratch scratch = new();
    private readonly List<Process> processes = [];
    private readonly ConcurrentQueue<string> lines = new();
    private readonly Process holder;

    /// <summary>Skips the test if namespaces cannot be made here.</summary>
    public SitlNetwork()
    {
        Assert.SkipWhen(Needs.Repository.StartsWith("/tmp/", StringComparison.Ordinal),
            "The checkout is in /tmp, which the autopilot's would hide.");
        string[] asUser = Environment.IsPrivilegedProcess ? [] : ["--map-root-user"];
        string setUp = "\"$1\" link set lo up && mount --bind \"$2\" /tmp && echo ready && exec cat";
        holder = Process.Start(
            new ProcessStartInfo(
                Needs.Program("unshare"), [.. asUser, "--net", "--mount", "sh", "-c", setUp, "sh", Needs.Program("ip"), Folder])
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
            })!;
        processes.Add(holder);
        if (holder.StandardOutput.ReadLine() != "ready")
        {
            Dispose();
            Assert.Skip("This user may not make a network namespace.");
        }
    }

    /// <summary>The folder that is /tmp, and the working directory, to the programs inside.</summary>
    public string Folder => scratch.Folder;

    /// <summary>The last lines that the started programs printed, for a failure's message.</summary>
    public string Output => string.Join('\n', lines);

    public void ForgetOutput() => lines.Clear();

    /// <summary>How to run a program inside, for <see cref="ProcessRun"/> or <see cref="Start"/>.</summary>
    public ProcessStartInfo Command(string program, params IEnumerable<string> arguments)
    {
        string[] asUser = Environment.IsPrivilegedProcess ? [] : ["--user", "--preserve-credentials"];
        return new(Needs.Program("nsenter"),
            [$"--target={holder.Id}", .. asUser, "--net", "--mount", "env", "--chdir=/tmp", program, .. arguments]);
    }

    /// <summary>The same for a simulator, which keeps time only if nothing but the flight service can hold it up.</summary>
    public ProcessStartInfo RealTimeCommand(string program, params IEnumerable<string> arguments) =>
        Environment.IsPrivilegedProcess
            ? Command(Needs.Program("chrt"), ["--fifo", "40", program, .. arguments])
            : Command(program, arguments);

    /// <summary>Starts a program in the background.</summary>
    public Process Start(ProcessStartInfo command)
    {
        command.RedirectStandardInput = command.RedirectStandardOutput = command.RedirectStandardError = true;
        Process process = Process.Start(command)!;
        processes.Add(process);
        process.OutputDataReceived += Keep;
        process.ErrorDataReceived += Keep;
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
        return process;
    }

    public void Dispose()
    {
        foreach (Process process in processes)
        {
            process.Kill(entireProcessTree: true);
            process.WaitForExit();
            process.Dispose();
        }

        scratch.Dispose();
    }

    private void Keep(object sender, DataReceivedEventArgs line)
    {
        lines.Enqueue(line.Data ?? "");
        if (lines.Count > LinesKept)
        {
            lines.TryDequeue(out _);
        }
    }
}
