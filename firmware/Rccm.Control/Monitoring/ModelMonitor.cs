namespace Rccm.Control;

/// <summary>For a certificate that is proved for the model only: whether its tubes still fit in its envelope.</summary>
internal sealed class ModelMonitor : LoopMonitor
{
    /// <summary>With no theorem for the loop, it counts as settled below this share of the energy: half the tube.</summary>
    private const double SettledEnergy = 0.25;

    /// <summary>The tubes alone. The nominal that is judged already has the estimated disturbance in it.</summary>
    private readonly PlanLimits limits;

    /// <summary>All of what was proved: the loop reports for itself whether a limit cut in.</summary>
    private readonly OperatingBox envelope;

    public ModelMonitor(OnboardCertificate certificate, double disturbanceBound)
    {
        limits = new PlanLimits(certificate, disturbanceBound, 0, 0);
        envelope = certificate.StatedEnvelope;
        EnergyBound = limits.EnergyBound;
    }

    public override GuaranteeFaults Judge(Predictor predictor, LeashedLaw law, in Vec3 jerkStep, GuaranteeFaults found, double dt)
    {
        IsSettled = law.Result.Energy < SettledEnergy * EnergyBound;
        bool fits = envelope.Contains(limits.Demand(OperatingBox.At(law.Nominal.State.Attitude, law.Nominal.Input)));
        return found | law.Result.Faults | (fits ? 0 : GuaranteeFaults.ReferenceOutsideEnvelope);
    }
}
