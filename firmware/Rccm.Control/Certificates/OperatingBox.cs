namespace Rccm.Control;

/// <summary>
/// Ranges of thrust per unit mass τ, of the XYZ angles φ and θ, and of their rates: an envelope, or a demand on one.
/// </summary>
internal struct OperatingBox
{
    public Extent Tau;
    public Extent Phi;
    public Extent Theta;
    public Extent TauDot;
    public Extent PhiDot;
    public Extent ThetaDot;

    /// <summary>The box that holds only (τ, φ, θ) and (τ̇, φ̇, θ̇).</summary>
    public static OperatingBox At(Vec3 attitude, Vec3 input) => new()
    {
        Tau = new Extent(attitude.X, attitude.X),
        Phi = new Extent(attitude.Y, attitude.Y),
        Theta = new Extent(attitude.Z, attitude.Z),
        TauDot = new Extent(input.X, input.X),
        PhiDot = new Extent(input.Y, input.Y),
        ThetaDot = new Extent(input.Z, input.Z),
    };

    public readonly bool ContainsAttitude(Vec3 attitude) =>
        Tau.Contains(attitude.X) && Phi.Contains(attitude.Y) && Theta.Contains(attitude.Z);

    public readonly bool ContainsInput(Vec3 input) =>
        TauDot.Contains(input.X) && PhiDot.Contains(input.Y) && ThetaDot.Contains(input.Z);

    public readonly bool Contains(in OperatingBox other) =>
        Tau.Contains(other.Tau) && Phi.Contains(other.Phi) && Theta.Contains(other.Theta)
        && TauDot.Contains(other.TauDot) && PhiDot.Contains(other.PhiDot) && ThetaDot.Contains(other.ThetaDot);

    /// <summary>Each range grown by its own margin, or shrunk by a negative one.</summary>
    public readonly OperatingBox Widened(Vec3 attitude, Vec3 input) => new()
    {
        Tau = Tau.Widened(attitude.X),
        Phi = Phi.Widened(attitude.Y),
        Theta = Theta.Widened(attitude.Z),
        TauDot = TauDot.Widened(input.X),
        PhiDot = PhiDot.Widened(input.Y),
        ThetaDot = ThetaDot.Widened(input.Z),
    };

    /// <summary>
    /// A box that holds every point of this one after its thrust vector F = τ·b is moved by up to <paramref name="shift"/>, and
    /// Ḟ by up to <paramref name="shiftRate"/>. It is unlimited if that could bring F to zero or to 90° of pitch.
    /// </summary>
    public readonly OperatingBox WithThrustShifted(double shift, double shiftRate)
    {
        if (shift == 0 && shiftRate == 0)
        {
            return this;
        }

        // F lies at least `reach` from the north axis, about which φ turns.
        double pitch = PortableMath.Min(Theta.Magnitude, PortableMath.HalfPi);
        double tau = Tau.Low, reach = tau * PortableMath.Cos(pitch);
        if (!PortableMath.IsFinite(reach) || tau <= shift || reach <= shift)
        {
            return Widened(new Vec3(Extent.Huge, Extent.Huge, Extent.Huge), new Vec3(Extent.Huge, Extent.Huge, Extent.Huge));
        }

        // b turns by at most δ, with sin δ = shift / τ, and φ by at most Δφ, with sin Δφ = shift / (τ·cos θ).
        double sinDelta = shift / tau, sinRoll = shift / reach, sinPitch = PortableMath.Sin(pitch);
        double tauDot = TauDot.Magnitude, phiDot = PhiDot.Magnitude, thetaDot = ThetaDot.Magnitude;

        // Ḟ = τ̇·b + τ·cos θ·φ̇·e_φ + τ·θ̇·e_θ is projected on the turned axes b′, e_φ′ and e_θ′, where
        // |b·e′| ≤ sin δ, |e_θ·e_φ′| ≤ sin θ·sin Δφ and |e_φ·e_θ′| ≤ sin θ′·sin Δφ. Each bound is largest at the least τ.
        double leak = (tauDot * sinDelta) + shiftRate;
        double newTauDot = tauDot + (shift * PortableMath.Sqrt((phiDot * phiDot) + (thetaDot * thetaDot))) + shiftRate;
        double newPhiDot = ((reach * phiDot) + (tau * thetaDot * sinPitch * sinRoll) + leak) / (reach - shift);
        double newThetaDot = ((tau * thetaDot) + (shift * phiDot * (sinPitch + sinDelta)) + leak) / (tau - shift);
        return new OperatingBox
        {
            Tau = Tau.Widened(shift),
            Phi = Phi.Widened(PortableMath.Asin(sinRoll)),
            Theta = Theta.Widened(PortableMath.Asin(sinDelta)),
            TauDot = Extent.Around(0, newTauDot),
            PhiDot = Extent.Around(0, newPhiDot),
            ThetaDot = Extent.Around(0, newThetaDot),
        };
    }
}
