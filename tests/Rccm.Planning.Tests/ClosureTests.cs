using CsCheck;
using Rccm.Formats;
using Rccm.Formats.Onboard;
using Rccm.Formats.Plans;
using Rccm.Formats.Vehicles;
using Rccm.Planning.Checking;
using Rccm.Planning.Geometry;

namespace Rccm.Planning.Tests;

public class ClosureTests
{
    private static readonly Gen<Vec3> InBall = Gen.Select(Gen.Double[-1, 1], Gen.Double[-1, 1], Gen.Double[-1, 1], Gen.Bool)
        .Select((x, y, z, onRim) => onRim ? new Vec3(x, y, z).UnitOr(Space.UpNed) : new Vec3(x, y, z).Limited(1));

    [Fact]
    public void The_enclosure_holds_every_derivative_throughout_its_stretch() =>
        Gen.Select(Gen.Double[-3, 3].Array[1, 12].Array[3], Gen.Double[0, 2].Array[2], InBall).ForAll(300, drawn =>
        {
            (double[][] axes, double[] ends, Vec3 direction) = drawn;
            var piece = new TrajectoryPiece(2, axes[0], axes[1], axes[2], []);
            var enclosure = new PieceEnclosure();
            enclosure.Load(piece);
            enclosure.Cover(ends.Min(), ends.Max());
            ReferencePoint middle = enclosure.Middle;
            for (int i = 0; i <= 20; i++)
            {
                ReferencePoint point = piece.Sample(double.Lerp(ends[0], ends[1], i / 20.0));
                Assert.True(Math.Abs(direction.Dot(point.PositionNed - middle.PositionNed)) <= enclosure.ReachAlong(direction));
                Assert.True(point.VelocityNed.DistanceTo(middle.VelocityNed) <= enclosure.Radius(1));
                Assert.True(point.AccelerationNed.DistanceTo(middle.AccelerationNed) <= enclosure.Radius(2));
                Assert.True(point.JerkNed.DistanceTo(middle.JerkNed) <= enclosure.Radius(3));
                Assert.True(point.SnapNed.DistanceTo(middle.SnapNed) <= enclosure.Radius(4));
            }
        });

    [Theory]
    [InlineData("quadrotor-scheduled", 0, 0, 0)]
    [InlineData("quadrotor-scheduled", 0.3, 0.05, 0.03)]
    [InlineData("quadrotor-scheduled", 0.1, 0.5, 0)]
    [InlineData("flat", 0.2, 0.15, 0.01)]
    public void The_demand_holds_what_the_controller_asks_with_any_estimate(string name, double rotor, double axial, double body)
    {
        OnboardCertificate certificate = OnboardCertificates.Load(name);
        var drag = new DragModel(rotor, axial, body);
        var (demand, monitor) = (new ModelDemand(certificate, 1, drag), new PlanLimits(certificate, 1, 0, 0));
        Gen.Select(InBall.Array[8], Gen.OneOf<double>(0.0, 0.05, 0.8).Array[3]).ForAll(3000, drawn =>
        {
            (Vec3[] d, double[] radius) = drawn;
            var center = new ReferencePoint { VelocityNed = 6 * d[0], AccelerationNed = 3 * d[1], JerkNed = 12 * d[2] };
            var moved = new ReferencePoint
            {
                VelocityNed = center.VelocityNed.Plus(radius[0], d[3]),
                AccelerationNed = center.AccelerationNed.Plus(radius[1], d[4]),
                JerkNed = center.JerkNed.Plus(radius[2], d[5]),
            };
            NominalPoint nominal = NominalPoint.From(
                moved, certificate.Gravity, drag, PlanLimits.EstimateRoom * d[6],
                PlanLimits.EstimateRateRoom * d[7]);

            OperatingBox bound = demand.Near(center, new(radius[0] + 1e-9, radius[1] + 1e-9, radius[2] + 1e-9, 0));

            Assert.True(
                bound.Contains(monitor.Demand(OperatingBox.At(nominal.State.Attitude, nominal.Input))) || !bound.Tau.IsLimited);
        });
    }

