namespace Rccm.Control;

/// <summary>
/// How far each quantity can be from its reference, per m/s² of disturbance. <see cref="Extent.Huge"/> if unknown.
/// </summary>
internal sealed class TubeGains
{
    public double Position = Extent.Huge;
    public double Velocity = Extent.Huge;

    /// <summary>For τ, φ and θ, under a polynomial metric.</summary>
    public Vec3 Attitude;

    /// <summary>For τ̇, φ̇ and θ̇, under a polynomial metric.</summary>
    public Vec3 Input;

    /// <summary>For the thrust vector, under the closed-form metric, which has this in place of <see cref="Attitude"/>.</summary>
    public double Acceleration;

    /// <summary>For its rate, under the closed-form metric, which has this in place of <see cref="Input"/>.</summary>
    public double Jerk;
}
