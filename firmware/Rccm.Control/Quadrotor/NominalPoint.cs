namespace Rccm.Control;

/// <summary>One instant of a trajectory that obeys the nine-state model: the paper's x*, u* and w*.</summary>
internal struct NominalPoint
{
    /// <summary>
    /// A plan that asks for less thrust than this, in m/s², is in free fall and has no attitude. It is flown level.
    /// </summary>
    private const double LeastThrust = 0.5;

    public ModelState State;

    /// <summary>(τ̇, φ̇, θ̇).</summary>
    public Vec3 Input;

    /// <summary>The rate of <see cref="Input"/>, leaving out any change in the rate of the estimated disturbance.</summary>
    public Vec3 InputRate;

    /// <summary>Drag along the plan, plus the estimated disturbance.</summary>
    public Vec3 DisturbanceNed;

    public Vec3 AccelerationNed;

    /// <summary>
    /// By differential flatness. With drag = −k(v)·v − h·b, the model v̇ = g·e₃ − τ·b + drag + d reads (τ + h)·b = F, where
    /// F = g·e₃ − v̇ − k(v)·v + d is known. So F and its derivatives give the axis b, and then τ = |F| − h.
    /// </summary>
    public static NominalPoint From(
        in ReferencePoint point, double gravity, DragModel drag, in Vec3 estimateNed, in Vec3 estimateRateNed)
    {
        drag.Isotropic(point, out Vec3 resistance, out Vec3 resistanceRate, out Vec3 resistanceCurvature);
        Vec3 force = new Vec3(0, 0, gravity) - point.AccelerationNed - resistance + estimateNed;
        Vec3 forceRate = estimateRateNed - point.JerkNed - resistanceRate;
        Vec3 forceCurvature = -(point.SnapNed + resistanceCurvature);

        double size = force.Length;
        bool falling = size < LeastThrust;
        size = falling ? LeastThrust : size;
        var axis = new ThrustAxis(falling ? new Vec3(0, 0, 1) : force / size);
        Vec3 input = axis.InputFor(size, forceRate);
        Vec3 inputRate = axis.InputFor(size, forceCurvature) + Turning(axis, size, input);

        // h = κ·(v·b) and its two derivatives, with F = |F|·b differentiated for ḃ and b̈.
        Vec3 along = default;
        if (drag.AxialExcess != 0)
        {
            Vec3 b = axis.DownNed, bRate = forceRate.Plus(-input.X, b) / size;
            Vec3 bCurvature = forceCurvature.Plus(-inputRate.X, b).Plus(-2 * input.X, bRate) / size;
            along = drag.AxialExcess * new Vec3(
                point.VelocityNed.Dot(b),
                point.AccelerationNed.Dot(b) + point.VelocityNed.Dot(bRate),
                point.JerkNed.Dot(b) + (2 * point.AccelerationNed.Dot(bRate)) + point.VelocityNed.Dot(bCurvature));
        }

        return new NominalPoint
        {
            State = new ModelState(point.PositionNed, point.VelocityNed, size - along.X, axis),
            Input = new Vec3(input.X - along.Y, input.Y, input.Z),
            InputRate = new Vec3(inputRate.X - along.Z, inputRate.Y, inputRate.Z),
            DisturbanceNed = (estimateNed - resistance).Plus(-along.X, axis.DownNed),
            AccelerationNed = point.AccelerationNed,
        };
    }

    /// <summary>At rest at the origin, with this thrust vector and its rate.</summary>
    public static NominalPoint Steered(in Vec3 force, in Vec3 forceRate)
    {
        double size = force.Length;
        var axis = new ThrustAxis(size < LeastThrust ? new Vec3(0, 0, 1) : force / size);
        size = PortableMath.Max(size, LeastThrust);
        return new NominalPoint { State = new ModelState(default, default, size, axis), Input = axis.InputFor(size, forceRate) };
    }

    /// <summary>
    /// x* + T·ẋ* and u* + T·u̇*. Behind a first-order lag T, that input is exactly the one that flies the plan.
    /// </summary>
    public readonly NominalPoint Led(double seconds)
    {
        NominalPoint led = this;
        led.State = new ModelState(
            State.PositionNed.Plus(seconds, State.VelocityNed),
            State.VelocityNed.Plus(seconds, AccelerationNed),
            State.Attitude.Plus(seconds, Input));
        led.Input = Input.Plus(seconds, InputRate);
        return led;
    }

    /// <summary>The centripetal and Coriolis terms of F̈ in the spherical coordinates (τ, φ, θ).</summary>
    private static Vec3 Turning(in ThrustAxis axis, double tau, in Vec3 u) => new(
        tau * ((u.Z * u.Z) + (axis.CosTheta * axis.CosTheta * u.Y * u.Y)),
        2 * u.Y * ((axis.SinTheta * u.Z / axis.CosTheta) - (u.X / tau)),
        -(2 * u.X * u.Z / tau) - (axis.SinTheta * axis.CosTheta * u.Y * u.Y));
}
