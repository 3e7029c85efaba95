using Rccm.Control;
using Rccm.Formats.Vehicles;
using Rccm.Guiding.Plans;
using Rccm.Guiding.Wire;
using Rccm.Mavlink;
using Rccm.Planning;
using Rccm.Planning.Scenes;
using Rccm.Planning.Splines;
using Rccm.Sim;
using Rccm.Trials;
using Rccm.Trials.Campaigns;

namespace Rccm.Flight.Tests;

/// <summary>The flight's side of a change of plan, with plans that are made by hand and no guide.</summary>
public class NewPlanTests
{
    private const double JoinAt = 3, WideTube = 5;

    private static readonly Trajectory First = new(
        [.. Plans.Build(7, north: 4, east: 0, height: 2, climb: 0).Pieces()], null,
        new(FlightConditions.Usual) { Cap = new Vigour(3, 2, 3) });

    private static readonly Vec3 Aside = new(4, 2, -2), FirstEnd = new(4, 0, -2);

    private static Scenario Guided => TestFlight.On("px4", First).Told(settings => settings.Guide = new(1, 195));

    /// <summary>It has thrust to spare at any charge, so that only the charge itself can run out.</summary>
    private static Scenario Strong => TestFlight.On("px4", First, BuiltInVehicles.Quad500 with { Thrust = new(0.35, Expo: 0.3) })
        .Told(Guided.Configure!);

    [Fact]
    public void A_plan_whose_parts_come_in_any_order_is_joined_with_no_step_and_flown_certified()
    {
        TestFlight flight = Offered(Guided, Good().Parts.Reverse()).For(30);

        Vec3[] path = [.. flight.Tracking.Select(tick => tick.Status.ReferencePositionNed)];
        double[] jerks = [.. Enumerable.Range(3, path.Length - 3)
            .Select(i => (path[i] - (3 * path[i - 1]) + (3 * path[i - 2]) - path[i - 3]).Length / Math.Pow(0.004, 3))];
        Assert.Equal((OfferVerdict.Accepted, Good().Id), (flight.Reports[^1].Verdict, flight.Reports[^1].CourseId));
        Assert.InRange((path[^1] - Aside).Length, 0, 1e-9);
        Assert.InRange(jerks.Zip(jerks.Skip(1), (a, b) => Math.Abs(b - a)).Max(), 0, 0.05);
        Assert.Equal((FlightPhase.Track, 1), (flight.Status.Phase, flight.CertifiedShare));
    }

    [Fact]
    public void A_plan_that_is_marked_as_the_last_is_landed_from()
    {
        var last = new Offer(Good().Leg with { IsLast = true }, Course.IdOf(First), WideTube);

        TestFlight flight = Offered(Guided, last.Parts).Until(FlightPhase.Land).ToTheEnd();

        Assert.Equal(FlightOutcome.Completed, flight.Status.Outcome);
        Assert.InRange((EndOf(flight) - Aside).Length, 0, 1e-9);
    }

    [Theory]
    [InlineData(true, "Stopped")]
    [InlineData(false, "Aborted")]
    public void The_hover_after_a_new_plan_ends_on_request_or_on_a_low_battery_and_never_lands(bool asked, string outcome)
    {
        Scenario drained = Guided.Really(vehicle => vehicle with { Battery = vehicle.Battery! with { CapacityAh = 0.2 } });
        TestFlight flight = Offered(asked ? Guided : drained, Good().Parts).For(10);

        if (asked)
        {
            flight.Loop.RequestStop();
        }

        Assert.Equal(outcome, $"{flight.Until(FlightPhase.HandOver).Status.Outcome}");
        Assert.Equal(asked ? Faults.None : Faults.LowBattery, flight.Status.Faults);
        Assert.Contains("It was first brought to rest along the plan.", flight.Loop.Causes());
        Assert.DoesNotContain(FlightPhase.Land, flight.Phases);
    }

    [Fact]
    public void A_battery_that_is_not_counted_runs_low_by_reckoning()
    {
        var battery = new ChargeWatch(null);
        bool IsLowAfter(double used, double now)
        {
            battery.Reckon(used);
            battery.On(new SysStatus { BatteryRemaining = -1 }, armed: true, now);
            battery.On(new SysStatus { BatteryRemaining = -1 }, armed: true, now + 2);
            return battery.IsLow;
        }

        Assert.Equal((false, true), (IsLowAfter(0.8, 0), IsLowAfter(0.9, 10)));
    }

