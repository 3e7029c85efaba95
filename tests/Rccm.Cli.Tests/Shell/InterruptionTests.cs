using System.Diagnostics;

namespace Rccm.Cli.Tests.Shell;

public sealed class InterruptionTests
{
    [Fact]
    public void A_signal_during_synthesis_exits_130_and_leaves_the_old_file()
    {
        string shell = Needs.Program("sh");
        using var scratch = new Scratch();
        string output = scratch.Write("out.rccm.json", "old");
        string tool = Path.Combine(AppContext.BaseDirectory, "rccm.dll");
        using Process synth = Process.Start(
            new ProcessStartInfo(Needs.Program("dotnet"), [tool, "synth", "flight", "-o", output])
            {
                RedirectStandardError = true,
            })!;

        // The first line of progress shows that the work has begun. SIGTERM stands in for Ctrl-C, which a background job ignores.
        Assert.NotNull(synth.StandardError.ReadLine());
        ProcessRun.Of(shell, "-c", $"kill -TERM {synth.Id}").Expect(0);
        string said = synth.StandardError.ReadToEnd();
        synth.WaitForExit();

        Assert.Equal(130, synth.ExitCode);
        Assert.Contains("interrupted", said);
        Assert.Equal([output], Directory.GetFiles(scratch.Folder));
        Assert.Equal("old", File.ReadAllText(output));
    }
}
