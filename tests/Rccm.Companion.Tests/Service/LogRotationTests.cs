using System.Diagnostics;
using Rccm.Companion.Logging;

namespace Rccm.Companion.Tests;

public sealed class LogRotationTests : IDisposable
{
    private const long Plenty = 1L << 40;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(8000, Plenty, 0)]
    [InlineData(5500, Plenty, 3)]
    [InlineData(1, Plenty, 5)]
    [InlineData(8000, 0, 5)]
    [InlineData(0, 0, 0)]
    public void The_oldest_flights_go_first_and_the_newest_three_never(long limit, long free, int removed)
    {
        string[] flights = [.. Enumerable.Range(0, 8).Select(minute => Run(minute, LogFolder.Telemetry))];

        Assert.Equal(flights[..removed], LogRotation.MakeRoom(new(scratch.Folder), limit, free));
        Assert.Equal(flights[removed..], Directory.GetDirectories(scratch.Folder).Order());
    }

    [Fact]
    public void Idle_runs_push_out_no_flight_and_what_is_not_wholly_ours_stays()
    {
        string[] kept =
        [
            Run(0, LogFolder.Telemetry), Run(1, LogFolder.NeverArmed, "notes.txt"),
            Directory.CreateDirectory(scratch.PathOf("mine")).FullName,
        ];
        string[] idle = [.. Enumerable.Range(2, 25).Select(minute => Run(minute, LogFolder.Telemetry, LogFolder.NeverArmed))];

        Assert.Empty(LogRotation.MakeRoom(new(scratch.Folder), limit: 1, free: 0));
        Assert.Equal(kept.Concat(idle[5..]).Order(), Directory.GetDirectories(scratch.Folder).Order());
    }

    [Fact]
    public void On_a_disk_that_is_full_the_service_runs_and_says_that_it_keeps_no_log()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux() && Environment.IsPrivilegedProcess, "Needs root, to mount a small disk.");
        string disk = Directory.CreateDirectory(scratch.PathOf("disk")).FullName;
        const string OnFullDisk = "mount -t tmpfs -o nr_inodes=1 none \"$0\" || exit 77; exec dotnet \"$@\" --log-dir \"$0\"";
        var run = ProcessRun.Of(new ProcessStartInfo(Needs.Program("unshare"),
        [
            "--mount", "sh", "-c", OnFullDisk, disk, Path.Combine(AppContext.BaseDirectory, "rccm-flight.dll"),
            "--plan", scratch.WriteHover(1), "--connect", "udpin://127.0.0.1:0", "--timeout", "0.1",
        ]));
        Assert.SkipWhen(run.ExitCode == 77 || run.Error.StartsWith("unshare", StringComparison.Ordinal), run.Error);

        Assert.Contains("not logged: No space", run.Error);
        Assert.Contains("No heartbeat", run.Expect(1).Output);
    }

    private string Run(int minute, params string[] files)
    {
        string folder = Directory.CreateDirectory(scratch.PathOf($"20260101-10{minute:00}00")).FullName;
        Array.ForEach(files, name => File.WriteAllBytes(Path.Combine(folder, name), new byte[1000]));
        return folder;
    }
}
