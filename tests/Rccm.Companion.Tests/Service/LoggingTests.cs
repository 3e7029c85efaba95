using System.Text;
using Rccm.Companion.Logging;
using Rccm.Companion.Timing;
using Rccm.Flight;
using Rccm.Records.Logs;
using Rccm.Sim.Autopilots;

namespace Rccm.Companion.Tests;

public sealed class LoggingTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly SimulatedWire wire = new(Plans.Scenario(Plans.Hover(4), AutopilotKind.Px4));

    public void Dispose()
    {
        scratch.Dispose();
        wire.Dispose();
    }

    [Fact]
    public void A_full_disk_loses_only_the_tail_and_the_flight_goes_on()
    {
        using Disk telemetry = new() { Room = 100_000 }, controller = new() { Room = 20_000 };
        var recorder = new FlightRecorder(telemetry, controller);

        Assert.Equal(FlightOutcome.Completed, wire.Fly(recorder).Status.Outcome);
        recorder.Dispose();
        Eventually.True(() => !telemetry.CanWrite && !controller.CanWrite);

        Assert.Contains("No space", recorder.Problem);
        List<byte> sent = [];
        TelemetrySummary summary = TelemetryLogFile.Parse(
            telemetry.ToArray(), "log", (_, frame) =>
                sent.AddRange(frame.ComponentId == 1 ? [] : frame.Bytes.AsSpan(0, frame.Length)));
        Assert.Equal((100_000, 0), (telemetry.ToArray().Length, summary.ChecksumErrors));
        Assert.InRange(summary.SkippedBytes, 0, 288);
        Assert.NotEmpty(sent);
        Assert.Equal(wire.Sent.Take(sent.Count), sent);

        // Rows hold measured times, so the disk fills at another place in a row on every run. Every such place is tried.
        byte[] log = controller.ToArray();
        int lastRow = log.AsSpan(0, log.AsSpan().LastIndexOf((byte)'\n')).LastIndexOf((byte)'\n') + 1;
        for (int length = lastRow; length <= log.Length; length++)
        {
            string[] lines = Encoding.UTF8.GetString(log, 0, length).Split('\n');
            string[] rows = [.. lines.Where(line => line.Length > 0 && char.IsDigit(line[0]))];

            // A row is kept if it has all of its numbers, even without its line end.
            int whole = rows.Count(row => row.Count(',') == rows[0].Count(','));
            using var cut = new MemoryStream(log, 0, length);
            Assert.Equal(whole, ControllerLogFile.Read(cut, "controller.csv", out _).Count());
        }
    }

    [Fact]
    public void A_disk_that_hangs_stalls_no_tick_and_the_gap_is_reported()
    {
        using var release = new ManualResetEventSlim();
        using Disk telemetry = new() { Gate = release }, controller = new() { Gate = release };
        using var recorder = new FlightRecorder(telemetry, controller);

        Assert.Equal(FlightOutcome.Completed, wire.Fly(recorder).Status.Outcome);

        Assert.Contains("gaps", recorder.Problem);
        release.Set();
    }

    [Fact]
    public void Runs_that_start_in_the_same_second_keep_their_own_logs()
    {
        LogFolder first = new(scratch.Folder, 0, Assert.Fail), second = new(scratch.Folder, 0, Assert.Fail);
        using FlightRecorder? one = first.Start(null), two = second.Start(null);
        Assert.NotEqual(first.Location, second.Location);
    }

    [Fact]
    public void A_service_that_waits_logs_only_its_notices_until_something_happens()
    {
        string path = scratch.PathOf("controller.csv");
        using (var recorder = new FlightRecorder(Stream.Null, File.Create(path)))
        {
            for (int second = 0; second < 600; second++)
            {
                var status = new FlightStatus { Time = second, Phase = FlightPhase.Ready };
                status.Notice = second == 300 ? Mavlink.FixedText.Of("news") : default;
                recorder.RecordTick(status, 0, 0, armed: second >= 598);
            }
        }

        Assert.Equal([30, 300, 598, 599], ControllerLogFile.Load(path).Skip(30).Select(row => row.Status.Time));
    }

    [Fact]
    public async Task A_ring_delivers_what_it_accepted_whole_and_in_order_across_threads()
    {
        var ring = new Ring<int>(16);
        Task writing = Task.Run(
            () =>
            {
                for (int i = 0; i < 3000; i += ring.TryWrite([i], [i + 1, i + 2]) ? 3 : 0)
                {
                    Thread.Yield();
                }
            },
            TestContext.Current.CancellationToken);

        int[] pair = new int[2];
        for (int i = 0; i < 3000; i += 2)
        {
            SpinWait.SpinUntil(() => ring.TryRead(pair));
            Assert.Equal([i, i + 1], pair);
        }

        await writing;
    }

    [Fact]
    public void Quantiles_are_rounded_up_by_less_than_two_percent()
    {
        var histogram = new DurationHistogram();
        for (long i = 1; i <= 100_000; i++)
        {
            histogram.Add(i * 37);
        }

        DurationSummary summary = histogram.Summarize();
        Assert.InRange(summary.MedianUs / 1850, 1, 1.016);
        Assert.InRange(summary.P99Us / 3663, 1, 1.016);
        Assert.InRange(summary.P999Us / 3696.3, 1, 1.016);
        Assert.Equal(3700, summary.WorstUs);
    }

    [Fact]
    public void A_late_loop_leaves_beats_out_and_stays_on_its_grid()
    {
        const long Period = 2_000_000;
        using var metronome = new Metronome(TimeSpan.FromMilliseconds(2));
        long first = metronome.Wait() - metronome.LatenessNanos;
        Thread.Sleep(20);
        metronome.Wait();
        long slips = metronome.Slips, third = metronome.Wait() - metronome.LatenessNanos;

        Assert.True(slips >= 9);
        Assert.Equal((0, (2 + slips) * Period), (first % Period, third - first));
    }

    private sealed class Disk : MemoryStream
    {
        public int Room { get; init; } = int.MaxValue;

        public ManualResetEventSlim? Gate { get; init; }

        public override void Write(byte[] buffer, int offset, int count)
        {
            Gate?.Wait();
            int fitting = (int)Math.Min(count, Room - Length);
            base.Write(buffer, offset, fitting);
            _ = fitting == count ? 0 : throw new IOException("No space left on device");
        }
    }
}
