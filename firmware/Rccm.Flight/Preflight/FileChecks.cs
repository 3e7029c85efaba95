using Rccm.Control;

namespace Rccm.Flight;

/// <summary>The part of preflight that needs no autopilot: the certificate's proof and digest, and the plan's closure.</summary>
internal sealed class FileChecks
{
    public FileChecks(OnboardCertificate certificate, Trajectory plan, VehicleProfile vehicle, double disturbanceBound)
    {
        if (!certificate.IsProved)
        {
            Findings |= Findings.Unproved;
            WhyUnproved = "The certificate has no proof, or no longer matches its digest: it was edited or damaged. "
                + "Make it again with `rccm synth`, or with `rccm verify --refine`.";
        }

        double thrustToWeight =
            new ThrustModel(vehicle, certificate.Gravity).ThrustOf(VehicleProfile.HighestThrottle) / certificate.Gravity;
        Breach breach =
            new PlanClosure(certificate, disturbanceBound, vehicle.Drag(), thrustToWeight).Judge(plan, vehicle.SpeedLimit);
        if (!breach.Closes)
        {
            Findings |= Findings.PlanDoesNotClose;
            WhyOpen = "The plan does not close. At " + Wording.Number(breach.Time, 2) + " s " + breach.Words
                + ". `rccm check --retime` slows it until it does.";
        }
    }

    public Findings Findings { get; }

    public string WhyUnproved { get; } = "";

    public string WhyOpen { get; } = "";
}
