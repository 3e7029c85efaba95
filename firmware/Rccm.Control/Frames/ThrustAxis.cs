namespace Rccm.Control;

/// <summary>
/// The body's down axis b, with the roll φ and pitch θ of the sequence R = Rx(φ)·Ry(θ)·Rz(ψ), in which b does not depend on
/// yaw: b = (sin θ, −cos θ·sin φ, cos θ·cos φ). θ and φ are latitude and longitude on a sphere whose pole points north.
/// </summary>
internal readonly struct ThrustAxis
{
    /// <summary>Keeps φ̇ finite where the axis points along the pole, at 90° of pitch, far outside any envelope.</summary>
    private const double SmallestCosTheta = 1e-3;

    public readonly double SinPhi;
    public readonly double CosPhi;
    public readonly double SinTheta;
    public readonly double CosTheta;

    /// <summary>From a unit vector, without trigonometry.</summary>
    public ThrustAxis(in Vec3 downNed)
    {
        double cosTheta = PortableMath.Sqrt((downNed.Y * downNed.Y) + (downNed.Z * downNed.Z));
        bool atPole = cosTheta < SmallestCosTheta;
        SinPhi = atPole ? 0 : -downNed.Y / cosTheta;
        CosPhi = atPole ? 1 : downNed.Z / cosTheta;
        SinTheta = downNed.X;
        CosTheta = atPole ? SmallestCosTheta : cosTheta;
    }

    public ThrustAxis(double phi, double theta)
    {
        double cosTheta = PortableMath.Cos(theta);
        SinPhi = PortableMath.Sin(phi);
        CosPhi = PortableMath.Cos(phi);
        SinTheta = PortableMath.Sin(theta);
        CosTheta = PortableMath.Abs(cosTheta) < SmallestCosTheta ? SmallestCosTheta : cosTheta;
    }

    public double Phi => PortableMath.Atan2(SinPhi, CosPhi);

    public double Theta => PortableMath.Atan2(SinTheta, CosTheta);

    public Vec3 DownNed => new(SinTheta, -CosTheta * SinPhi, CosTheta * CosPhi);

    /// <summary>
    /// The (τ̇, φ̇, θ̇) at which the thrust vector F = τ·b changes by <paramref name="rateNed"/>:
    /// Ḟ = τ̇·b + τ·cos θ·φ̇·e_φ + τ·θ̇·e_θ, with e_φ and e_θ the unit vectors of growing φ and θ. τ must be positive.
    /// </summary>
    public Vec3 InputFor(double tau, in Vec3 rateNed)
    {
        double outward = (CosPhi * rateNed.Z) - (SinPhi * rateNed.Y);
        return new Vec3(
            (SinTheta * rateNed.X) + (CosTheta * outward),
            -((CosPhi * rateNed.Y) + (SinPhi * rateNed.Z)) / (tau * CosTheta),
            ((CosTheta * rateNed.X) - (SinTheta * outward)) / tau);
    }

    /// <summary>Ḟ for the input (τ̇, φ̇, θ̇): the inverse of <see cref="InputFor"/>.</summary>
    public Vec3 ThrustRateFor(double tau, in Vec3 input)
    {
        double outward = (CosTheta * input.X) - (SinTheta * tau * input.Z);
        double sideways = tau * CosTheta * input.Y;
        return new Vec3(
            (SinTheta * input.X) + (CosTheta * tau * input.Z),
            -(SinPhi * outward) - (CosPhi * sideways),
            (CosPhi * outward) - (SinPhi * sideways));
    }
}
