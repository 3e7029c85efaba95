namespace Rccm.Control;

/// <summary>For a certificate that is proved for the model only: whether its tubes still fit in its envelope.</summary>
internal sealed class ModelMonitor
{
    /// <summary>The tubes alone. The nominal that is judged already has the estimated push in it.</summary>
    private readonly PlanLimits limits;

    /// <summary>All of what was proved: the controller reports for itself whether a limit cut in.</summary>
    private readonly OperatingBox envelope;

    public ModelMonitor(OnboardCertificate certificate, double disturbanceBound)
    {
        limits = new PlanLimits(certificate, disturbanceBound, 0, 0);
        envelope = certificate.StatedEnvelope;
    }

    public GuaranteeFaults Judge(in NominalPoint nominal) =>
        envelope.Contains(limits.Demand(OperatingBox.At(nominal.State.Attitude, nominal.Input)))
            ? GuaranteeFaults.None
            : GuaranteeFaults.ReferenceOutsideEnvelope;
}
