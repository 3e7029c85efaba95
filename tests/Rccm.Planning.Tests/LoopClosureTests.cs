using System.Text.RegularExpressions;
using CsCheck;
using Rccm.Formats;
using Rccm.Formats.Onboard;
using Rccm.Formats.Plans;
using Rccm.Formats.Vehicles;
using Rccm.Planning.Checking;
using Rccm.Planning.Geometry;
using Rccm.Planning.Imports;

namespace Rccm.Planning.Tests;

public class LoopClosureTests
{
    private const string Facade = """
        start = [0, -3, 3]
        goal = { position = [30, -3, 3], speed = 2 }
        box = [{ min = [0, 0, 0], max = [30, 10, 15] }]

        """;

    private static readonly PlanLoader Quad500 = Given.Loader with { Vehicle = BuiltInVehicles.Quad500 };

    private static readonly Gen<Vec3> OnSphere =
        Gen.Select(Gen.Double[-1, 1], Gen.Double[-1, 1], Gen.Double[-1, 1], (x, y, z) => new Vec3(x, y, z).UnitOr(Space.UpNed));

    /// <summary>
    /// The feedback is drawn at the edge of its tubes, and its jerk is cut back to the edge of the bound on turning.
    /// </summary>
    [Fact]
    public void The_demand_holds_every_command_that_the_theorem_allows()
    {
        PlanningProblem problem = Given.Problem("wind = { speed = 5 }", BuiltInVehicles.Quad500);
        TubeBudget budget = problem.Closure.Budget;
        double closest = 0;
        Gen.Select(OnSphere.Array[11], Gen.Double[0, 1].Array[2]).ForAll(20_000, drawn =>
        {
            (Vec3[] d, double[] share) = drawn;
            var center =
                new ReferencePoint { VelocityNed = 3 * d[0], AccelerationNed = d[1], JerkNed = 2 * d[2], SnapNed = 5 * d[3] };
            var moved = new ReferencePoint
            {
                VelocityNed = center.VelocityNed.Plus(0.1, d[4]),
                AccelerationNed = center.AccelerationNed.Plus(0.1, d[5]),
                JerkNed = center.JerkNed.Plus(0.1, d[6]),
                SnapNed = center.SnapNed.Plus(0.1, d[7]),
            };
            var plan = new PlannedThrust(moved, problem.Certificate.Gravity, problem.Drag, new(0.055, 0.031, 0.02 * share[0], 0));
            Vec3 level = new Vec3(d[8].X, d[8].Y, 0).UnitOr(Vec3.Zero);
            Vec3 c = share[1] * budget.Peak(LoopOutput.Acceleration) * d[9];
            Vec3 force = plan.Led.Plus(budget.Allowed.SlowLevel, level)
                + new Vec3(0, 0, Math.Sign(d[8].Z) * budget.Allowed.SlowVertical) - c;
            Vec3 axis = force / force.Length;
            double left =
                budget.Peak(LoopOutput.Turning) - Math.Abs(c.Dot(axis)) - (LoopProof.TurningSlope * c.Cross(axis).Length);
            Vec3 jerk =
                Math.Min(budget.Peak(LoopOutput.Jerk), LoopProof.TurningRate * left) * axis.Cross(d[10]).UnitOr(Vec3.Zero);
            double rate = axis.Cross(plan.LedRate - jerk).Length / force.Length;

            OperatingBox bound = problem.Closure.Demand.Near(center, new(0.1, 0.1, 0.1, 0.1));

            Assert.True(bound.Tau.Contains(force.Z) && bound.Tau.Contains(force.Length));
            Assert.InRange(Math.Acos(axis.Z), 0, bound.Phi.High);
            Assert.InRange(rate, 0, bound.PhiDot.High);
            closest = Math.Max(closest, rate / bound.PhiDot.High);
        });
        Assert.InRange(closest, 0.75, 1);
    }

