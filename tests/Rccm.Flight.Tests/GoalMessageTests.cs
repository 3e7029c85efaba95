using Rccm.Control;
using Rccm.Formats.Vehicles;
using Rccm.Guiding;
using Rccm.Guiding.Wire;
using Rccm.Mavlink;
using static Rccm.Flight.Tests.GuidedYard;

namespace Rccm.Flight.Tests;

/// <summary>A client speaks MAVLink to the guide of a flight that is under way.</summary>
public class GoalMessageTests
{
    private const ushort PositionOnly = 0xFF8, WithYaw = 0xBF8;

    private readonly TestFlight flight;
    private readonly Guide guide;
    private readonly ClientPort client;
    private readonly MavlinkParser parser = new();
    private readonly List<MavResult> answers = [];
    private readonly List<Statustext> texts = [];

    public GoalMessageTests()
    {
        flight = UnderWay(out guide);
        client = new ClientPort(guide, new GuideSetup(First.Plan, BuiltInVehicles.Quad500), Heard, _ => { });
    }

    private int Plans => flight.Escort.Events.Count(each => each.Text.Contains("Flying to") || each.Text.Contains("Stopping"));

    [Fact]
    public void What_is_not_a_finite_place_or_comes_from_another_sender_is_refused()
    {
        Target(east: 1, system: 254);
        Target(float.NaN);
        Target(float.PositiveInfinity);
        Target(east: 1, mask: WithYaw, yaw: float.NaN);
        Target(east: 1, frame: MavFrame.BodyNed);
        Target(east: 1, mask: 0xFC7);
        Command(new() { Command = MavCmd.DoPauseContinue }, system: 254);
        Command(new() { Command = MavCmd.NavLand }, system: 254);
        Command(new() { Command = MavCmd.NavLand, Param5 = 47 });
        Command(new() { Command = MavCmd.DoPauseContinue, Param1 = float.NaN });
        Command(new() { Command = MavCmd.DoReposition, Param5 = float.NaN });
        Fly(1);

        Assert.Equal(Enumerable.Repeat(MavResult.Denied, 5), answers);
        Assert.Equal(0, Plans);
        Assert.Equal("rccm: 254/190 is not obeyed: only 255/190 is.", $"{Assert.Single(texts).Text}");
    }

    [Fact]
    public void A_thousand_goals_a_second_are_thinned_to_a_few_plans_and_the_last_is_reached()
    {
        for (int i = 1; i <= 2000; i++)
        {
            Target(east: -i / 500f, mask: WithYaw, yaw: -1);
            flight.For(i % 4 == 0 ? 0.002 : 0);
        }

        Command(new() { Command = MavCmd.DoPauseContinue });
        Command(new() { Command = MavCmd.DoPauseContinue, Param1 = 1 });

        AssertPasses(flight.For(15), new Vec3(8, -4, -3));
        Assert.Equal(-1, flight.Status.Attitude.Heading, 0.02);
        Assert.InRange(Plans, 2, 8);
        Assert.Equal([MavResult.Accepted, MavResult.Accepted], answers);
    }

    [Fact]
    public void A_landing_is_answered_once_the_vehicle_has_taken_its_plan()
    {
        Command(new() { Command = MavCmd.NavLand, Param5 = float.NaN, Param6 = float.NaN });
        Fly(1);

        Assert.Equal([MavResult.InProgress, MavResult.Accepted], answers);
        flight.Until(FlightPhase.Land);
    }

    [Fact]
    public void The_pilot_is_called_when_an_obstacle_is_too_near_to_stop_for()
    {
        guide.Conductor.Change(
            With($"sphere = [{{ center = [{flight.Status.ReferencePositionNed.X + 1.8:0.0}, 0, -2], radius = 0.5 }}]"));
        Fly(1);

        Assert.Equal(
            (MavSeverity.Critical, "rccm: plan is too near an obstacle: take over"), (texts[0].Severity, $"{texts[0].Text}"));
    }

    [Fact]
    public void A_guide_whose_flight_has_died_sends_no_heartbeat_that_could_hold_off_the_autopilots_failsafe()
    {
        HashSet<int> sent = [];
        void Note(byte[] packet) => sent.Add(parser.TryLoadWhole(packet, 0, packet.Length) ? parser.Frame.MessageId : -1);
        var setup = new GuideSetup(First.Plan, BuiltInVehicles.Quad500);
        var alone = new Guide(setup, guide.Conductor.Space, Note, _ => { });
        var port = new ClientPort(alone, setup, Note, _ => { });

        for (double now = 0; now < 5; now += 0.1)
        {
            alone.Step(now);
            port.Step(now);
        }

        Assert.Equal([Tunnel.MessageId], sent);
    }

    [Fact]
    public void No_value_in_any_field_harms_the_guide_or_the_flight()
    {
        var random = new Random(1);
        float[] odd = [float.NaN, float.NegativeInfinity, float.MaxValue, -1e20f, 1e-30f, 0, 0.05f, 19_000];
        float Any(float usual) => random.Next(4) == 0 ? odd[random.Next(odd.Length)] : usual * random.NextSingle();
        for (int i = 0; i < 150; i++)
        {
            Target(Any(5), mask: WithYaw, yaw: Any(1e7f));
            Fly(0.1);
            Command(
                new() { Command = MavCmd.DoReposition, Param1 = Any(9), Param2 = Any(1), Param4 = Any(9), Param7 = Any(500) });
            Fly(0.1);
        }

        Assert.Equal((FlightPhase.Track, 1), (flight.Status.Phase, flight.CertifiedShare));
        Assert.InRange(Plans, 10, 150);
        AssertClear(flight, guide.Conductor.Space);
    }

    private void Fly(double seconds)
    {
        for (double end = flight.Status.Time + seconds; flight.Status.Time < end;)
        {
            client.Step(flight.For(0.01).Status.Time);
        }
    }

    private void Heard(byte[] packet)
    {
        Assert.True(parser.TryLoadWhole(packet, 0, packet.Length));
        answers.AddRange(parser.Frame.MessageId == CommandAck.MessageId ? [CommandAck.Read(parser.Frame).Result] : []);
        texts.AddRange(parser.Frame.MessageId == Statustext.MessageId ? [Statustext.Read(parser.Frame)] : []);
    }

    private void Command(CommandLong command, byte system = 255) =>
        new Port(system, 190, packet => client.Receive(packet)).Send(writer => writer.Write(command with { TargetSystem = 1 }));

    private void Target(
        float east, byte system = 255, MavFrame frame = MavFrame.LocalNed, ushort mask = PositionOnly, float yaw = 0)
    {
        var target = new SetPositionTargetLocalNed { TargetSystem = 1, CoordinateFrame = frame, TypeMask = mask, Yaw = yaw };
        new Port(system, 190, packet => client.Receive(packet)).Send(
            writer => writer.Write(target with { X = 8, Y = east, Z = -3 }));
    }
}
