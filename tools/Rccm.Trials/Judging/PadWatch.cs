using Rccm.Control;
using Rccm.Planning.Checking;

namespace Rccm.Trials.Judging;

/// <summary>
/// A vehicle that takes off or lands touches what it stands on, and crosses the floor of the bounds. Neither counts.
/// </summary>
internal sealed class PadWatch(Scenario scenario)
{
    /// <summary>In metres beyond the tube: how near to a pad that holds.</summary>
    private const double Near = 0.5;

    private readonly Vec3[] pads = [.. PadsOf(scenario.Plan)];
    private readonly double radius = scenario.Scene.VehicleRadius ?? scenario.Vehicle.Radius;

    public static IEnumerable<Vec3> PadsOf(Trajectory plan) =>
        new[] { (plan.Terms.TakesOff, 0), (plan.Terms.Lands, plan.Duration) }
            .Where(end => end.Item1).Select(end => plan.PadUnder(end.Item2));

    /// <summary>
    /// Over a pad, the position raised until the vehicle is above the sill, and above a floor. Elsewhere, the same.
    /// </summary>
    public Vec3 Raised(Vec3 positionNed, double tube, double floorDown = Extent.Huge)
    {
        foreach (Vec3 pad in pads)
        {
            Vec3 from = positionNed - pad;
            if (from.Z < Near && from.LevelLength < tube + Near)
            {
                return new(
                    positionNed.X, positionNed.Y, Math.Min(positionNed.Z, Math.Min(pad.Z, floorDown) - Shaft.Sill - radius));
            }
        }

        return positionNed;
    }
}
