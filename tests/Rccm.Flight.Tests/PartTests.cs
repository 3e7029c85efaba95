using CsCheck;
using Rccm.Control;
using Rccm.Mavlink;

namespace Rccm.Flight.Tests;

public class PartTests
{
    [Fact]
    public void Whatever_happens_the_supervisor_takes_control_at_most_once_and_only_when_cleared()
    {
        // Rare conditions are made rare, so that the walks get far into the mission.
        const int Rare =
            (int)(Conditions.Stop | Conditions.Refused | Conditions.CheckOnly | Conditions.Fault | Conditions.Overdue
                | Conditions.Denied);
        Gen<Conditions> any =
            Gen.Select(Gen.Int[0, (1 << 17) - 1], Gen.Int[0, 9], (bits, luck) => (Conditions)(luck == 0 ? bits : bits & ~Rare));
        any.Array[60].Sample(
            walk =>
            {
                var supervisor = new Supervisor();
                bool released = false;
                foreach (Conditions conditions in walk)
                {
                    FlightPhase before = supervisor.Phase;
                    supervisor.Step(conditions, 0);
                    bool inControl = supervisor.IsIn(Supervisor.InControl);
                    Assert.False(inControl && (released || !conditions.HasFlag(Conditions.Engaged)));
                    Assert.False(inControl && conditions.HasFlag(Conditions.Fault));
                    Assert.False(before == FlightPhase.Wait && supervisor.Phase == FlightPhase.Ready
                        && !conditions.HasFlag(Conditions.Cleared));
                    released |= supervisor.IsIn(FlightPhase.Land | FlightPhase.HandOver | FlightPhase.Done);
                }
            },
            iter: 3000,
            threads: 1);
    }

    [Theory]
    [InlineData(0.001, 0.001)]
    [InlineData(0.002, 0.03)]
    [InlineData(0.03, 0.002)]
    public void The_clock_bracket_holds_the_truth_however_the_delay_is_split(double up, double down)
    {
        var uplink = new Uplink(new FlightSettings());
        var clock = new ClockSync(uplink);
        var parser = new MavlinkParser();
        var jitter = new Random(1);
        for (double now = 0; now < 60; now += 0.1)
        {
            uplink.Writer.Clear();
            clock.Tick(now);
            parser.Feed(uplink.Writer.Buffer, 0, uplink.Writer.Length);
            Assert.True(parser.Next());
            double arrival = now + up + (0.005 * jitter.NextDouble()), back = arrival + down + (0.005 * jitter.NextDouble());
            clock.On(Timesync.Read(parser.Frame) with { Tc1 = (long)(Autopilot(arrival) * 1e9) }, back);

            Assert.InRange(Math.Abs(clock.ToLocal(Autopilot(back)) - back), 0, clock.Uncertainty + 1e-5);
            Assert.False(parser.Next());
        }

        Assert.InRange(clock.Uncertainty, 0, ((up + down) / 2) + 0.003);

        // It drifts by 100 ppm, and reboots half way.
        static double Autopilot(double time) => (1.0001 * time) + (time < 29.99 ? 500 : -29);
    }

    /// <summary>PX4's SITL build loses time in this way. At 3 m/s, each slip would move the position by 12 mm.</summary>
    [Fact]
    public void A_clock_that_slips_4_ms_at_a_time_is_followed_without_a_step()
    {
        var uplink = new Uplink(new FlightSettings());
        var clock = new ClockSync(uplink);
        var parser = new MavlinkParser();
        for (double now = 0, last = 0; now < 30; now += 0.004)
        {
            double autopilot = 500 + now - (0.004 * Math.Floor(now / 0.4));
            uplink.Writer.Clear();
            clock.Tick(now);
            parser.Feed(uplink.Writer.Buffer, 0, uplink.Writer.Length);
            if (parser.Next())
            {
                clock.On(Timesync.Read(parser.Frame) with { Tc1 = (long)(autopilot * 1e9) }, now + 0.001);
                double most = Math.Min(clock.Uncertainty + 1e-5, now < 20 ? 0.012 : 0.004);
                Assert.InRange(Math.Abs(clock.ToLocal(autopilot) - now), 0, most);
            }

            Assert.InRange(now < 1 ? 0 : clock.ToLocal(0) - last, -1e-4, 1e-4);
            last = clock.ToLocal(0);
        }
    }

    [Fact]
    public void A_transit_meets_both_its_ends_up_to_jerk()
    {
        var from = ReferencePoint.Hold(new(1, 2, 3), 3) with { VelocityNed = new(0, 0, -0.3), AccelerationNed = new(0, 1, 0) };
        var to = new ReferencePoint { PositionNed = new(9, -4, 0), VelocityNed = new(1, 1, 0), JerkNed = new(0, 0, 2), Yaw = -3 };
        var transit = new Transit(new VehicleProfile { SpeedLimit = 3 });
        transit.Join(from, to);

        ReferencePoint first = transit.Sample(0), last = transit.Sample(transit.Duration - 1e-9);
        foreach ((ReferencePoint wanted, ReferencePoint got) in new[] { (from, first), (to, last) })
        {
            Vec3[] gaps =
            [
                got.PositionNed - wanted.PositionNed, got.VelocityNed - wanted.VelocityNed,
                got.AccelerationNed - wanted.AccelerationNed, got.JerkNed - wanted.JerkNed,
            ];
            Assert.All(gaps, gap => Assert.Equal(0, gap.Length, 1e-6));
            Assert.Equal(0, Math.IEEERemainder(got.Yaw - wanted.Yaw, Math.Tau), 1e-6);
        }
    }

    [Fact]
    public void A_plan_on_the_ellipsoid_ends_where_the_estimators_sphere_puts_that_latitude_and_longitude()
    {
        // At 45° on WGS 84 a degree is 111,131.8 m of latitude and 78,846.8 m of longitude. On PX4's sphere it is 111,194.9 m.
        var plan = new PlacedPlan(
            new([new TrajectoryPiece(1, [0, 111.1318], [0, 78.8468], [-5], [])], new EarthOrigin(45, 179.9995)),
            new FlightSettings());
        plan.On(new GpsGlobalOrigin { Latitude = 449_990_000, Longitude = -1_799_995_000, Altitude = 100_000 });
        plan.On(new HomePosition { Latitude = 1, Altitude = 102_000 });
        plan.Place(Vec3.Zero, hasStood: true, new Px4Dialect(new VehicleProfile()));

        Assert.InRange((plan.Sample(1).PositionNed - new Vec3(2 * 111.1949, 0, -7)).Length, 0, 0.005);
    }
}
