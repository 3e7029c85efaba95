namespace Rccm.Control;

/// <summary>What a flight can ask of the vehicle near one point of its plan, with its tubes, and what it may ask.</summary>
internal abstract class PlanDemand
{
    /// <summary>Added to the velocity's radius, in m/s, to cover the speeds at which the drag model rounds to zero.</summary>
    private const double RestingSpeed = 1e-5;

    private readonly double gravity;

    protected PlanDemand(DragModel drag, double gravity)
    {
        Drag = drag;
        this.gravity = gravity;
    }

    /// <summary>The box in which every demand must lie.</summary>
    public abstract OperatingBox Allowed { get; }

    protected DragModel Drag { get; }

    protected static OperatingBox Boundless =>
        default(OperatingBox).Widened(
            new Vec3(Extent.Huge, Extent.Huge, Extent.Huge), new Vec3(Extent.Huge, Extent.Huge, Extent.Huge));

    /// <summary>For all motions whose derivatives are within the radii of the point's.</summary>
    public abstract OperatingBox Near(in ReferencePoint point, in MotionRadii radii);

    /// <summary>Of any limit that is not in the box, the largest share that such motions take, and which limit that is.</summary>
    public virtual double Strain(in ReferencePoint point, in MotionRadii radii, out PlanLimit limit)
    {
        limit = PlanLimit.None;
        return 0;
    }

    /// <summary>The first limit that a demand passes.</summary>
    public abstract PlanLimit FirstPassed(in OperatingBox demand);

    /// <summary>
    /// Balls that hold the thrust vector F = g·e₃ − a − R and its rate, for the resistance R = (Rotor + Body·|v|)·v.
    /// </summary>
    protected ThrustBalls ThrustNear(in ReferencePoint point, in MotionRadii radii)
    {
        Drag.Isotropic(point, out Vec3 resistance, out Vec3 resistanceRate, out _);

        // |∂R/∂v| ≤ Rotor + 2·Body·|v|, and ∂R/∂v changes by less than 3·Body for each m/s.
        double wander = radii.Velocity + RestingSpeed, speed = point.VelocityNed.Length + wander;
        double slope = Drag.Rotor + (2 * Drag.Body * speed);
        return new ThrustBalls
        {
            Force = new Vec3(0, 0, gravity) - point.AccelerationNed - resistance,
            Rate = -(point.JerkNed + resistanceRate),
            Radius = radii.Acceleration + (slope * wander),
            RateRadius = radii.Jerk + (slope * radii.Acceleration) + (3 * Drag.Body * wander * point.AccelerationNed.Length),
            Wander = wander,
            Speed = speed,
        };
    }

    protected struct ThrustBalls
    {
        public Vec3 Force, Rate;
        public double Radius, RateRadius;

        /// <summary>The velocity's radius, and the highest speed.</summary>
        public double Wander, Speed;
    }
}