    [Fact]
    public void The_heading_turns_the_short_way_with_no_step_in_its_rate_and_within_the_limit()
    {
        (var turn, var point, List<ReferencePoint> turned) = (new Turn(rateLimit: 0.5), default(ReferencePoint), []);
        turn.From(1, aim: true, heading: -3);
        for (double time = 0; time < 12; time += 0.004)
        {
            (point.Yaw, point.YawRate) = (2 - (0.3 * time), -0.3);
            turn.Apply(ref point, time, time);
            turned.Add(point);
        }

        Assert.Equal(1.85, turned[125].Yaw, 1e-9);
        Assert.Equal(Math.Tau - 3, turned[^1].Yaw, 1e-4);
        Assert.Equal(0.5, turned.Max(each => Math.Abs(each.YawRate)), 1e-9);
        Assert.InRange(turned.Zip(turned.Skip(1), (a, b) => Math.Abs(b.YawRate - a.YawRate)).Max(), 0, 0.0065);
    }

    [Fact]
    public void A_plan_is_taken_in_the_hover_at_the_end_of_the_last()
    {
        TestFlight flight = new TestFlight(Guided.Told(settings => settings.HoldTime = 4)).Until(FlightPhase.Track).For(8);

        Hear(flight, Packets(OfferOf(9, [Knot.AtRest(FirstEnd), Knot.AtRest(Aside)]).Parts)).For(0.9);

        Assert.InRange((flight.Status.ReferencePositionNed - FirstEnd).Length, 0, 1e-9);
        Assert.InRange((EndOf(flight.For(6)) - Aside).Length, 0, 1e-9);
    }

    [Theory]
    [InlineData("a step in jerk", "NotJoined")]
    [InlineData("ends moving", "NotAtRest")]
    [InlineData("harder than the cap", "DoesNotClose Vigour")]
    [InlineData("faster than the cap", "DoesNotClose Speed")]
    [InlineData("outlasts the battery", "DoesNotClose Endurance")]
    [InlineData("late", "Late")]
    [InlineData("far ahead", "TooEarly")]
    [InlineData("after another plan", "OtherCourse")]
    [InlineData("narrow", "TubeTooNarrow")]
    [InlineData("not finite", "Damaged")]
    [InlineData("no yaw", "Damaged")]
    [InlineData("huge", "Damaged")]
    [InlineData("no duration", "Damaged")]
    [InlineData("a flipped bit", "Damaged")]
    [InlineData("too many pieces", "Damaged")]
    [InlineData("a part missing", "Pending")]
    public void A_bad_plan_is_refused_with_its_cause_and_the_old_one_goes_on(string fault, string verdict)
    {
        Vec3[] join = StateAt(JoinAt), end = Knot.AtRest(Aside);
        IEnumerable<byte[]> parts = fault switch
        {
            "a step in jerk" => OfferOf(JoinAt, [[.. join[..3], join[3] + new Vec3(0, 1e-4, 0)], end]).Parts,
            "ends moving" => OfferOf(JoinAt, [join, [Aside, new(0.01, 0, 0), default, default]]).Parts,
            "harder than the cap" => OfferOf(JoinAt, [join, end], seconds: 3).Parts,
            "faster than the cap" => OfferOf(JoinAt, [join, Knot.AtRest(new(40, 0, -2))], seconds: 20).Parts,
            "outlasts the battery" =>
                OfferOf(8, [Knot.AtRest(FirstEnd), end], seconds: (1 - Pack.Reserve) / Screen().Drain).Parts,
            "late" => OfferOf(0.5, [StateAt(0.5), end], seconds: 8).Parts,
            "far ahead" => OfferOf(100, [Knot.AtRest(FirstEnd), end]).Parts,
            "after another plan" => new Offer(Good().Leg, 7, WideTube).Parts,
            "narrow" => new Offer(Good().Leg, Course.IdOf(First), 0.1).Parts,
            "not finite" => Changed(2, part => LittleEndian.WriteDouble(part, PlanWire.BodyAt + 32, double.NaN), reseal: true),
            "no yaw" => Changed(0, part => LittleEndian.WriteDouble(part, PlanWire.BodyAt + PlanWire.YawAt, double.NaN), true),
            "huge" => Changed(2, part => LittleEndian.WriteDouble(part, PlanWire.BodyAt + 8, 1e300), reseal: true),
            "no duration" => Changed(2, part => LittleEndian.WriteDouble(part, PlanWire.BodyAt, 0), reseal: true),
            "a flipped bit" => Changed(2, part => part[PlanWire.BodyAt + 8] ^= 1, reseal: false),
            "too many pieces" => Changed(0, part => part[PlanWire.BodyAt + PlanWire.CountAt] = 200, reseal: true),
            _ => Good().Parts.SkipLast(1),
        };

        TestFlight flight = Offered(fault == "outlasts the battery" ? Strong : Guided, parts).Until(FlightPhase.Land);

        CourseReport last = flight.Reports[^1];
        Assert.Equal(verdict, $"{last.Verdict} {last.Limit}".Replace(" None", ""));
        Assert.InRange((EndOf(flight) - FirstEnd).Length, 0, 1e-9);
    }