    [Fact]
    public void The_first_instant_over_the_speed_limit_is_named()
    {
        // 1 m/s² from rest reaches the 10 m/s of the paper's vehicle after 10 s, which is 4 s into the second piece.
        var plan = new Trajectory([new(6, [0, 0, 0.5], [0], [-1], []), new(6, [18, 6, 0.5], [0], [-1], [])]);

        PlanFailure failure = PlanCheck.Judge(plan, Given.Problem())!;

        Assert.Equal("speed", failure.Limit);
        Assert.Equal(10, failure.Time, 1e-4);
    }

    [Fact]
    public void The_first_instant_of_too_much_pitch_is_where_the_angles_add_up_to_the_envelope()
    {
        // With an acceleration of t m/s²: atan(t/g) for the plan, asin(0.5/|F|) for the estimate, and the tube.
        double g = Given.ModelOnly.Gravity,
        t = PlanCheck.Judge(Given.Northward(8, 0, -5, 0, 1.0 / 6), Given.OnTheModel()) is { Limit: "pitch" } failure
            ? failure.Time
            : double.NaN;

        Assert.Equal(Given.ModelOnly.Envelope.Theta.High,
            Math.Atan(t / g) + Math.Asin(0.5 / double.Hypot(g, t)) + Given.ModelOnly.Tubes.Attitude.Z, 1e-5);
    }

    [Theory]
    [InlineData("thrust", 0, 0, -3, 2)]
    [InlineData("thrust", 0, 0, 1.5, 2)]
    [InlineData("roll", 0, 2.5, 0, 2)]
    [InlineData("thrust_rate", 0, 0, -4, 3)]
    [InlineData("roll_rate", 0, 4, 0, 3)]
    [InlineData("pitch_rate", 4, 0, 0, 3)]
    public void Each_limit_of_the_model_is_named(string limit, double north, double east, double down, int power)
    {
        double[] Axis(double start, double term) => [start, .. new double[power - 1], term];

        PlanFailure failure =
            PlanCheck.Judge(new Trajectory([new(0.1, Axis(0, north), Axis(0, east), Axis(-1, down), [])]), Given.OnTheModel())!;

        Assert.Equal((limit, 0), (failure.Limit, failure.Time));
    }

    [Fact]
    public void A_jolt_of_a_tenth_of_a_millisecond_is_found()
    {
        TrajectoryPiece hover = new(1.00333, [0], [0], [-1], []), jolt = new(1e-4, [0, 0, 0, 10], [0], [-1], []);

        PlanFailure failure = PlanCheck.Judge(new Trajectory([hover, jolt, hover]), Given.OnTheModel())!;

        Assert.Equal(("pitch_rate", 1.00333), (failure.Limit, failure.Time));
    }

    [Fact]
    public void Drag_and_the_vehicles_own_thrust_are_counted()
    {
        Vehicle paper = BuiltInVehicles.Paper;
        Trajectory cruise = Given.Northward(100, 0, paper.SpeedLimit);

        Assert.Null(PlanCheck.Judge(cruise, Given.Problem()));
        Assert.Equal("envelope", PlanCheck.Judge(cruise, Given.Problem("", paper with { Drag = new(0.9, 0.9, 0) }))?.Limit);
        Assert.Equal("vehicle_thrust", PlanCheck.Judge(cruise, Given.Problem("", paper with { Thrust = new(0.85, 0) }))?.Limit);
    }

    [Fact]
    public void A_wall_of_5_cm_cannot_be_jumped()
    {
        PlanningProblem problem = Given.Problem("disturbance_bound = 0.001\n[[box]]\nmin = [777.7, -9, 0]\nmax = [777.75, 9, 9]");

        PlanFailure failure = PlanCheck.Judge(Given.Northward(200, 0, 10), problem)!;

        Assert.Equal("clearance", failure.Limit);
        Assert.Equal((777.7 - problem.Tube) / 10, failure.Time, 1e-4);
        Assert.Throws<RefusalException>(
            () => Retiming.Slow(Given.Northward(200, 0, 10), problem, TestContext.Current.CancellationToken));
    }

