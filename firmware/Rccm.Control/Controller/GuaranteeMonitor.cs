namespace Rccm.Control;

/// <summary>
/// Decides whether the guarantee holds on a tick. It judges the present state against the present reference, never the states
/// that the lead predicts: a vehicle outside the tube and heading back is still outside the tube.
/// </summary>
internal sealed class GuaranteeMonitor
{
    /// <summary>The tubes alone. The reference that is judged already has the estimated disturbance in it.</summary>
    public readonly PlanLimits Limits;

    /// <summary>All of what was proved: the controller reports for itself whether a limit cut in.</summary>
    private readonly OperatingBox envelope;
    private readonly GuaranteeFaults standing;

    public GuaranteeMonitor(OnboardCertificate certificate, double disturbanceBound)
    {
        Limits = new PlanLimits(certificate, disturbanceBound, 0, 0);
        envelope = certificate.StatedEnvelope;
        standing = certificate.IsProved ? 0 : GuaranteeFaults.Unproved;
    }

    public GuaranteeFaults Judge(in ModelState state, in NominalPoint nominal, in LawResult present)
    {
        // The energy bound implies the other two, but only up to quadrature error. They are measured as well, so that a
        // certified position never rests on arithmetic about paths.
        bool inTube = new Extent(-Extent.Huge, Limits.EnergyBound).Contains(present.Energy)
            && (state.PositionNed - nominal.State.PositionNed).LengthSquared <= Limits.PositionTube * Limits.PositionTube
            && (state.VelocityNed - nominal.State.VelocityNed).LengthSquared <= Limits.VelocityTube * Limits.VelocityTube;
        bool closes = envelope.Contains(Limits.Demand(OperatingBox.At(nominal.State.Attitude, nominal.Input)));
        return standing | present.Faults
            | (inTube ? 0 : GuaranteeFaults.OutsideTube)
            | (closes ? 0 : GuaranteeFaults.ReferenceOutsideEnvelope);
    }
}
