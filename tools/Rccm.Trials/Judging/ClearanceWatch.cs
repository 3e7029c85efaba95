using Rccm.Control;
using Rccm.Planning.Geometry;

namespace Rccm.Trials.Judging;

/// <summary>Keeps the least gap between the vehicle and the obstacles.</summary>
internal sealed class ClearanceWatch(ObstacleField solids, double vehicleRadius)
{
    private Vec3 measuredAt;
    private double gap = double.NegativeInfinity;

    public double Least { get; private set; } = Extent.Huge;

    public double GapAt(Vec3 positionNed) => (solids.Nearest(positionNed)?.Distance ?? Extent.Huge) - vehicleRadius;

    public void Observe(Vec3 positionNed)
    {
        // A gap shrinks no faster than the vehicle moves, so most ticks need no measuring.
        if (gap - (positionNed - measuredAt).Length < Least)
        {
            (measuredAt, gap) = (positionNed, GapAt(positionNed));
            Least = Math.Min(Least, gap);
        }
    }
}
