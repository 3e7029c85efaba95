namespace Rccm.Control;

/// <summary>Makes body rates from the law's φ̇ and θ̇, and steers the heading, which has no effect on the translation.</summary>
internal sealed class RateShaper
{
    /// <summary>
    /// How far past the envelope an angle may go before it is stopped. Beyond that, thrust no longer carries the weight.
    /// </summary>
    private const double Overrun = 15 * PortableMath.RadiansPerDegree;
    private const double SteepestAngle = 85 * PortableMath.RadiansPerDegree;

    /// <summary>An angle approaches its stop at no more than this many times the distance left, per second.</summary>
    private const double StopGain = 15;

    private readonly ControllerSettings settings;
    private readonly OperatingBox envelope;
    private readonly Extent phiStops, thetaStops;

    public RateShaper(ControllerSettings settings, in OperatingBox envelope)
    {
        this.settings = settings;
        this.envelope = envelope;
        phiStops = Stops(envelope.Phi);
        thetaStops = Stops(envelope.Theta);
    }

    /// <summary>
    /// The rate about the body's down axis. Like a turn about the vertical, it fades with tilt; and it takes no share of roll and
    /// pitch rates, as holding the heading exactly would, because the yaw axis is too weak to follow them.
    /// </summary>
    public double YawRate(in Quat attitude, in ReferencePoint reference)
    {
        double rate = reference.YawRate + (settings.YawGain * PortableMath.WrapPi(reference.Yaw - attitude.Heading));
        return PortableMath.Clamp(rate, -settings.MaxYawRate, settings.MaxYawRate) * PortableMath.Max(attitude.DownNed.Z, 0);
    }

    /// <summary>
    /// The command for the input (τ̇, φ̇, θ̇) at the angles in <paramref name="state"/>, and whether a limit cut in.
    /// </summary>
    public Vec3 RatesFrd(in XyzAttitude attitude, in ModelState state, in Vec3 input, double yawRate, out bool limited)
    {
        double phi = state.Attitude.Y, theta = state.Attitude.Z;

        // The stops leave alone whatever the certificate covers, or a plan that closes could still be cut short.
        double phiDot = envelope.Phi.Contains(phi) && envelope.PhiDot.Contains(input.Y)
            ? input.Y
            : Stopped(input.Y, phi, phiStops);
        double thetaDot = envelope.Theta.Contains(theta) && envelope.ThetaDot.Contains(input.Z)
            ? input.Z
            : Stopped(input.Z, theta, thetaStops);
        Vec3 wanted = attitude.RatesFrd(phiDot, thetaDot, 0), tilting = wanted.Limited(settings.MaxTiltRate);
        limited = phiDot != input.Y || thetaDot != input.Z || tilting.X != wanted.X || tilting.Y != wanted.Y;
        return new Vec3(tilting.X, tilting.Y, yawRate);
    }

    private static Extent Stops(in Extent range) =>
        new(PortableMath.Max(range.Low - Overrun, -SteepestAngle), PortableMath.Min(range.High + Overrun, SteepestAngle));

    private static double Stopped(double rate, double angle, in Extent stops) =>
        PortableMath.Clamp(rate, StopGain * (stops.Low - angle), StopGain * (stops.High - angle));
}
