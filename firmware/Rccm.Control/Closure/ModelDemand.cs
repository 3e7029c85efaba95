namespace Rccm.Control;

/// <summary>
/// For a certificate that is proved for the model only: the thrust, angles and rates of <see cref="NominalPoint"/> with drag and
/// with a small estimate of the disturbance, and the model's tubes around those, against the certificate's envelope.
/// </summary>
internal sealed class ModelDemand : PlanDemand
{
    private readonly PlanLimits tubes;

    public ModelDemand(OnboardCertificate certificate, double disturbanceBound, DragModel drag)
        : base(drag, certificate.Gravity) =>
        tubes = new PlanLimits(certificate, disturbanceBound, 0, 0);

    public override OperatingBox Allowed => tubes.Envelope;

    public override PlanLimit FirstPassed(in OperatingBox demand) =>
        !Allowed.Tau.Contains(demand.Tau) ? PlanLimit.Thrust
        : !Allowed.Phi.Contains(demand.Phi) ? PlanLimit.Roll
        : !Allowed.Theta.Contains(demand.Theta) ? PlanLimit.Pitch
        : !Allowed.TauDot.Contains(demand.TauDot) ? PlanLimit.ThrustRate
        : !Allowed.PhiDot.Contains(demand.PhiDot) ? PlanLimit.RollRate
        : !Allowed.ThetaDot.Contains(demand.ThetaDot) ? PlanLimit.PitchRate
        : PlanLimit.None;

    public override OperatingBox Near(in ReferencePoint point, in MotionRadii radii)
    {
        ThrustBalls near = ThrustNear(point, radii);
        Vec3 force = near.Force, forceRate = near.Rate;
        double shift = near.Radius + PlanLimits.EstimateRoom, shiftRate = near.RateRadius + PlanLimits.EstimateRateRoom;
        double size = force.Length;
        if (!PortableMath.IsFinite(size + shift + shiftRate + forceRate.Length) || size <= shift)
        {
            return Boundless;
        }

        Vec3 b = force / size;
        var axis = new ThrustAxis(b);
        OperatingBox box = OperatingBox.At(new Vec3(size, axis.Phi, axis.Theta), axis.InputFor(size, forceRate))
            .WithThrustShifted(shift, shiftRate);
        if (Drag.AxialExcess != 0)
        {
            // τ = |F| − κ·(v·b) and τ̇ = d|F|/dt − κ·(a·b + v·ḃ), where b moves by at most `turn` and |ḃ|² ≤ φ̇² + θ̇².
            double kappa = PortableMath.Abs(Drag.AxialExcess), turn = shift / (size - shift);
            double along = Drag.AxialExcess * point.VelocityNed.Dot(b);
            double swing = new Vec3(0, box.PhiDot.Magnitude, box.ThetaDot.Magnitude).Length;
            box.Tau = new Extent(box.Tau.Low - along, box.Tau.High - along).Widened(kappa * (near.Wander + (near.Speed * turn)));
            double axial =
                PortableMath.Abs(point.AccelerationNed.Dot(b)) + radii.Acceleration + (point.AccelerationNed.Length * turn);
            box.TauDot = box.TauDot.Widened(kappa * (axial + (near.Speed * swing)));
        }

        return tubes.Demand(box);
    }
}
