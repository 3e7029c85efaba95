using Rccm.Sim;
using Rccm.Sim.Autopilots;
using Rccm.Sim.Geometry;

namespace Rccm.Trials.Judging;

/// <summary>What really was so at one instant. The flight code never sees it.</summary>
internal readonly record struct Truth(
    Vector3D PositionNed, Vector3D VelocityNed, Vector3D WindNed, Vector3D EstimatorErrorNed, FlightMode Mode, bool Crashed)
{
    public static Truth Of(SimulatedVehicle vehicle) => new(
        vehicle.World.Airframe.State.PositionNed,
        vehicle.World.Airframe.State.VelocityNed,
        vehicle.World.WindNed,
        vehicle.Autopilot.Estimator.PositionErrorNed,
        vehicle.Autopilot.Mode,
        vehicle.World.Airframe.Crashed);
}
