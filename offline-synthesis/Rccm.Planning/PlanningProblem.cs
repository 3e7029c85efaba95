using Rccm.Formats.Plans;
using Rccm.Formats.Tuning;
using Rccm.Formats.Vehicles;
using Rccm.Planning.Checking;
using Rccm.Planning.Geometry;
using Rccm.Planning.Scenes;

namespace Rccm.Planning;

/// <summary>Everything that a plan is made for and judged by. It belongs to one thread at a time.</summary>
internal sealed class PlanningProblem
{
    private readonly Lazy<ObstacleField> obstacles, solids;

    /// <summary>Whether <see cref="Vigour"/> is a limit on a plan that is being made, and not the measure of one.</summary>
    private readonly bool capped;

    /// <summary>Under the conditions that are asked for, or else the scene's, or else the usual ones.</summary>
    public PlanningProblem(OnboardCertificate certificate, Vehicle vehicle, Scene scene, StatedConditions? asked = null)
    {
        (Certificate, Vehicle, Scene) = (certificate, vehicle, scene);
        Conditions = (asked ?? StatedConditions.None).Over(scene.Conditions).Resolve();
        Vigour = new Vigour(0, 0, 0);
        (obstacles, solids) = (new(() => new([.. scene.Solids, .. scene.Limits])), new(() => new(scene.Solids)));
    }

    private PlanningProblem(
        PlanningProblem like, OnboardCertificate certificate, FlightConditions conditions, Vigour vigour, bool capped)
    {
        (Vehicle, Scene, obstacles, solids, Charge) = (like.Vehicle, like.Scene, like.obstacles, like.solids, like.Charge);
        (Certificate, Conditions, Vigour, this.capped) = (certificate, conditions, vigour, capped);
    }

    public OnboardCertificate Certificate { get; }

    public Vehicle Vehicle { get; }

    public Scene Scene { get; }

    public FlightConditions Conditions { get; }

    /// <summary>How hard the plan is flown. Until there is one, that is a hover.</summary>
    public Vigour Vigour { get; }

    /// <summary>Of the battery, for a plan that is being made. A whole plan is judged by what it leaves of a full one.</summary>
    public double Charge { get; private init; } = 1;

    /// <summary>The highest speeds of climb and descent: the lower of the scene's and the vehicle's.</summary>
    public Pace Pace => new(
        double.MaxValue,
        new[] { Scene.Vertical.Climb, Vehicle.Limits.Climb }.Min() ?? double.MaxValue,
        new[] { Scene.Vertical.Descent, Vehicle.Limits.Descent }.Min() ?? Pace.UsualDescent);

    /// <summary>The one figure by which the wind is scaled: its peak in m/s, or without one the bound in m/s².</summary>
    public double Strength => Conditions.HasWind ? Conditions.GustSpeed : Conditions.DisturbanceBound;

    public double Tube => Closure.Budget.Tube;

    public double VehicleRadius => Scene.VehicleRadius ?? Vehicle.Radius;

    /// <summary>How far the plan must stay from every obstacle.</summary>
    public double Inflation => Tube + VehicleRadius;

    public DragModel Drag => field ??= Vehicle.ToProfile().Drag();

    /// <summary>The solids and the limits.</summary>
    public ObstacleField Obstacles => obstacles.Value;

    public ObstacleField Solids => solids.Value;

    public PlanClosure Closure =>
        field ??= new(Certificate, Vehicle.ToProfile().Settings(Certificate.Gravity, Conditions, Vigour), capped, Charge);

    /// <summary>The plan, with what it says of itself if it closes here.</summary>
    public Trajectory Stamp(Trajectory plan)
    {
        Vigour? cap = capped && Scene.IsGuided ? Vigour : plan.Terms.Cap;
        PlanningProblem own = For(new([.. plan.Pieces()], null, new(Conditions) { Cap = cap }));
        (Shaft? up, Shaft? down) = Shaft.Of(plan, own);
        var terms = new PlanTerms(Conditions, Certificate.BuiltInName, own.Tube, up is not null, down is not null)
        {
            Cap = cap,
            Loop = LoopChoice.IsFitted(Certificate) ? Certificate.Loop : null,
        };
        return new([.. plan.Pieces()], plan.Origin, terms);
    }

    /// <summary>With the tube of this plan.</summary>
    public PlanningProblem For(Trajectory plan) => new(this, Certificate, Conditions, Vigour.Of(plan), capped: false);

    /// <summary>With a tube that holds any plan up to this vigour, and a closure that admits no other.</summary>
    public PlanningProblem UpTo(Vigour vigour) => new(this, Certificate, Conditions, vigour, capped: true);

    public PlanningProblem AtCharge(double charge) => new(this, Certificate, Conditions, Vigour, capped) { Charge = charge };

    public PlanningProblem Hovering() => new(this, Certificate, Conditions, new Vigour(0, 0, 0), capped: false);

    public PlanningProblem With(OnboardCertificate other) => new(this, other, Conditions, Vigour, capped);

    /// <summary>
    /// In a wind of another <see cref="Strength"/>. The other figures are rounded, so that they can be printed.
    /// </summary>
    public PlanningProblem At(double strength)
    {
        double share = strength / Strength;
        FlightConditions weaker = Conditions.HasWind
            ? new(
                Math.Round(share * Conditions.DisturbanceBound, 2), Math.Min(
                    Math.Round(share * Conditions.WindSpeed, 1), strength),
                strength, Conditions.PositionError)
            : new(strength, 0, 0, Conditions.PositionError);

        // What is proved of a loop in one wind holds in any weaker one.
        LoopProof? proof = share <= 1 && Closure.Budget.Proof.Holds ? Closure.Budget.Proof : null;
        return new(this, Certificate.With(Certificate.Loop, proof), weaker, Vigour, capped);
    }
}
