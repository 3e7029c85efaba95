using Rccm.Formats.Vehicles;
using Rccm.Planning.Geometry;
using Rccm.Planning.Scenes;

namespace Rccm.Planning;

/// <summary>Everything that a plan is made for and judged by.</summary>
internal sealed class PlanningProblem(
    OnboardCertificate certificate, Vehicle vehicle, Scene scene, double? disturbanceBound = null)
{
    public OnboardCertificate Certificate => certificate;

    public Vehicle Vehicle => vehicle;

    public Scene Scene => scene;

    /// <summary>w̄, in m/s²: as asked for, or else the scene's, or else 1.</summary>
    public double DisturbanceBound { get; } = disturbanceBound ?? scene.DisturbanceBound ?? Trajectory.UsualDisturbanceBound;

    public double Tube => DisturbanceBound * certificate.PositionGain;

    public double VehicleRadius => scene.VehicleRadius ?? vehicle.Radius;

    /// <summary>How far the plan must stay from every obstacle.</summary>
    public double Inflation => Tube + VehicleRadius;

    public DragModel Drag { get; } = new(vehicle.Drag.Rotor, vehicle.Drag.Axial, vehicle.Drag.Body);

    /// <summary>The solids and the limits.</summary>
    public ObstacleField Obstacles => field ??= new([.. scene.Solids, .. scene.Limits]);

    public ObstacleField Solids => field ??= new(scene.Solids);

    /// <summary>Belongs to one thread at a time.</summary>
    public PlanClosure Closure => field ??= new(certificate, DisturbanceBound, Drag, vehicle.Thrust.UsableThrustToWeight);

    public PlanningProblem At(double otherBound) => new(certificate, vehicle, scene, otherBound);
}
