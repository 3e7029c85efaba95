namespace Rccm.Sim.Physics;

/// <summary>One number for each rotor, in the Quad X order of PX4 and ArduPilot. The first two spin anticlockwise.</summary>
internal readonly record struct PerRotor(double FrontRight, double RearLeft, double FrontLeft, double RearRight)
{
    /// <summary>Which way each rotor's thrust rolls the body: those on the left push the right side down.</summary>
    public static PerRotor Roll => new(-1, 1, 1, -1);

    /// <summary>Those at the front raise the nose.</summary>
    public static PerRotor Pitch => new(1, -1, 1, -1);

    /// <summary>Those that spin anticlockwise, seen from above, turn the body clockwise.</summary>
    public static PerRotor Yaw => new(1, 1, -1, -1);

    public double Sum => FrontRight + RearLeft + FrontLeft + RearRight;

    public double Least => Math.Min(Math.Min(FrontRight, RearLeft), Math.Min(FrontLeft, RearRight));

    public double Greatest => Math.Max(Math.Max(FrontRight, RearLeft), Math.Max(FrontLeft, RearRight));

    public static PerRotor operator +(PerRotor a, PerRotor b) =>
        new(a.FrontRight + b.FrontRight, a.RearLeft + b.RearLeft, a.FrontLeft + b.FrontLeft, a.RearRight + b.RearRight);

    public static PerRotor operator *(double k, PerRotor a) => All(k).Times(a);

    public static PerRotor All(double value) => new(value, value, value, value);

    public PerRotor Times(PerRotor b) =>
        new(FrontRight * b.FrontRight, RearLeft * b.RearLeft, FrontLeft * b.FrontLeft, RearRight * b.RearRight);

    /// <summary>Each within 0 to 1. A motor that is sent something other than a number stops.</summary>
    public PerRotor Saturated() => new(Saturate(FrontRight), Saturate(RearLeft), Saturate(FrontLeft), Saturate(RearRight));

    private static double Saturate(double value) => value > 0 ? Math.Min(value, 1) : 0;
}
