namespace Rccm.Sim.Geometry;

/// <summary>A Hamilton quaternion that takes forward-right-down body vectors to north-east-down, as MAVLink's does.</summary>
internal readonly record struct Rotation(double W, Vector3D Axis)
{
    public static Rotation Identity => new(1, Vector3D.Zero);

    public Rotation Inverse => new(W, -Axis);

    /// <summary>The body's down axis in the world. Thrust points against it.</summary>
    public Vector3D BodyDown => ToWorld(Vector3D.Down);

    /// <summary>The angle between the body's down axis and the vertical.</summary>
    public double Tilt => Math.Acos(Math.Clamp(BodyDown.Z, -1, 1));

    /// <summary>The compass direction of the nose.</summary>
    public double Heading
    {
        get
        {
            Vector3D nose = ToWorld(new(1, 0, 0));
            return Math.Atan2(nose.Y, nose.X);
        }
    }

    public static Rotation operator *(Rotation a, Rotation b) =>
        new((a.W * b.W) - a.Axis.Dot(b.Axis), (a.W * b.Axis) + (b.W * a.Axis) + a.Axis.Cross(b.Axis));

    public static Rotation FromHeading(double heading) => About(heading * Vector3D.Down);

    /// <summary>The turn about <paramref name="turn"/> by its length in radians.</summary>
    public static Rotation About(Vector3D turn)
    {
        (double sin, double cos) = Math.SinCos(turn.Length / 2);
        return new(cos, sin * turn.UnitOr(Vector3D.Zero));
    }

    /// <summary>The inverse of <see cref="About"/>, the shorter way round.</summary>
    public Vector3D ToTurn() => 2 * Math.Atan2(Axis.Length, Math.Abs(W)) * (W < 0 ? -Axis : Axis).UnitOr(Vector3D.Zero);

    public Vector3D ToWorld(Vector3D body)
    {
        Vector3D twice = 2 * Axis.Cross(body);
        return body + (W * twice) + Axis.Cross(twice);
    }

    public Vector3D ToBody(Vector3D world) => Inverse.ToWorld(world);

    public override string ToString() => FormattableString.Invariant($"{W} + {Axis}");

    public Rotation Normalised()
    {
        double scale = 1 / Math.Sqrt((W * W) + Axis.Dot(Axis));
        return new(scale * W, scale * Axis);
    }
}