    [Theory]
    [InlineData(1, "Accepted None")]
    [InlineData(1.25, "DoesNotClose VehicleThrust")]
    public void A_new_plan_is_judged_on_the_weight_that_was_found_at_take_off(double weight, string verdict)
    {
        Scenario loaded = Guided.Really(vehicle => Variation.WithMassScaled(vehicle, weight));

        // It outlasts much of the charge, and so of the thrust, but not the reserve.
        Offer slow = OfferOf(8, [Knot.AtRest(FirstEnd), Knot.AtRest(Aside)], seconds: 0.6 / Screen().Drain);
        CourseReport last = Offered(loaded, slow.Parts).For(2).Reports[^1];

        Assert.Equal(verdict, $"{last.Verdict} {last.Limit}");
    }

    [Theory]
    [InlineData(false, 1, 195)]
    [InlineData(true, 1, 196)]
    [InlineData(true, 255, 195)]
    public void Plans_are_taken_only_when_asked_for_and_only_from_the_guide(bool guided, byte system, byte component)
    {
        TestFlight flight = new TestFlight(Guided.Told(settings => settings.Guide = guided ? settings.Guide : null))
            .Until(FlightPhase.Track).For(1);

        Hear(flight, Packets(Good().Parts, system, component)).Until(FlightPhase.Land);

        Assert.Empty(flight.Reports);
        Assert.InRange((EndOf(flight) - FirstEnd).Length, 0, 1e-9);
    }

    [Fact]
    public void A_stop_brakes_along_the_new_plan_and_no_plan_undoes_it()
    {
        TestFlight flight = Offered(Guided, Good().Parts).For(2.2);
        var next = new Offer(LegOf(20, [Knot.AtRest(Aside), Knot.AtRest(FirstEnd)], 5), Good().Id, WideTube);

        flight.Loop.RequestStop();
        Hear(flight.For(0.1), Packets(next.Parts)).ToTheEnd();

        Vec3 rest = EndOf(flight);
        Assert.Equal((FlightOutcome.Stopped, 1), (flight.Status.Outcome, flight.CertifiedShare));
        Assert.Equal(OfferVerdict.NotOpen, flight.Reports[^1].Verdict);
        Assert.InRange(rest.Y, 0.05, Aside.Y - 0.05);
        Assert.InRange(Good().Leg.Pieces[0].Samples(5000).Min(point => (point.PositionNed - rest).Length), 0, 1e-3);
    }

    [Fact]
    public void A_plan_is_checked_a_few_stretches_a_tick()
    {
        (Course course, PlanInbox inbox) = (new(First.WithRoom(Course.Room), new()), new());
        var exam = new PlanExam(course, inbox, Screen());
        OfferOf(8, [.. Enumerable.Repeat(Knot.AtRest(FirstEnd), PlanWire.MostPieces + 1)]).Parts.ToList()
            .ForEach(part => inbox.Take(part, 0));

        int ticks = 0;
        for (; exam.Verdict == OfferVerdict.Pending; ticks++)
        {
            exam.Step(open: true, planTime: 0, charge: 1);
        }

        Assert.Equal((OfferVerdict.Accepted, (2 * PlanWire.MostPieces / PlanExam.StretchesPerTick) + 1), (exam.Verdict, ticks));
    }

