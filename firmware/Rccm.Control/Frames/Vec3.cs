namespace Rccm.Control;

#pragma warning disable CA1051 // Fields, because an interpreter pays for every property as for a call.

/// <summary>A vector in space. Its frame is in the name of whatever holds it.</summary>
public readonly struct Vec3
{
    /// <summary>The first component: north, or forward.</summary>
    public readonly double X;

    /// <summary>The second component: east, or right.</summary>
    public readonly double Y;

    /// <summary>The third component: down.</summary>
    public readonly double Z;

    /// <summary>Makes a vector from its components.</summary>
    public Vec3(double x, double y, double z)
    {
        X = x;
        Y = y;
        Z = z;
    }

    /// <summary>The zero vector.</summary>
    public static Vec3 Zero => default;

    /// <summary>The Euclidean length.</summary>
    public double Length => PortableMath.Sqrt((X * X) + (Y * Y) + (Z * Z));

    internal double LengthSquared => (X * X) + (Y * Y) + (Z * Z);

    /// <summary>Of the first two components: over the ground, in north-east-down.</summary>
    internal double LevelLength => PortableMath.Sqrt((X * X) + (Y * Y));

    internal bool IsFinite => PortableMath.IsFinite((X * 0) + (Y * 0) + (Z * 0));

    /// <summary>The sum.</summary>
    public static Vec3 operator +(in Vec3 a, in Vec3 b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    /// <summary>The difference.</summary>
    public static Vec3 operator -(in Vec3 a, in Vec3 b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    /// <summary>The opposite vector.</summary>
    public static Vec3 operator -(in Vec3 a) => new(-a.X, -a.Y, -a.Z);

    /// <summary>The vector scaled.</summary>
    public static Vec3 operator *(double scale, in Vec3 a) => new(scale * a.X, scale * a.Y, scale * a.Z);

    /// <summary>The vector scaled.</summary>
    public static Vec3 operator *(in Vec3 a, double scale) => new(scale * a.X, scale * a.Y, scale * a.Z);

    /// <summary>The vector divided by a number.</summary>
    public static Vec3 operator /(in Vec3 a, double divisor) => new(a.X / divisor, a.Y / divisor, a.Z / divisor);

    internal double Dot(in Vec3 other) => (X * other.X) + (Y * other.Y) + (Z * other.Z);

    internal Vec3 Cross(in Vec3 other) =>
        new((Y * other.Z) - (Z * other.Y), (Z * other.X) - (X * other.Z), (X * other.Y) - (Y * other.X));

    /// <summary>This vector plus <paramref name="scale"/> times another, in one call.</summary>
    internal Vec3 Plus(double scale, in Vec3 other) => new(X + (scale * other.X), Y + (scale * other.Y), Z + (scale * other.Z));

    /// <summary>The nearest vector that is no longer than <paramref name="limit"/>.</summary>
    internal Vec3 Limited(double limit)
    {
        double squared = LengthSquared;
        return squared > limit * limit ? this * (limit / PortableMath.Sqrt(squared)) : this;
    }
}
