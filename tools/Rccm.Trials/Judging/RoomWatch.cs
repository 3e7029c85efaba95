using Rccm.Control;
using Rccm.Flight;
using Rccm.Planning.Geometry;

namespace Rccm.Trials.Judging;

/// <summary>
/// Holds the plans that were made in flight to the room that they promise. A vehicle uses only part of its tube, so a plan that
/// came too near to an obstacle would seldom show as a collision.
/// </summary>
internal sealed class RoomWatch(Scenario scenario)
{
    /// <summary>
    /// In metres: how far from a pad's axis a take-off or a landing may be planned, and what rounding may cost.
    /// </summary>
    private const double OverPad = 0.005, Rounding = 1e-4;

    private readonly ObstacleField obstacles = new([.. scenario.Scene.Solids, .. scenario.Scene.Limits]);
    private readonly Vec3[] pads = [.. PadWatch.PadsOf(scenario.Plan)];
    private readonly double radius = scenario.Scene.VehicleRadius ?? scenario.Vehicle.Radius;

    /// <summary>The name of what a vehicle anywhere in this tick's tube could touch, or null.</summary>
    public string? InTheWay(in FlightStatus status)
    {
        (Vec3 centre, double reach) = (status.ReferencePositionNed - status.PlanOffsetNed, status.Tube + radius - Rounding);
        return scenario.Obstruction is null && obstacles.Nearest(centre, reach) is { } near && near.Distance < reach
            && !pads.Any(pad => (centre - pad).LevelLength < OverPad)
            ? near.Obstacle.Name
            : null;
    }
}
