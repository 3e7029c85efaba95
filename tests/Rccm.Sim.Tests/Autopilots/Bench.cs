using Rccm.Formats.Vehicles;
using Rccm.Mavlink;
using Rccm.Sim.Autopilots;
using Rccm.Sim.Geometry;
using Rccm.Sim.Links;

namespace Rccm.Sim.Tests.Autopilots;

/// <summary>A bare companion that talks to a modelled autopilot by hand, and keeps all that it hears.</summary>
internal sealed class Bench
{
    private readonly MavlinkParser parser = new();
    private readonly List<MavlinkFrame> heard = [];

    public Bench(AutopilotSettings autopilot, WorldSettings? world = null, LinkQuality? link = null)
    {
        Vehicle = new(world ?? new(BuiltInVehicles.Quad500 with { Battery = null }), autopilot, link);
        Run(1);
    }

    public Bench(AutopilotKind kind, params (string Name, double Value)[] parameters)
        : this(new AutopilotSettings(kind) { Parameters = parameters.ToDictionary(), Watchdog = false })
    {
    }

    public SimulatedVehicle Vehicle { get; }

    public AutopilotModel Autopilot => Vehicle.Autopilot;

    public MavlinkWriter Writer { get; } = new(1, 191, 1024);

    /// <summary>What is streamed at 250 Hz, if anything.</summary>
    public SetAttitudeTarget? Setpoint { get; set; }

    public double Hover => Vehicle.World.Airframe.Vehicle.Thrust.Hover;

    public void Stream(double thrust, Vector3D rates = default) => Setpoint = new()
    {
        TargetSystem = 1,
        TypeMask = AttitudeTargetTypemask.AttitudeIgnore,
        Thrust = (float)thrust,
        BodyRollRate = (float)rates.X,
        BodyPitchRate = (float)rates.Y,
        BodyYawRate = (float)rates.Z,
    };

    public Bench Command(MavCmd command, float first = 0, float second = 0, float third = 0)
    {
        Writer.Write(new CommandLong { TargetSystem = 1, Command = command, Param1 = first, Param2 = second, Param3 = third });
        return this;
    }

    /// <summary>Has a pilot climb to a hover, and hand it to the companion.</summary>
    public Bench Engaged()
    {
        Autopilot.PilotTakesOff(height: 20);
        Stream(Hover);
        Run(18);
        Assert.True(Autopilot.PilotEngagesCompanion());
        return Run(0.1);
    }

    /// <summary>Lets time pass. What was heard before is forgotten.</summary>
    public Bench Run(double seconds, Action? eachTick = null)
    {
        heard.Clear();
        for (int tick = 0; tick < Math.Round(seconds / 0.004); tick++)
        {
            if (Setpoint is { } setpoint)
            {
                Writer.Write(setpoint);
            }

            eachTick?.Invoke();
            Vehicle.Receive(Writer.Buffer.AsSpan(0, Writer.Length));
            Writer.Clear();
            Vehicle.AdvanceTo(Vehicle.World.NowMicros + 4000);
            heard.AddRange(Frames.From(Vehicle, parser));
        }

        return this;
    }

    public List<T> Heard<T>(int messageId, Func<MavlinkFrame, T> read) =>
        [.. heard.Where(frame => frame.MessageId == messageId).Select(read)];

    public int Count(int messageId) => heard.Count(frame => frame.MessageId == messageId);

    public List<MavResult> Results() => Heard(CommandAck.MessageId, frame => CommandAck.Read(frame).Result);

    public Heartbeat AskHeartbeat() =>
        Command(MavCmd.RequestMessage, Heartbeat.MessageId).Run(0.008).Heard(Heartbeat.MessageId, Heartbeat.Read)[^1];
}
