using Rccm.Formats.Certificates;
using Rccm.Reproduction.Flights;

namespace Rccm.Reproduction.Experiments;

/// <summary>A plant with the trajectory that it tracks and the direction of the paper's wind.</summary>
/// <param name="Title">The plant's name for people.</param>
/// <param name="Plant">The plant's name in certificates.</param>
/// <param name="Nominal">What it tracks.</param>
/// <param name="WindDirection">A unit vector.</param>
internal sealed record Course(string Title, string Plant, NominalTrajectory Nominal, double[] WindDirection)
{
    public static Course Quadrotor(Setup setup) => new(
        "Quadrotor",
        "quadrotor",
        NominalTrajectory.Of(setup.Plan, Method.RccmP.Certificate("quadrotor").PlantParameters["g"]),
        [Math.Sqrt(0.5), -Math.Sqrt(0.5), 0]);

    public static Course Pvtol() => new("PVTOL", "pvtol", PvtolTask.FreePlan(), [1]);

    /// <summary>A flight in the paper's wind, which peaks at the given strength in m/s².</summary>
    public ModelFlight Flight(Certificate certificate, double strength = 1) =>
        new(certificate, Nominal, ModelFlight.PaperWind([.. WindDirection.Select(component => strength * component)]));
}
