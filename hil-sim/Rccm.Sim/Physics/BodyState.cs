using Rccm.Sim.Geometry;

namespace Rccm.Sim.Physics;

/// <summary>Where a rigid body is and how it moves. The ground is the plane z = 0.</summary>
internal readonly record struct BodyState(Vector3D PositionNed, Vector3D VelocityNed, Rotation Attitude, Vector3D RatesFrd)
{
    public double Height => -PositionNed.Z;

    public static BodyState AtRest(Vector3D positionNed, double heading = 0) =>
        new(positionNed, Vector3D.Zero, Rotation.FromHeading(heading), Vector3D.Zero);

    /// <summary>This state plus <paramref name="scale"/> times a time derivative of one.</summary>
    public BodyState Plus(double scale, in BodyState slope) => new(
        PositionNed + (scale * slope.PositionNed),
        VelocityNed + (scale * slope.VelocityNed),
        new(Attitude.W + (scale * slope.Attitude.W), Attitude.Axis + (scale * slope.Attitude.Axis)),
        RatesFrd + (scale * slope.RatesFrd));
}
