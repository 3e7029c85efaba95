using Rccm.Control;
using Rccm.Formats.Certificates;
using Rccm.Formats.Plans;
using Rccm.Formats.Vehicles;
using Rccm.Sim.Autopilots;
using Rccm.Trials;

namespace Rccm.Companion.Tests;

internal static class Plans
{
    public static Certificate Certificate { get; } = CertificateFile.Load(CertificateFile.DefaultName);

    public static Trajectory Hover(double seconds) => new([new TrajectoryPiece(seconds, [0], [0], [-1], [])]);

    public static Scenario Scenario(Trajectory plan, AutopilotKind kind, Vehicle? vehicle = null) =>
        new(plan, Certificate, vehicle ?? BuiltInVehicles.Default) { Autopilot = new AutopilotSettings(kind).Prepared() };

    public static string WriteHover(this Scratch scratch, double seconds)
    {
        PlanFile.Save(Hover(seconds), scratch.PathOf("plan.csv"));
        return scratch.PathOf("plan.csv");
    }
}
