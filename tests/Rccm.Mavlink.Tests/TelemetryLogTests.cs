using Rccm.Formats;
using Rccm.Formats.Telemetry;
using Rccm.Records.Logs;

namespace Rccm.Mavlink.Tests;

public class TelemetryLogTests
{
    // The counts were taken with a separate splitter that goes by the length bytes alone.
    [Theory]
    [InlineData("px4-offboard-rates.tlog", 19019, 12, Odometry.MessageId, 3619)]
    [InlineData("arducopter-guided-rates.tlog", 19337, 3, EkfStatusReport.MessageId, 83)]
    public void A_recording_of_a_real_autopilot_is_read_whole(string name, int frames, int autopilot, int messageId, int count)
    {
        List<(int Id, byte[] Bytes)> seen = [];
        TelemetrySummary summary = TelemetryLogFile.Read(
            Needs.Shared("recordings/" + name), (_, frame) => seen.Add((frame.MessageId, frame.Bytes[..frame.Length])));

        Assert.Equal(new TelemetrySummary(frames, ChecksumErrors: 0, SkippedBytes: 0), summary);
        Assert.Equal(count, seen.Count(each => each.Id == messageId));
        Assert.Contains(seen, each => each.Id == 0 && (int)Heartbeat.Read(Frames.Load(each.Bytes)).Autopilot == autopilot);

        // The same traffic as it came over the link, to the parser that flies.
        var parser = new MavlinkParser();
        Assert.Equal(frames, Frames.Split([.. seen.SelectMany(each => each.Bytes)], () => 97, parser).Count);
        Assert.Equal((0, 0L), (parser.ChecksumErrors, parser.SkippedBytes));
    }

    [Fact]
    public void Damage_costs_only_the_record_that_it_touches()
    {
        var random = new Random(5);
        const long Start = 0x0006_4000_FDFE_FD00;
        var log = new MemoryStream();
        List<long> ends = [];
        for (int i = 0; i < 8; i++)
        {
            TelemetryLog.Append(log, Start + i, Frames.Load(Frames.RandomFrame(random)));
            ends.Add(log.Length);
        }

        for (int at = (int)ends[2] + 8; at < ends[3]; at++)
        {
            byte[] bytes = log.ToArray()[..^3];
            bytes[at] ^= 0x55;
            List<long> times = [];
            TelemetryLogFile.Parse(bytes, "log", (time, _) => times.Add(time - Start));
            Assert.Equal([0, 1, 2, 4, 5, 6], times);
        }
    }

    [Theory]
    [InlineData(5)]
    [InlineData(9)]
    public void A_message_that_another_dialect_defines_otherwise_is_neither_damage_nor_read(byte length)
    {
        // It has a heartbeat's number, but another length, or only another CRC_EXTRA.
        byte[] other = [0xFE, length, 0, 1, 1, Heartbeat.MessageId, .. new byte[length]];
        byte[] foreign = [.. new byte[8], .. other, .. BitConverter.GetBytes(Checksum.Of(other, 0, other.Length, crcExtra: 7))];
        byte[] ours = [.. new byte[8], .. Frames.Encode(default(Heartbeat))];

        Assert.Equal(
            new TelemetrySummary(Frames: 2, ChecksumErrors: 0, SkippedBytes: 0, ForeignFrames: 3),
            TelemetryLogFile.Parse([.. foreign, .. ours, .. foreign, .. ours, .. foreign], "log", (_, _) => { }));
    }

    [Fact]
    public void A_record_is_a_big_endian_time_and_then_the_frame()
    {
        var log = new MemoryStream();
        byte[] frame = Frames.Encode(default(Heartbeat));
        TelemetryLog.Append(log, 0x0102030405060708, Frames.Load(frame));
        Assert.Equal([1, 2, 3, 4, 5, 6, 7, 8, .. frame], log.ToArray());
    }

    [Theory]
    [InlineData(0)]
    [InlineData(100_000)]
    public void A_file_of_another_kind_is_refused(int size)
    {
        byte[] noise = new byte[size];
        new Random(1).NextBytes(noise);
        Assert.Contains(
            ".tlog", Assert.Throws<InputException>(() => TelemetryLogFile.Parse(noise, "log", (_, _) => { })).Message);
    }
}
