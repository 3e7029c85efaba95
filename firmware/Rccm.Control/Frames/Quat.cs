namespace Rccm.Control;

#pragma warning disable CA1051 // Fields, because an interpreter pays for every property as for a call.

/// <summary>
/// An attitude as MAVLink gives it: the Hamilton quaternion that turns forward-right-down into north-east-down.
/// A quaternion and its negative are the same attitude.
/// </summary>
public readonly struct Quat
{
    /// <summary>The scalar part.</summary>
    public readonly double W;

    /// <summary>The first component of the vector part.</summary>
    public readonly double X;

    /// <summary>The second component of the vector part.</summary>
    public readonly double Y;

    /// <summary>The third component of the vector part.</summary>
    public readonly double Z;

    /// <summary>Makes a quaternion from its components, scalar first.</summary>
    public Quat(double w, double x, double y, double z)
    {
        W = w;
        X = x;
        Y = y;
        Z = z;
    }

    /// <summary>Level, and facing north.</summary>
    public static Quat Identity => new(1, 0, 0, 0);

    internal double NormSquared => (W * W) + (X * X) + (Y * Y) + (Z * Z);

    /// <summary>Whether this is finite and near enough to unit length to be an attitude that was only rounded.</summary>
    internal bool IsAttitude
    {
        get
        {
            double squared = NormSquared;
            return PortableMath.IsFinite(squared) && squared > 0.8 && squared < 1.2;
        }
    }

    /// <summary>The body's down axis in north-east-down. Thrust acts against it.</summary>
    internal Vec3 DownNed => new(2 * ((X * Z) + (W * Y)), 2 * ((Y * Z) - (W * X)), 1 - (2 * ((X * X) + (Y * Y))));

    /// <summary>The compass heading of the nose, clockwise from north: the yaw of MAVLink's ZYX angles.</summary>
    internal double Heading => PortableMath.Atan2(2 * ((X * Y) + (W * Z)), 1 - (2 * ((Y * Y) + (Z * Z))));

    /// <summary>The angle between the body's down axis and the vertical.</summary>
    internal double Tilt => 2 * PortableMath.Atan2(PortableMath.Sqrt((X * X) + (Y * Y)), PortableMath.Sqrt((W * W) + (Z * Z)));

    /// <summary>The attitude Rz(yaw)·Ry(pitch)·Rx(roll), from the angles that autopilots and ground stations show.</summary>
    internal static Quat FromRollPitchYaw(double roll, double pitch, double yaw) =>
        FromRotationVector(new Vec3(0, 0, yaw))
            .Times(FromRotationVector(new Vec3(0, pitch, 0)))
            .Times(FromRotationVector(new Vec3(roll, 0, 0)));

    /// <summary>The turn about a vector by its length.</summary>
    internal static Quat FromRotationVector(in Vec3 turn)
    {
        double angle = turn.Length;
        double scale = angle < 1e-8 ? 0.5 : PortableMath.Sin(angle / 2) / angle;
        return new Quat(PortableMath.Cos(angle / 2), scale * turn.X, scale * turn.Y, scale * turn.Z);
    }

    /// <summary>The Hamilton product: this attitude, turned further by <paramref name="b"/> in its own frame.</summary>
    internal Quat Times(in Quat b) => new(
        (W * b.W) - (X * b.X) - (Y * b.Y) - (Z * b.Z),
        (W * b.X) + (X * b.W) + (Y * b.Z) - (Z * b.Y),
        (W * b.Y) - (X * b.Z) + (Y * b.W) + (Z * b.X),
        (W * b.Z) + (X * b.Y) - (Y * b.X) + (Z * b.W));

    internal Quat Conjugate() => new(W, -X, -Y, -Z);

    /// <summary>Scaled to unit length. The zero quaternion gives the identity.</summary>
    internal Quat Normalized()
    {
        double norm = PortableMath.Sqrt(NormSquared);
        return norm == 0 ? Identity : new Quat(W / norm, X / norm, Y / norm, Z / norm);
    }

    /// <summary>The attitude after turning at constant body rates.</summary>
    internal Quat Advanced(in Vec3 ratesFrd, double seconds) => Times(FromRotationVector(ratesFrd * seconds));

    /// <summary>A body vector in north-east-down.</summary>
    internal Vec3 ToNed(in Vec3 frd)
    {
        // v + 2w(q × v) + 2q × (q × v)
        double x = 2 * ((Y * frd.Z) - (Z * frd.Y));
        double y = 2 * ((Z * frd.X) - (X * frd.Z));
        double z = 2 * ((X * frd.Y) - (Y * frd.X));
        return new Vec3(
            frd.X + (W * x) + (Y * z) - (Z * y), frd.Y + (W * y) + (Z * x) - (X * z), frd.Z + (W * z) + (X * y) - (Y * x));
    }

    /// <summary>A north-east-down vector in the body frame.</summary>
    internal Vec3 ToFrd(in Vec3 ned) => Conjugate().ToNed(ned);
}
