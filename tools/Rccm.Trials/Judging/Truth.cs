using Rccm.Sim;
using Rccm.Sim.Autopilots;
using Rccm.Sim.Geometry;

namespace Rccm.Trials.Judging;

/// <summary>What really was so at one instant. The flight code never sees it.</summary>
internal readonly record struct Truth(
    Vector3D PositionNed, Vector3D VelocityNed, Vector3D WindNed, Vector3D EstimatorErrorNed, FlightMode Mode, bool Crashed)
{
    /// <summary>The mean of what the motors are asked for, and the battery's charge, from 0 to 1.</summary>
    public (double Throttle, double Charge) Power { get; private init; }

    public static Truth Of(SimulatedVehicle vehicle) => new(
        vehicle.World.Airframe.State.PositionNed,
        vehicle.World.Airframe.State.VelocityNed + vehicle.World.Airframe.Residual.OffsetNed,
        vehicle.World.WindNed,
        vehicle.Autopilot.Estimator.PositionErrorNed,
        vehicle.Autopilot.Mode,
        vehicle.World.Airframe.Crashed)
    {
        Power = (
            vehicle.World.Airframe.Vehicle.Thrust.Command(vehicle.World.Airframe.Power.Demand.Saturated().Sum / 4),
            vehicle.World.Airframe.Power.Charge),
    };
}
