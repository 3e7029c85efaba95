using System.Diagnostics;

namespace Rccm.Testing;

/// <summary>What a child process returned and printed.</summary>
internal sealed record ProcessRun(int ExitCode, string Output, string Error)
{
    /// <summary>Only a guard against a hang: no test asserts on time.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);

    public static ProcessRun Of(string program, params IEnumerable<string> arguments) =>
        Of(new ProcessStartInfo(program, arguments));

    public static ProcessRun Of(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        using Process process = Process.Start(start)!;
        Task<string> output = process.StandardOutput.ReadToEndAsync();
        Task<string> error = process.StandardError.ReadToEndAsync();
        if (!process.WaitForExit(Patience))
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail($"{start.FileName} did not end.");
        }

        return new ProcessRun(process.ExitCode, output.Result, error.Result);
    }

    /// <summary>Fails the test, showing all that was printed, unless the process ended with this status.</summary>
    public ProcessRun Expect(int exitCode)
    {
        Assert.True(ExitCode == exitCode, $"Exit status {ExitCode}, not {exitCode}.\n{Output}\n{Error}");
        return this;
    }
}