    [Fact]
    public void In_8_gusting_to_12_a_pass_along_a_building_closes_at_its_stated_speed()
    {
        LoadedPlan loaded = Given.Planned(Facade + "wind = { speed = 8, gust = 12 }", Quad500 with { Certificate = null });

        loaded.AssertFlyable();
        Assert.InRange(loaded.Problem.Tube, 0, 0.6);
        Assert.InRange(loaded.Plan.Dense().Max(point => point.VelocityNed.Length), 1.9, 2);
    }

    [Fact]
    public void Too_strong_a_wind_is_refused_with_one_that_passes()
    {
        string message = Assert.Throws<RefusalException>(() => Given.Planned(Facade + "wind = { speed = 14 }", Quad500)).Message;

        double[] advised =
        [
            .. Regex.Match(message, @"would pass in a wind of (\S+) m/s gusting to ([\d.]+)\.").Groups.Values.Skip(1)
                .Select(group => double.Parse(group.Value, System.Globalization.CultureInfo.InvariantCulture)),
        ];
        Assert.InRange(advised[1], 12, 20);
        Given.Planned(Facade, Quad500 with { Conditions = new(null, advised[0], advised[1]) }).AssertFlyable();
    }

    [Fact]
    public void The_position_error_widens_the_tube_by_itself_and_a_plan_file_keeps_all_that_it_was_made_for()
    {
        LoadedPlan without = Given.Planned(Facade + "wind = { speed = 4 }", Quad500);
        LoadedPlan with = Given.Planned(Facade + "wind = { speed = 4 }\nposition_error = 0.7", Quad500);

        PlanTerms terms = PlanFile.Parse(PlanFile.Serialize(with.Plan), "plan.csv").Terms;

        Assert.Equal(0.7, with.Problem.For(without.Plan).Tube - without.Problem.Tube, 1e-12);
        Assert.Equal(new StatedConditions(null, 4, 6, 0.7), StatedConditions.Of(terms.Conditions));
        Assert.Equal(("flight", with.Problem.Tube), (terms.Certificate, terms.Tube));
    }

    [Fact]
    public void A_rate_loop_that_is_slower_than_any_proved_closes_nothing()
    {
        Vehicle slow = BuiltInVehicles.Quad500 with { RateLoop = RateLoop.Px4Stock with { Delay = 0.25 } };

        Assert.Equal("lead", PlanCheck.Judge(Given.Northward(1, 0), Given.Problem("disturbance_bound = 0.01", slow))!.Limit);
    }

    [Fact]
    public void With_no_certificate_named_flight_is_used_where_it_is_about_as_narrow_and_flat_where_flight_does_not_close()
    {
        static PlanTerms Chosen(string wind, OnboardCertificate? named = null) =>
            Given.Planned(Facade + wind, Quad500 with { Certificate = named }).Plan.Terms;
        const string Push = "disturbance_bound = 1";

        // A steady wind of 20 m/s tilts the vehicle past the 47° on which the polynomial metric holds.
        (PlanTerms pushed, PlanTerms gale) = (Chosen(Push), Chosen("wind = { speed = 20, gust = 20 }"));

        Assert.Equal(("flight", "flat"), (pushed.Certificate, gale.Certificate));
        Assert.InRange(pushed.Tube / Chosen(Push, OnboardCertificates.Fallback).Tube, 0, 1.12);
    }

    [Theory]
    [InlineData(2.0, null, null, 2.0, 0, 0)]
    [InlineData(null, 6.0, null, 0, 6, 9)]
    [InlineData(null, null, 7.0, 0, 4, 7)]
    [InlineData(null, null, 3.0, 0, 2, 3)]
    [InlineData(null, null, null, 0.3, 4, 5)]
    public void A_wind_on_the_command_line_replaces_that_of_a_file(
        double? bound, double? speed, double? gust, double usedBound, double usedSpeed, double usedGust)
    {
        FlightConditions used = new StatedConditions(bound, speed, gust).Over(new(0.3, 4, 5, 0.1)).Resolve();

        Assert.Equal(
            (usedBound, usedSpeed, usedGust, 0.1), (used.DisturbanceBound, used.WindSpeed, used.GustSpeed, used.PositionError));
    }
}
