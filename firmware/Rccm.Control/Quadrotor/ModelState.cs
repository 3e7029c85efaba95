namespace Rccm.Control;

/// <summary>The nine states that a certificate speaks of: x = (p, v, τ, φ, θ). Its input is u = (τ̇, φ̇, θ̇).</summary>
internal struct ModelState
{
    public const int Count = 9;

    /// <summary>Where v and (τ, φ, θ) begin in x.</summary>
    public const int VelocityIndex = 3, AttitudeIndex = 6;

    public Vec3 PositionNed;
    public Vec3 VelocityNed;

    /// <summary>(τ, φ, θ): thrust per unit mass, and the XYZ angles.</summary>
    public Vec3 Attitude;

    /// <summary>The sines and cosines of those angles, kept because an interpreter is slow to work them out again.</summary>
    public ThrustAxis Axis;

    public ModelState(in Vec3 positionNed, in Vec3 velocityNed, in Vec3 attitude)
    {
        PositionNed = positionNed;
        VelocityNed = velocityNed;
        Attitude = attitude;
        Axis = new ThrustAxis(attitude.Y, attitude.Z);
    }

    public ModelState(in Vec3 positionNed, in Vec3 velocityNed, double tau, in ThrustAxis axis)
    {
        PositionNed = positionNed;
        VelocityNed = velocityNed;
        Attitude = new Vec3(tau, axis.Phi, axis.Theta);
        Axis = axis;
    }

    /// <summary>F = τ·b, so that v̇ = g·e₃ − F + w.</summary>
    public readonly Vec3 ThrustNed => Attitude.X * Axis.DownNed;

    public static ModelState From(double[] x) =>
        new(Arrays.Read(x, 0), Arrays.Read(x, VelocityIndex), Arrays.Read(x, AttitudeIndex));

    public readonly void CopyTo(double[] x)
    {
        Arrays.Write(x, 0, PositionNed);
        Arrays.Write(x, VelocityIndex, VelocityNed);
        Arrays.Write(x, AttitudeIndex, Attitude);
    }
}
