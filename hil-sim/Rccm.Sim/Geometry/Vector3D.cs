namespace Rccm.Sim.Geometry;

/// <summary>The simulator's own vector. It shares no geometry with the flight code, so a frame error cannot cancel out.</summary>
internal readonly record struct Vector3D(double X, double Y, double Z)
{
    public static Vector3D Zero => default;

    /// <summary>The third axis of both north-east-down and forward-right-down.</summary>
    public static Vector3D Down => new(0, 0, 1);

    public double Length => Math.Sqrt(Dot(this));

    public Vector3D Horizontal => new(X, Y, 0);

    public static Vector3D operator +(Vector3D a, Vector3D b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    public static Vector3D operator -(Vector3D a, Vector3D b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    public static Vector3D operator -(Vector3D a) => new(-a.X, -a.Y, -a.Z);

    public static Vector3D operator *(double k, Vector3D a) => new(k * a.X, k * a.Y, k * a.Z);

    public static Vector3D operator /(Vector3D a, double k) => 1 / k * a;

    public double Dot(Vector3D other) => (X * other.X) + (Y * other.Y) + (Z * other.Z);

    public Vector3D Cross(Vector3D other) =>
        new((Y * other.Z) - (Z * other.Y), (Z * other.X) - (X * other.Z), (X * other.Y) - (Y * other.X));

    public override string ToString() => FormattableString.Invariant($"({X}, {Y}, {Z})");

    /// <summary>As MAVLink carries it.</summary>
    public (float X, float Y, float Z) ToFloats() => ((float)X, (float)Y, (float)Z);

    /// <summary>The product axis by axis.</summary>
    public Vector3D Times(Vector3D other) => new(X * other.X, Y * other.Y, Z * other.Z);

    /// <summary>The same direction, no longer than <paramref name="limit"/>.</summary>
    public Vector3D LimitedTo(double limit) => Dot(this) > limit * limit ? limit / Length * this : this;

    /// <summary>The same direction at length 1, or <paramref name="fallback"/> if there is no direction.</summary>
    public Vector3D UnitOr(Vector3D fallback) => Length is > 1e-12 and < double.PositiveInfinity ? this / Length : fallback;
}
