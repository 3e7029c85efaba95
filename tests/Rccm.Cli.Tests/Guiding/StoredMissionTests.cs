using Rccm.Companion.Links;
using Rccm.Control;
using Rccm.Formats;
using Rccm.Formats.Plans;
using Rccm.Guiding.Missions;
using Rccm.Guiding.Wire;
using Rccm.Mavlink;
using Rccm.Planning;

namespace Rccm.Cli.Tests.Guiding;

public sealed class StoredMissionTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Plan_reads_the_mission_and_keeps_to_the_fence(bool arduPilot)
    {
        (string plan, string copy) = (scratch.PathOf("plan.csv"), scratch.PathOf("copy.plan"));

        Plan(new Store(arduPilot), "-o", plan, "--save-mission", copy).Expect(0);

        Vec3[] path = [.. PlanFile.Load(plan).Pieces().SelectMany(piece => piece.Samples(50)).Select(point => point.PositionNed)];
        Assert.InRange(path.Min(at => (at - new Vec3(20, 0, -5)).Length), 0, 0.02);
        Assert.InRange(path.Min(at => double.Hypot(at.X - 10, at.Y)), 2.5, 4);
        Tool.Run("check", plan, "--scene", copy).Expect(0);
    }

    [Theory]
    [InlineData(true, "FENCE_RADIUS", 15, "wrong side")]
    [InlineData(true, "FENCE_ALT_MAX", 5.2, "the top of the geofence")]
    [InlineData(false, "GF_MAX_HOR_DIST", 15, "wrong side")]
    [InlineData(false, "GF_MAX_VER_DIST", 5.2, "the top of the geofence")]
    public void A_fence_that_is_set_by_a_parameter_counts_too(bool arduPilot, string name, float value, string cause)
    {
        var store = new Store(arduPilot) { Parameters = { [name] = value } };

        Assert.Contains(cause, Plan(store, "-o", scratch.PathOf("plan.csv")).Expect(1).Error);
        Assert.False(File.Exists(scratch.PathOf("plan.csv")));
    }

    [Fact]
    public void Lost_packets_change_nothing() => Assert.Equal(Read(new Store(true), loss: 0), Read(new Store(true), loss: 0.3));

    [Fact]
    public void What_is_missing_is_named()
    {
        string Refusal(Store store, double loss = 0) => Assert.Throws<RefusalException>(() => Read(store, loss)).Message;
        (Store empty, Store broken, Store mute) = (new(true), new(false), new(false));
        empty.Lists[0].RemoveRange(1, empty.Lists[0].Count - 1);
        broken.Lists[1].RemoveAt(0);
        mute.Parameters.Clear();

        Assert.Contains("No autopilot", Refusal(new Store(true), loss: 1));
        Assert.Contains("no mission", Refusal(empty));
        Assert.Contains("no whole polygon", Refusal(broken));
        Assert.Contains("GF_MAX_HOR_DIST", Refusal(mute));
    }

    private static string Read(Store store, double loss)
    {
        (Queue<byte[]> answers, var random, double now) = ([], new Random(1), 0);
        var far = new Port(1, 1, answers.Enqueue);
        var near = new Port(254, 195, packet => far.Receive(packet, frame => store.Answer(frame, far)));
        ArraySegment<byte> Poll()
        {
            now += AutopilotReader.PollSeconds;
            return answers.TryDequeue(out byte[]? packet) && random.NextDouble() >= loss ? packet : [];
        }

        return StoredMission.Read(new AutopilotReader(near, 1, Poll, () => now));
    }

    private static ProcessRun Plan(Store store, params string[] more)
    {
        using ILink link = Link.Open("udpin://:0");
        (var port, byte[] buffer) = (new Port(1, 1, packet => link.Send(packet, 0, packet.Length)), new byte[Link.BufferSize]);
        Task<ProcessRun> run = Task.Run(() => Tool.Run(["plan", $"udpout://127.0.0.1:{link.LocalPort}", .. more]));
        for (; !run.IsCompleted; link.Wait(TimeSpan.FromMilliseconds(10)))
        {
            port.Receive(new(buffer, 0, link.Receive(buffer)), frame => store.Answer(frame, port));
        }

        return run.Result;
    }

    /// <summary>The part of an autopilot that keeps a mission: 20 m north and back, past a forbidden circle.</summary>
    private sealed class Store(bool arduPilot)
    {
        private const int Latitude = 473977420, Longitude = 85455940;

        public List<MissionItemInt>[] Lists { get; } =
        [
            [.. arduPilot ? [Item(16, 0, 0)] : Array.Empty<MissionItemInt>(), Item(22, 0, 0), Item(16, 20, 0), Item(16, 0, 0)],
            [Item(5001, -9, -9, 3), Item(5001, 60, 0, 3), Item(5001, -9, 9, 3), Item(5004, 10, 0, 2)],
        ];

        public Dictionary<string, float> Parameters { get; } = new()
        {
            ["FENCE_ENABLE"] = 1,
            ["FENCE_AUTOENABLE"] = 0,
            ["FENCE_TYPE"] = 7,
            ["FENCE_RADIUS"] = 300,
            ["FENCE_ALT_MAX"] = 100,
            ["GF_MAX_HOR_DIST"] = 0,
            ["GF_MAX_VER_DIST"] = 0,
        };

        public void Answer(MavlinkFrame frame, Port port)
        {
            (byte system, byte component) = (frame.SystemId, frame.ComponentId);
            Action<MavlinkWriter>? answer = frame.MessageId switch
            {
                Heartbeat.MessageId => writer =>
                    writer.Write(new Heartbeat { Autopilot = arduPilot ? MavAutopilot.Ardupilotmega : MavAutopilot.Px4 }),
                CommandLong.MessageId => writer =>
                    writer.Write(new HomePosition { Latitude = Latitude, Longitude = Longitude, Altitude = 488_000 }),
                ParamRequestRead.MessageId when ParamRequestRead.Read(frame).ParamId is var name
                    && Parameters.TryGetValue($"{name}", out float value) =>
                    writer => writer.Write(new ParamValue { ParamId = name, Value = value }),
                MissionRequestList.MessageId when MissionRequestList.Read(frame).MissionType is var type => writer =>
                    writer.Write(
                    new MissionCount
                    {
                        TargetSystem = system,
                        TargetComponent = component,
                        MissionType = type,
                        Count = (ushort)Lists[type].Count,
                    }),
                MissionRequestInt.MessageId when MissionRequestInt.Read(frame) is var asked => writer => writer.Write(
                    Lists[asked.MissionType][asked.Seq] with
                    {
                        TargetSystem = system,
                        TargetComponent = component,
                        MissionType = asked.MissionType,
                        Seq = asked.Seq,
                    }),
                _ => null,
            };
            if (answer is not null)
            {
                port.Send(answer);
            }
        }

        private static MissionItemInt Item(int command, double north, double east, float first = 0) => new()
        {
            Command = (MavCmd)command,
            Frame = MavFrame.GlobalRelativeAlt,
            Autocontinue = 1,
            Param1 = first,
            Param4 = float.NaN,
            X = Latitude + (int)Math.Round(north / 0.011118),
            Y = Longitude + (int)Math.Round(east / 0.007549),
            Z = 5,
        };
    }
}
