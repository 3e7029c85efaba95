namespace Rccm.Control;

/// <summary>
/// Follows a measured vector y, and learns the amount d by which it moves faster than a model says.
/// <code>
/// ŷ′ = model + d̂ + g₁·ν          d̂′ = g₂·ν          ν′ = ω·(y − ŷ − ν)
/// </code>
/// On velocity, d is the wind and whatever else pushes. On position, it is what the autopilot's velocity lacks of the slope of
/// its own position.
/// </summary>
internal sealed class DisturbanceObserver
{
    private readonly double valueGain, disturbanceGain, lag, limit;
    private Vec3 lastModel, lastMiss;
    private bool following;

    public DisturbanceObserver(double valueGain, double disturbanceGain, double smoothing, double limit)
    {
        this.valueGain = valueGain;
        this.disturbanceGain = disturbanceGain;
        this.limit = limit;
        lag = 1 / smoothing;
    }

    /// <summary>ŷ.</summary>
    public Vec3 Value { get; private set; }

    /// <summary>d̂.</summary>
    public Vec3 Disturbance { get; private set; }

    /// <summary>ν.</summary>
    public Vec3 Innovation { get; private set; }

    /// <summary>d as the last step alone shows it, noise and all.</summary>
    public Vec3 MeasuredDisturbance { get; private set; }

    /// <summary>Whether d̂ was held at its limit in the last step.</summary>
    public bool IsLimited { get; private set; }

    /// <summary>Keeps d̂, and starts afresh from the next measurement, however far that has jumped.</summary>
    public void Hold() => following = false;

    public void Reset(in Vec3 disturbance = default)
    {
        Hold();
        Disturbance = disturbance;
    }

    /// <summary>Takes the measurement and the model's rate, <paramref name="dt"/> after the last ones, by Heun's rule.</summary>
    public void Update(in Vec3 measured, in Vec3 model, double dt)
    {
        if (!following)
        {
            following = true;
            Value = measured;
            MeasuredDisturbance = Disturbance;
            Innovation = lastMiss = default;
        }
        else if (dt > 0)
        {
            Vec3 modelled = 0.5 * (lastModel + model);
            MeasuredDisturbance = ((measured - Value - lastMiss) / dt) - modelled;
            Vec3 expected = Value.Plus(dt, (modelled + Disturbance).Plus(valueGain + (disturbanceGain * dt / 2), Innovation));
            Vec3 innovation = FirstOrder.Follow(Innovation, lastMiss, measured - expected, lag, dt);
            Vec3 disturbance = Disturbance.Plus(disturbanceGain * dt / 2, Innovation + innovation);
            Value = expected.Plus(valueGain * dt / 2, innovation - Innovation);
            IsLimited = disturbance.LengthSquared > limit * limit;
            Disturbance = disturbance.Limited(limit);
            Innovation = innovation;
            lastMiss = measured - Value;
        }

        lastModel = model;
    }
}
