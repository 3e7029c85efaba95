using Rccm.Formats.Certificates;
using Rccm.Formats.Onboard;
using Rccm.Formats.Vehicles;
using Rccm.Planning.Imports;
using Rccm.Planning.Scenes;
using Rccm.Sim.Winds;

namespace Rccm.Trials;

/// <summary>
/// What <c>rccm demo</c> flies: the default certificate and vehicle on the PX4 model, in the scene's turbulent wind.
/// </summary>
internal static class DemoFlight
{
    /// <summary>Plans through the demo's obstacles.</summary>
    public static Scenario Scenario()
    {
        Certificate certificate = CertificateFile.Load(CertificateFile.DefaultName);
        LoadedPlan planned = new PlanLoader(OnboardCertificates.Load(CertificateFile.DefaultName), BuiltInVehicles.Default)
            .Parse(SceneFile.Demo, "demo");
        var scenario = new Scenario(planned.Plan, certificate, BuiltInVehicles.Default);
        return scenario.Checked(planned.Problem.Scene) with
        {
            World = Trials.Scenario.Blowing(scenario.World, scenario.Conditions) with { Wind = WindKind.Dryden },
            PlanName = "demo",
            CertificateName = CertificateFile.DefaultName,
        };
    }
}
