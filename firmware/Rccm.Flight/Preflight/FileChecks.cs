using Rccm.Control;

namespace Rccm.Flight;

/// <summary>The part of preflight that needs no autopilot: the certificate's proof and digest, and the plan's closure.</summary>
internal sealed class FileChecks
{
    private const double Step = 0.01;

    public FileChecks(OnboardCertificate certificate, Trajectory plan, VehicleProfile vehicle, double disturbanceBound)
    {
        if (!certificate.IsProved)
        {
            Findings |= Findings.Unproved;
            WhyUnproved = "The certificate has no proof, or no longer matches its digest: it was edited or damaged. "
                + "Make it again with `rccm synth`, or with `rccm verify --refine`.";
        }

        PlanLimits limits = new(certificate, disturbanceBound);
        DragModel drag = new(vehicle.RotorDrag, vehicle.AxialDrag, vehicle.BodyDrag);
        for (double t = 0; t < plan.Duration && WhyOpen.Length == 0; t += Step)
        {
            NominalPoint point = NominalPoint.From(plan.Sample(t), certificate.Gravity, drag, Vec3.Zero, Vec3.Zero);
            if (!limits.Admits(OperatingBox.At(point.State.Attitude, point.Input)))
            {
                Findings |= Findings.PlanDoesNotClose;
                WhyOpen = "At " + Wording.Number(t, 2) + " s the plan with its tubes leaves the certificate's envelope. "
                    + "`rccm check --retime` slows it until it fits.";
            }
        }
    }

    public Findings Findings { get; }

    public string WhyUnproved { get; } = "";

    public string WhyOpen { get; } = "";
}
