using System.Collections.Concurrent;
using Rccm.Control;
using Rccm.Formats.Certificates;
using Rccm.Formats.Plans;
using Rccm.Formats.Tuning;
using Rccm.Formats.Vehicles;
using Rccm.Mavlink;
using Rccm.Sim.Autopilots;
using Rccm.Sim.Faults;
using Rccm.Sim.Winds;
using Rccm.Trials;
using Rccm.Trials.Goals;

namespace Rccm.Flight.Tests;

/// <summary>
/// A simulated flight that a test can steer. Whatever else the test looks at, every tick is held to two promises: all that is on
/// the wire is finite and in range, and a certified vehicle is truly inside its tube.
/// </summary>
internal sealed class TestFlight(Scenario scenario)
{
    private static readonly Certificate Default = CertificateFile.Load("flight");

    /// <summary>By the text of the plan and the vehicle, since fitting a loop takes longer than most flights.</summary>
    private static readonly ConcurrentDictionary<(string Plan, string Vehicle), Lazy<OnboardCertificate>> Fitted = new();

    private readonly Lockstep lockstep = new(scenario);
    private readonly MavlinkParser parser = new();

    public static TheoryData<string> Autopilots => ["px4", "ardupilot"];

    /// <summary>The default vehicle, with a tube that allows for a slow link.</summary>
    public static Vehicle FarFromItsAutopilot => BuiltInVehicles.Quad500 with { Tolerances = new(new() { Latency = 0.05 }) };

    public FlightLoop Loop => lockstep.Loop;

    public Escort Escort => lockstep.Escort!;

    public AutopilotModel Autopilot => lockstep.Vehicle.Autopilot;

    public FlightStatus Status => lockstep.Status;

    public List<Tick> Ticks { get; } = [];

    public List<(double Time, CommandLong Command)> Commands { get; } = [];

    public List<(double Time, NamedValueFloat Value)> Values { get; } = [];

    public List<string> Texts { get; } = [];

    public List<CourseReport> Reports { get; } = [];

    public List<MavResult> Answers { get; } = [];

    public int ParameterWrites { get; private set; }

    public int TimeRequests { get; private set; }

    public double LastSetpointAt { get; private set; } = double.NegativeInfinity;

    public IEnumerable<Tick> Tracking => Ticks.Where(tick => tick.Status.Phase == FlightPhase.Track);

    public double LargestError => Tracking.Max(tick => tick.Error);

    public double CertifiedShare => Tracking.Average(tick => tick.Status.Certified ? 1.0 : 0);

    public IEnumerable<FlightPhase> Phases => Ticks.Select(tick => tick.Status.Phase).Distinct();

    /// <summary>The swerve in the paper's wind, under the rules of a real flight, and in the loop that it would get.</summary>
    public static Scenario On(string autopilot, Trajectory? plan = null, Vehicle? vehicle = null, Certificate? certificate = null)
    {
        var scenario = new Scenario(plan ?? Plans.Swerve, certificate ?? Default, vehicle ?? BuiltInVehicles.Quad500)
        {
            Autopilot = new AutopilotSettings(Enum.Parse<AutopilotKind>(autopilot, ignoreCase: true)).Prepared(),
            Configure = settings => settings.FlyUncertified = false,
        };
        return scenario with
        {
            World = scenario.World with { Wind = WindKind.Paper },
            Onboard = certificate is null ? LoopFor(scenario) : scenario.Onboard,
        };
    }

    public static TestFlight Fly(Scenario scenario) => new TestFlight(scenario).ToTheEnd();

    public TestFlight ToTheEnd() => While(() => !lockstep.IsOver);

    /// <summary>Flies until a phase begins, and fails if the flight ends without it.</summary>
    public TestFlight Until(FlightPhase phase)
    {
        While(() => Status.Phase != phase && !lockstep.IsOver);
        Assert.True(Status.Phase == phase, $"No {phase}: {string.Join(" | ", Texts.Concat(Loop.Refusals()))}");
        return this;
    }

    public TestFlight For(double seconds)
    {
        double end = Status.Time + seconds;
        return While(() => Status.Time < end);
    }

    /// <summary>The world goes on, and the flight code misses its ticks.</summary>
    public TestFlight Stall(double seconds)
    {
        lockstep.Stall(seconds);
        return this;
    }

    public void FromGroundStation(CommandLong command) => lockstep.Vehicle.Receive(Frame(writer => writer.Write(command)));

    public void SetFromGroundStation(ParamSet change) => lockstep.Vehicle.Receive(Frame(writer => writer.Write(change)));

