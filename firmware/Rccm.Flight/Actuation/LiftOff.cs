using Rccm.Control;

namespace Rccm.Flight;

/// <summary>
/// Raises thrust at a steady rate until the vehicle climbs. The thrust at which it does measures its weight, so a wrong hover
/// setting changes when it leaves the ground, and not how fast.
/// </summary>
internal sealed class LiftOff
{
    // In units of the weight that the vehicle file gives.
    private const double FirstThrust = 0.2, RampPerSecond = 0.45, HighestThrust = 1.9;

    /// <summary>The ramp may start this long before the motors obey, since it is then still below half the weight.</summary>
    private const double HeadStart = 0.5;

    /// <summary>Above this the motors have too little left to steer and climb with.</summary>
    private const double HighestThrottle = 0.85;

    /// <summary>A climb this fast, in m/s, is well above an estimator's noise on the ground.</summary>
    private const double ClimbSpeed = 0.3;

    /// <summary>Or one this high, in metres.</summary>
    private const double ClimbHeight = 0.4;

    /// <summary>
    /// A strong wind drags a vehicle that is light on its legs along the ground: by a metre in 12 m/s, and up to 3 m/s. Once it
    /// slides at the first of these, in m/s, the ramp is the second times as steep.
    /// </summary>
    private const double SkidSpeed = 0.25, Hurry = 4;

    /// <summary>
    /// That ends at this share of the limits above, so that there is still time to see the climb before they are met.
    /// </summary>
    private const double HurriedShare = 0.8;

    private readonly ThrustModel model;
    private readonly StateTracker state;
    private double rampedUntil, ramp, groundDown;
    private Vec3 groundVelocityNed;
    private bool skids;

    public LiftOff(ThrustModel model, StateTracker state)
    {
        this.model = model;
        this.state = state;
    }

    public double Thrust { get; private set; }

    /// <summary>A climb at less than the least thrust that could lift the vehicle is the estimator's doing.</summary>
    public bool HasClimbed =>
        Thrust > model.Gravity / 2 && (Climb > ClimbSpeed || (Climb > 0 && groundDown - state.PositionNed.Z > ClimbHeight));

    public bool HasFailed => IsPast(1);

    private double Climb => groundVelocityNed.Z - state.VelocityNed.Z;

    /// <summary>Idles until the motors obey: a ramp that ran on without them would hit the vehicle as a step.</summary>
    public void Start(double now, double spoolTime)
    {
        rampedUntil = now + PortableMath.Max(spoolTime - HeadStart, 0);
        groundDown = state.PositionNed.Z;
        groundVelocityNed = state.VelocityNed;
    }

    /// <summary>Holds the rates at zero, not the vehicle level, since the ground may slope.</summary>
    public Setpoint Step(double now)
    {
        Vec3 slide = state.VelocityNed - groundVelocityNed;
        skids |= Thrust > model.Gravity / 2 && Climb < ClimbSpeed / 5
            && (slide.X * slide.X) + (slide.Y * slide.Y) > SkidSpeed * SkidSpeed;
        ramp = (skids && !IsPast(HurriedShare) ? Hurry : 1) * RampPerSecond * model.Gravity;
        Thrust = PortableMath.Max(Thrust, FirstThrust * model.Gravity) + (ramp * PortableMath.Max(now - rampedUntil, 0));
        rampedUntil = PortableMath.Max(rampedUntil, now);
        return new Setpoint(Thrust, Vec3.Zero);
    }

    /// <summary>
    /// The vehicle's thrust over what its file says, and its acceleration upward. Under a ramp r, a vehicle that has reached the
    /// speed v has √(2·r·v) more thrust than weight.
    /// </summary>
    public double Weigh(double thrustLag, out double climb)
    {
        double g = model.Gravity;
        double delivered = PortableMath.Max(Thrust - (ramp * thrustLag), g / 4);
        climb = PortableMath.Sqrt(2 * ramp * (g / delivered) * PortableMath.Clamp(Climb, 0, 2 * ClimbSpeed));
        return (g + climb) / delivered;
    }

    private bool IsPast(double share) =>
        Thrust > share * HighestThrust * model.Gravity || model.ThrottleFor(Thrust) > share * HighestThrottle;
}