    [Fact]
    public void A_flood_of_plans_allocates_nothing_gets_few_answers_and_leaves_the_flight_certified()
    {
        FlightLoop loop = Guided.CreateLoop(Guided.FlightSettings());
        (var vehicle, var random) = (new SimulatedVehicle(Guided.World, Guided.Autopilot), new Random(1));
        (long allocated, int answers, int doubted) = (0, 0, 0);
        for (long now = 0; loop.Status.PlanTime < 9 && now < 60_000_000; now += 4000)
        {
            // The good plan stands alone for a moment. Then every tick brings four parts of noise.
            vehicle.AdvanceTo(now);
            List<byte> arrived = loop.Status.PlanTime is > 1 and < 1.2
                ? [.. Packets(Good().Parts)]
                : [.. Packets(Enumerable.Range(0, 4).Select(_ => Noise(random)))];
            while (vehicle.TryTransmit(out ArraySegment<byte> packet))
            {
                arrived.AddRange(packet);
            }

            (byte[] bytes, long before) = ([.. arrived], GC.GetAllocatedBytesForCurrentThread());
            loop.Receive(bytes, 0, bytes.Length, now);
            loop.Tick(now);
            bool tracks = loop.Status.Phase == FlightPhase.Track;
            allocated += tracks ? GC.GetAllocatedBytesForCurrentThread() - before : 0;
            doubted += tracks && !loop.Status.Certified ? 1 : 0;
            answers += tracks ? CountReports(loop) : 0;
            vehicle.Receive(loop.Outbox.AsSpan(0, loop.OutboxLength));
        }

        Assert.Equal((0, 0), (allocated, doubted));
        Assert.InRange(answers, 9, 9 * 26);
        Assert.InRange((loop.Status.ReferencePositionNed - Aside).Length, 0, 1e-9);
    }

    private static PlanScreen Screen() => new(Guided.Onboard, Guided.ControllerSettings, 5);

    private static int CountReports(FlightLoop loop)
    {
        (var parser, int count) = (new MavlinkParser(), 0);
        for (parser.Feed(loop.Outbox, 0, loop.OutboxLength); parser.Next();)
        {
            count += parser.Frame.MessageId == Tunnel.MessageId ? 1 : 0;
        }

        return count;
    }

    private static byte[] Noise(Random random)
    {
        byte[] part = new byte[MavlinkWriter.TunnelCapacity];
        random.NextBytes(part);
        (part[0], part[PlanWire.IndexAt]) =
            (PlanWire.Part, (byte)(random.Next(4) == 0 ? part[PlanWire.IndexAt] : random.Next(4)));
        LittleEndian.WriteUInt32(part, PlanWire.IdAt, (uint)random.Next(2));
        return part;
    }

    private static Vec3 EndOf(TestFlight flight) => flight.Tracking.Last().Status.ReferencePositionNed;

    private static Vec3[] StateAt(double seconds) => Knot.StateOf(First.Sample(seconds));

    private static Offer Good() => OfferOf(JoinAt, [StateAt(JoinAt), Knot.AtRest(Aside)]);

    private static Leg LegOf(double joinAt, Vec3[][] states, double seconds) =>
        new(joinAt, [.. states.Select(state => new Knot(state, Freedom.None, seconds, Pace.Free))]);

    private static Offer OfferOf(double joinAt, Vec3[][] states, double seconds = 5) =>
        new(LegOf(joinAt, states, seconds), Course.IdOf(First), WideTube);

    private static IReadOnlyList<byte[]> Changed(int index, Action<byte[]> change, bool reseal)
    {
        IReadOnlyList<byte[]> parts = Good().Parts;
        change(parts[index]);
        _ = reseal ? Offer.Seal(parts) : 0;
        return parts;
    }

    private static byte[] Packets(IEnumerable<byte[]> parts, byte system = 1, byte component = 195)
    {
        var writer = new MavlinkWriter(system, component, 8192);
        parts.ToList().ForEach(part => PlanWire.Send(writer, 1, 191, part));
        return writer.Buffer[..writer.Length];
    }

    private static TestFlight Hear(TestFlight flight, byte[] bytes)
    {
        flight.Loop.Receive(bytes, 0, bytes.Length, 0);
        return flight;
    }

    private static TestFlight Offered(Scenario scenario, IEnumerable<byte[]> parts) =>
        Hear(new TestFlight(scenario).Until(FlightPhase.Track).For(1), Packets(parts));
}
