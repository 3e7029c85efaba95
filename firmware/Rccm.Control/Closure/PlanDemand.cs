namespace Rccm.Control;

/// <summary>
/// What a flight can ask of the envelope near one point of its plan: the thrust, angles and rates of
/// <see cref="NominalPoint"/> with drag and with any estimate of the disturbance, and the tubes around those.
/// </summary>
internal sealed class PlanDemand
{
    /// <summary>Added to the velocity's radius, in m/s, to cover the speeds at which the drag model rounds to zero.</summary>
    private const double RestingSpeed = 1e-5;

    private readonly PlanLimits tubes;
    private readonly DragModel drag;
    private readonly double gravity;

    public PlanDemand(OnboardCertificate certificate, double disturbanceBound, DragModel drag)
    {
        tubes = new PlanLimits(certificate, disturbanceBound, 0, 0);
        gravity = certificate.Gravity;
        this.drag = drag;
    }

    /// <summary>For all motions whose velocity, acceleration and jerk are within the three radii of the point's.</summary>
    public OperatingBox Near(in ReferencePoint point, double velocityRadius, double accelerationRadius, double jerkRadius)
    {
        // The thrust vector is F = g·e₃ − a − R + d, with the resistance R = (Rotor + Body·|v|)·v and the estimate d.
        drag.Isotropic(point, out Vec3 resistance, out Vec3 resistanceRate, out _);
        Vec3 force = new Vec3(0, 0, gravity) - point.AccelerationNed - resistance, forceRate = -(point.JerkNed + resistanceRate);

        // |∂R/∂v| ≤ Rotor + 2·Body·|v|, and ∂R/∂v changes by less than 3·Body for each m/s.
        double wander = velocityRadius + RestingSpeed, speed = point.VelocityNed.Length + wander;
        double slope = drag.Rotor + (2 * drag.Body * speed), acceleration = point.AccelerationNed.Length;
        double shift = accelerationRadius + (slope * wander) + ControllerSettings.DefaultEstimateLimit;
        double shiftRate = jerkRadius + (slope * accelerationRadius) + (3 * drag.Body * wander * acceleration)
            + ControllerSettings.DefaultEstimateRateLimit;

        double size = force.Length;
        if (!PortableMath.IsFinite(size + shift + shiftRate + forceRate.Length) || size <= shift)
        {
            Vec3 huge = new(Extent.Huge, Extent.Huge, Extent.Huge);
            return default(OperatingBox).Widened(huge, huge);
        }

        Vec3 b = force / size;
        var axis = new ThrustAxis(b);
        OperatingBox box = OperatingBox.At(new Vec3(size, axis.Phi, axis.Theta), axis.InputFor(size, forceRate))
            .WithThrustShifted(shift, shiftRate);
        if (drag.AxialExcess != 0)
        {
            // τ = |F| − κ·(v·b) and τ̇ = d|F|/dt − κ·(a·b + v·ḃ), where b moves by at most `turn` and |ḃ|² ≤ φ̇² + θ̇².
            double kappa = PortableMath.Abs(drag.AxialExcess), turn = shift / (size - shift);
            double along = drag.AxialExcess * point.VelocityNed.Dot(b);
            double swing = new Vec3(0, box.PhiDot.Magnitude, box.ThetaDot.Magnitude).Length;
            box.Tau = new Extent(box.Tau.Low - along, box.Tau.High - along).Widened(kappa * (wander + (speed * turn)));
            double axial = PortableMath.Abs(point.AccelerationNed.Dot(b)) + accelerationRadius + (acceleration * turn);
            box.TauDot = box.TauDot.Widened(kappa * (axial + (speed * swing)));
        }

        return tubes.Demand(box);
    }
}