    [Theory]
    [InlineData(1e-6, true)]
    [InlineData(-1e-6, false)]
    public void Two_kilometres_along_a_wall_are_judged_to_a_micrometre(double spare, bool closes)
    {
        double side = Given.Problem().Tube + 0.25 + spare;
        PlanningProblem problem = Given.Problem($"vehicle_radius = 0.25\n[[box]]\nmin = [100, {side}, 0]\nmax = [1900, 9, 9]");

        Assert.Equal(closes, PlanCheck.Judge(Given.Northward(200, 0, 10), problem) is null);
    }

    [Fact]
    public void A_plan_at_height_zero_is_judged_where_it_is_flown()
    {
        var flat = new Trajectory([new(5, [0, 1], [0], [0], [])]);

        Assert.Contains(
            "1 m above the ground", PlanCheck.Judge(flat, Given.Problem("[[sphere]]\ncenter = [3, 0, 1]\nradius = 0.1"))?.Words);
        Assert.Null(PlanCheck.Judge(flat, Given.Problem("bounds = { min = [-1, -1, 0], max = [6, 1, 2] }")));
    }

    [Fact]
    public void The_library_also_judges_a_plan_at_height_zero_where_a_controller_would_track_it()
    {
        using var scratch = new Scratch();
        string scene = scratch.Write("scene.toml", "[[sphere]]\ncenter = [3, 0, 0]\nradius = 0.1");

        Assert.Throws<RefusalException>(
            () => Planner.Check(new Trajectory([new(5, [0, 1], [0], [0], [])]), Given.ModelOnly, "paper", 1, scene));
    }

    [Theory]
    [InlineData(0.1, 0, "its tube does not clear the ground")]
    [InlineData(2, 0.005, "miss each other by up to 0.005 m")]
    public void What_the_tube_does_not_count_is_warned_of(double height, double gap, string words)
    {
        var plan = new Trajectory([new(5, [0], [0], [-height], []), new(5, [gap], [0], [-height], [])]);

        Assert.Contains(words, Assert.Single(PlanCheck.Warnings(plan, Given.Problem())));
    }

    [Fact]
    public void The_papers_own_plan_does_not_close_with_the_papers_own_certificate()
    {
        Trajectory plan = PlanFile.Load(Needs.Shared("reference/quadrotor-rccm-p-plan-nwu.csv"));

        var refusal = Assert.Throws<RefusalException>(
            () => Planner.Check(plan, OnboardCertificates.Load("quadrotor-rccm-p"), "paper", 1, null));

        Assert.StartsWith("At 0.000 s", refusal.Message);
    }

    [Fact]
    public void Retiming_keeps_the_path_and_slows_no_more_than_is_needed()
    {
        // 4 m from rest to rest in a second.
        Trajectory fast = Given.Northward(1, 0, 0, 0, 0, 140, -336, 280, -80);
        PlanningProblem problem = Given.Problem();

        (Trajectory slow, double factor) = Retiming.Slow(fast, problem, TestContext.Current.CancellationToken);

        Trajectory littleFaster =
            Given.Northward(factor / 1.02, [.. fast.Piece(0).North.Select((c, k) => c * Math.Pow(1.02 / factor, k))]);
        Assert.Null(PlanCheck.Judge(slow, problem));
        Assert.NotNull(PlanCheck.Judge(littleFaster, problem));
        Assert.Equal(fast.Sample(0.3).PositionNed.X, slow.Sample(0.3 * factor).PositionNed.X, 1e-12);
        Assert.Equal(1, Retiming.Slow(slow, problem, TestContext.Current.CancellationToken).Factor);
    }

    [Fact]
    public void Retiming_closes_the_gaps_of_six_decimals_so_that_its_file_can_be_read()
    {
        const string Rounded = "duration,y^0,z^0,x^0,x^1,x^2,x^3,x^4,x^5,x^6\n5,0,1,0,11,0,0,0,0,0\n1,0,1,55.005,11,0,0,0,0,0\n";

        Trajectory slow =
            Retiming.Slow(PlanFile.Parse(Rounded, "plan.csv"), Given.Problem(), TestContext.Current.CancellationToken).Plan;

        Assert.InRange(PlanGaps.Largest(PlanFile.Parse(PlanFile.Serialize(slow), "slow.csv")).Position, 0, 1e-9);
    }
}
