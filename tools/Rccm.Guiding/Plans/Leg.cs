using Rccm.Flight;
using Rccm.Planning.Splines;

namespace Rccm.Guiding.Plans;

/// <summary>A plan that joins the course at a time and ends at rest, as the knots in which it is sent.</summary>
internal sealed record Leg(double JoinAt, IReadOnlyList<Knot> Knots)
{
    /// <summary>Made by the flight's own code, so that what is checked here is what is flown.</summary>
    public IReadOnlyList<TrajectoryPiece> Pieces { get; } =
        [.. Knots.Zip(Knots.Skip(1), (from, to) => Course.Fit(Course.NewPiece(), PointOf(from), PointOf(to), to.Duration))];

    /// <summary>The heading to turn to from the join on. With none, the vehicle keeps the one that it has.</summary>
    public double? Yaw { get; init; }

    /// <summary>Whether the flight ends after it.</summary>
    public bool IsLast { get; init; }

    public Vec3 EndNed => Knots[^1].Position;

    private static ReferencePoint PointOf(Knot knot) => new()
    {
        PositionNed = knot.State[0],
        VelocityNed = knot.State[1],
        AccelerationNed = knot.State[2],
        JerkNed = knot.State[3],
    };
}
