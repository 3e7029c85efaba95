using Rccm.Planning.Scenes;

namespace Rccm.Planning.Splines;

/// <summary>What the smoother may change at a knot.</summary>
internal enum Freedom
{
    /// <summary>Nothing: the vehicle is at rest there, or begins or ends a straight cruise.</summary>
    None,

    /// <summary>How the vehicle passes through it, but not where it is.</summary>
    Motion,

    /// <summary>Its place too: it is only a corner on the way round an obstacle.</summary>
    Place,
}

/// <summary>Where two pieces of a spline meet.</summary>
/// <param name="State">Position, velocity, acceleration and jerk.</param>
/// <param name="Freedom">What may still change.</param>
/// <param name="Duration">Of the piece that ends here.</param>
/// <param name="Pace">On the piece that ends here.</param>
internal sealed record Knot(Vec3[] State, Freedom Freedom, double Duration, Pace Pace)
{
    public Vec3 Position => State[0];

    public static Vec3[] AtRest(Vec3 position) => [position, default, default, default];

    public static Vec3[] StateOf(ReferencePoint point) =>
        [point.PositionNed, point.VelocityNed, point.AccelerationNed, point.JerkNed];

    public TrajectoryPiece PieceFrom(Knot previous) => Hermite.Piece([.. previous.State, .. State], Duration);
}
