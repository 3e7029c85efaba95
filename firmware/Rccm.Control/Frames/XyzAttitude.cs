namespace Rccm.Control;

/// <summary>An attitude as R = Rx(φ)·Ry(θ)·Rz(ψ). Its body rates are ω = Rz(ψ)ᵀ·(φ̇·cos θ, θ̇, φ̇·sin θ + ψ̇).</summary>
internal readonly struct XyzAttitude
{
    public readonly ThrustAxis Axis;
    public readonly double CosPsi;
    public readonly double SinPsi;

    /// <summary>From a unit quaternion. Only products of two of its components enter, so its sign does not matter.</summary>
    public XyzAttitude(in Quat q)
    {
        // The first row of R is (cos θ·cos ψ, −cos θ·sin ψ, sin θ).
        Axis = new ThrustAxis(q.DownNed);
        CosPsi = (1 - (2 * ((q.Y * q.Y) + (q.Z * q.Z)))) / Axis.CosTheta;
        SinPsi = 2 * ((q.W * q.Z) - (q.X * q.Y)) / Axis.CosTheta;
    }

    private XyzAttitude(in ThrustAxis axis, double cosPsi, double sinPsi)
    {
        Axis = axis;
        CosPsi = cosPsi;
        SinPsi = sinPsi;
    }

    /// <summary>(φ̇, θ̇, ψ̇).</summary>
    public Vec3 AngleRates(in Vec3 ratesFrd)
    {
        double phiDot = ((CosPsi * ratesFrd.X) - (SinPsi * ratesFrd.Y)) / Axis.CosTheta;
        return new Vec3(phiDot, (SinPsi * ratesFrd.X) + (CosPsi * ratesFrd.Y), ratesFrd.Z - (Axis.SinTheta * phiDot));
    }

    /// <summary>
    /// The body rates that give φ̇ and θ̇. The rate about the down axis moves neither, and is the caller's to choose.
    /// </summary>
    public Vec3 RatesFrd(double phiDot, double thetaDot, double aboutDown)
    {
        double rolling = Axis.CosTheta * phiDot;
        return new Vec3((CosPsi * rolling) + (SinPsi * thetaDot), (CosPsi * thetaDot) - (SinPsi * rolling), aboutDown);
    }

    /// <summary>The attitude with another axis, and with ψ larger by a small angle (strictly, by its arctangent).</summary>
    public XyzAttitude Turned(in ThrustAxis axis, double angle)
    {
        double scale = 1 / PortableMath.Sqrt(1 + (angle * angle));
        return new XyzAttitude(axis, scale * (CosPsi - (angle * SinPsi)), scale * (SinPsi + (angle * CosPsi)));
    }
}
