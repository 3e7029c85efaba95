using Rccm.Formats;
using Rccm.Formats.Vehicles;
using Rccm.Planning.Checking;
using Rccm.Planning.Imports;

namespace Rccm.Planning.Tests;

/// <summary>A plan is held to the battery, and to the vehicle's own limits.</summary>
public class VehicleLimitTests
{
    private static readonly Vehicle Quad = BuiltInVehicles.Quad500, Loaded = Quad with { Thrust = new(Hover: 0.6, Expo: 0.3) };

    [Fact]
    public void A_hover_that_outlasts_the_pack_fails_when_the_reserve_is_reached()
    {
        // 80% of 5 A h at 17 A lasts 847 s, and the landing takes a few.
        Assert.Null(Judge(Given.Northward(830, 0), Quad));
        Assert.True(Judge(Given.Northward(1500, 0), Quad) is { Limit: PlanFailure.Endurance, Time: > 830 and < 847 });
        Assert.Null(Judge(Given.Northward(1500, 0), Quad with { Battery = null }));
    }

    [Fact]
    public void Thrust_is_judged_at_the_charge_that_is_left()
    {
        Assert.Null(Judge(Given.Northward(60, 0), Loaded));
        Assert.True(Judge(Given.Northward(780, 0), Loaded) is { Limit: PlanFailure.VehicleThrust, Time: > 60 and < 780 });
        Assert.Throws<RefusalException>(() => Planned("start = { position = [0, 0, 2], hold = 780 }\ngoal = [0, 0, 1]", Loaded));
    }

    [Fact]
    public void After_a_long_hold_the_planner_climbs_with_the_thrust_that_is_left()
    {
        LoadedPlan loaded = Planned(
            "start = { position = [0, 0, 2], hold = 700 }\ngoal = [0, 0, 20]",
            Quad with { Thrust = new(Hover: 0.51, Expo: 0.3) });

        Assert.Null(PlanCheck.Judge(loaded.Plan, loaded.Problem));
    }

    [Theory]
    [InlineData(-1.1, 0, "vertical_speed")]
    [InlineData(0.6, 0, "vertical_speed")]
    [InlineData(0, -0.4, "yaw_rate")]
    [InlineData(-1, 0.3, null)]
    public void The_vehicles_limits_on_climb_descent_and_yaw_are_checked(double down, double yawRate, string? limit) =>
        Assert.Equal(
            limit, Judge(new([new(2, [0], [0], [-5, down], [0, yawRate])]), Quad with { Limits = (1, 0.5, 0.3) })?.Limit);

    [Fact]
    public void A_spin_that_no_vehicle_follows_does_not_close() =>
        Assert.Equal("yaw_rate", Judge(new([new(2, [0], [0], [-5], [0, 8.7])]), Quad)?.Limit);

    [Fact]
    public void The_planner_keeps_to_them()
    {
        ReferencePoint[] points =
        [
            .. Planned(
                "start = { position = [0, 0, 2], yaw_deg = 0 }\n"
                    + "waypoints = [{ position = [0, 0, 12], yaw_deg = 170 }, [1, 0, 2]]",
                Quad with { Limits = (1, 0.5, 0.3) }).Plan.Dense(),
        ];

        Assert.InRange(points.Min(point => point.VelocityNed.Z), -1, -0.5);
        Assert.InRange(points.Max(point => point.VelocityNed.Z), 0.4, 0.5);
        Assert.InRange(points.Max(point => Math.Abs(point.YawRate)), 0.1, 0.3 + 1e-9);
    }

    private static PlanFailure? Judge(Trajectory plan, Vehicle vehicle) =>
        PlanCheck.Judge(plan, (Given.Loader with { Vehicle = vehicle }).ProblemFor(plan));

    private static LoadedPlan Planned(string scene, Vehicle vehicle) =>
        Given.Planned(scene, Given.Loader with { Vehicle = vehicle });
}
