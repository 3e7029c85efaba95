using System.Diagnostics;
using Rccm.Formats;

namespace Rccm.Boards;

/// <summary>A program that rccm calls and does not bring.</summary>
internal sealed record ExternalTool(string Name, string HowToGet)
{
    /// <summary>The folders to look in.</summary>
    public string SearchPath { get; init; } = Environment.GetEnvironmentVariable("PATH") ?? "";

    /// <summary>The folder to run it in, if not the current one.</summary>
    public string WorkingFolder { get; init; } = "";

    private string? Location => SearchPath.Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
        .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? Name + ".exe" : Name))
        .FirstOrDefault(File.Exists);

    /// <summary>What to tell the user, or null if it is installed.</summary>
    public string? Missing => Location is null ? $"{Name} is not on the PATH. {HowToGet}" : null;

    public string Require() => Location ?? throw new InputException(Missing!);

    /// <summary>The command as one would type it.</summary>
    public string Describe(IEnumerable<string> arguments) => string.Join(' ', arguments.Select(ShellText.Quote).Prepend(Name));

    /// <summary>Runs it to its end, passes on each line that it prints, and returns its exit status.</summary>
    public int Run(IEnumerable<string> arguments, Action<string> report, CancellationToken cancel, byte[]? input = null)
    {
        var start = new ProcessStartInfo(Require(), arguments)
        {
            WorkingDirectory = WorkingFolder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using Process process = Process.Start(start)!;
        using CancellationTokenRegistration stopper = cancel.Register(() => process.Kill(entireProcessTree: true));
        var oneAtATime = new Lock();
        process.OutputDataReceived += Report;
        process.ErrorDataReceived += Report;
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
        Feed(process.StandardInput.BaseStream, input ?? []);
        process.WaitForExit();
        cancel.ThrowIfCancellationRequested();
        return process.ExitCode;

        void Report(object sender, DataReceivedEventArgs line)
        {
            lock (oneAtATime)
            {
                if (!string.IsNullOrWhiteSpace(line.Data))
                {
                    report(line.Data);
                }
            }
        }
    }

    private static void Feed(Stream pipe, byte[] input)
    {
        try
        {
            using (pipe)
            {
                pipe.Write(input);
            }
        }
        catch (IOException)
        {
            // It ended without reading, and its exit status says why.
        }
    }
}