    /// <summary>A ground station's command, as the autopilot passes it on to the flight code.</summary>
    public void Hears(CommandLong command)
    {
        byte[] frame = Frame(writer => writer.Write(command));
        Loop.Receive(frame, 0, frame.Length, 0);
    }

    private static OnboardCertificate LoopFor(Scenario scenario) => Fitted.GetOrAdd(
        (PlanFile.Serialize(scenario.Plan), VehicleFile.Serialize(scenario.Vehicle)),
        _ => new(() =>
            new LoopChoice(scenario.Onboard, scenario.Vehicle.ToProfile(), scenario.Conditions).For(scenario.Plan))).Value;

    private static byte[] Frame(Action<MavlinkWriter> write)
    {
        var writer = new MavlinkWriter(255, 190, 64);
        write(writer);
        return writer.Buffer[..writer.Length];
    }

    private TestFlight While(Func<bool> going)
    {
        while (going())
        {
            lockstep.Step();
            var tick = new Tick(Status, lockstep.Vehicle.Truth, Autopilot.Mode, lockstep.Vehicle.World.SecondsTracked);
            Ticks.Add(tick);
            ReadWire();

            // The promise is about the estimator's frame. A reset moves that frame before any message can say so.
            double estimatorError = Autopilot.Estimator.PositionErrorNed.Length;
            if (tick.Status.Certified && tick.Error > tick.Status.Tube + estimatorError)
            {
                Assert.Fail($"A false guarantee at {tick.Tracked:F3} s: the error is {tick.Error:F3} m.");
            }
        }

        return this;
    }

    private void ReadWire()
    {
        parser.Feed(lockstep.Sent.Array!, 0, lockstep.Sent.Count);
        while (parser.Next())
        {
            switch (parser.Frame.MessageId)
            {
                case SetAttitudeTarget.MessageId: Check(SetAttitudeTarget.Read(parser.Frame)); break;
                case CommandLong.MessageId: Commands.Add((Status.Time, CommandLong.Read(parser.Frame))); break;
                case NamedValueFloat.MessageId: Check(NamedValueFloat.Read(parser.Frame)); break;
                case Statustext.MessageId: Texts.Add(Statustext.Read(parser.Frame).Text.ToString()); break;
                case CommandAck.MessageId: Answers.Add(CommandAck.Read(parser.Frame).Result); break;
                case Tunnel.MessageId: Reports.Add(CourseReport.Read(parser.Frame.Payload, MavlinkWriter.TunnelStart)); break;
                case ParamSet.MessageId: ParameterWrites++; break;
                case Timesync.MessageId: TimeRequests++; break;
            }
        }
    }

    private void Check(NamedValueFloat value)
    {
        Assert.True(float.IsFinite(value.Value));
        Values.Add((Status.Time, value));
    }

    private void Check(SetAttitudeTarget setpoint)
    {
        LastSetpointAt = Status.Time;
        Assert.True(setpoint is
        {
            TypeMask: AttitudeTargetTypemask.AttitudeIgnore,
            Thrust: >= 0 and <= 1,
            BodyRollRate: >= -12.5f and <= 12.5f,
            BodyPitchRate: >= -12.5f and <= 12.5f,
            BodyYawRate: >= -12.5f and <= 12.5f,
        });
    }
}

/// <summary>Short ways to vary a scenario.</summary>
internal static class Variations
{
    public static Scenario Suffering(this Scenario scenario, params Fault[] faults) =>
        scenario with { World = scenario.World with { Faults = faults } };

    public static Scenario Told(this Scenario scenario, Action<FlightSettings> change) =>
        scenario with { Configure = scenario.Configure + change };

    /// <summary>Changes both the wind that is stated and the one that blows.</summary>
    public static Scenario Within(this Scenario scenario, FlightConditions conditions) =>
        scenario with { Conditions = conditions, World = Scenario.Blowing(scenario.World, conditions) };

    public static Scenario WithParameter(this Scenario scenario, string name, double value)
    {
        var parameters = new Dictionary<string, double>(scenario.Autopilot.Parameters) { [name] = value };
        return scenario with { Autopilot = scenario.Autopilot with { Parameters = parameters } };
    }

    /// <summary>Changes the real vehicle, and not what the flight code is told of it.</summary>
    public static Scenario Really(this Scenario scenario, Func<Vehicle, Vehicle> change) =>
        scenario with { World = scenario.World with { Vehicle = change(scenario.World.Vehicle) } };
}
