using Rccm.Formats.Vehicles;
using Rccm.Sim.Geometry;
using Rccm.Sim.Physics;

namespace Rccm.Sim.Autopilots.Control;

/// <summary>What the rate loop and the mixer are asked for: body rates, and a share of full thrust.</summary>
internal readonly record struct RateSetpoint(Vector3D RatesFrd, double ThrustShare);

/// <summary>The cascade behind an autopilot's own modes: position to velocity to attitude to rates.</summary>
internal sealed class PositionController(Vehicle vehicle, double period)
{
    /// <summary>In m/s and m/s². The sideways limit is a tilt of 35°.</summary>
    private const double CruiseSpeed = 5, ClimbSpeed = 2.5, LandingSpeed = 0.7, MostSideways = 7, MostVertical = 5;

    /// <summary>The height above home at which a return is flown, and how near counts as there.</summary>
    private const double ReturnHeight = 15, Near = 0.5;

    /// <summary>Each loop is this much slower than the one inside it.</summary>
    private const double Separation = 2.4;

    private readonly double attitudeGain = Math.Min(7, 1 / (Separation * (vehicle.RateLoop.Delay + vehicle.RateLoop.Lag)));
    private readonly double yawGain = Math.Min(3, 1 / (Separation * (vehicle.RateLoop.YawDelay + vehicle.RateLoop.YawLag)));
    private Vector3D integral;
    private double heading;

    /// <summary>The place to hold.</summary>
    public Vector3D TargetNed { get; set; }

    private double VelocityGain => attitudeGain / Separation;

    /// <summary>Takes over a moving vehicle: aims at where it can stop, and keeps the lean that it finds.</summary>
    public void Engage(in BodyState state)
    {
        TargetNed = state.PositionNed + (state.VelocityNed / VelocityGain);
        Vector3D down = state.Attitude.BodyDown;
        (heading, integral) = (state.Attitude.Heading, -RigidBody.Gravity / Math.Max(0.5, down.Z) * down.Horizontal);
    }

    public RateSetpoint Hold(in BodyState state) => Follow(state, VelocityTowards(state, TargetNed));

    public RateSetpoint Land(in BodyState state) =>
        Follow(state, VelocityTowards(state, TargetNed).Horizontal + (LandingSpeed * Vector3D.Down));

    /// <summary>Climbs, flies home, and lands there.</summary>
    public RateSetpoint Return(in BodyState state, Vector3D homeNed)
    {
        bool overHome = (state.PositionNed - homeNed).Horizontal.Length < Near;
        Vector3D level = overHome || state.Height > ReturnHeight - Near ? homeNed : TargetNed;
        TargetNed = level with { Z = Math.Min(TargetNed.Z, -ReturnHeight) };
        return overHome ? Land(state) : Hold(state);
    }

    /// <summary>Levels the vehicle and holds a climb rate, letting it coast.</summary>
    public RateSetpoint Coast(in BodyState state, double climbRate)
    {
        integral = integral.Z * Vector3D.Down;
        TargetNed -= period * climbRate * Vector3D.Down;
        return Follow(state, state.VelocityNed with { Z = VelocityTowards(state, TargetNed).Z - climbRate });
    }

    private Vector3D VelocityTowards(in BodyState state, Vector3D target)
    {
        Vector3D wanted = VelocityGain / Separation * (target - state.PositionNed);
        return wanted.LimitedTo(CruiseSpeed) with { Z = Math.Clamp(wanted.Z, -ClimbSpeed, ClimbSpeed) };
    }

    private RateSetpoint Follow(in BodyState state, Vector3D velocity)
    {
        Vector3D error = velocity - state.VelocityNed;
        integral = (integral + (period * VelocityGain / Separation * error.LimitedTo(1))).LimitedTo(MostVertical);
        Vector3D wanted = (VelocityGain * error) + integral;
        double lift = RigidBody.Gravity - Math.Clamp(2 * wanted.Z, -MostVertical, MostVertical);
        Vector3D down = (lift * Vector3D.Down) - wanted.Horizontal.LimitedTo(MostSideways * lift / RigidBody.Gravity);

        Rotation attitude = state.Attitude;
        Vector3D tiltRates = attitudeGain * attitude.ToBody(attitude.BodyDown.Cross(down.UnitOr(Vector3D.Down)));
        double yawRate = yawGain * Math.IEEERemainder(heading - attitude.Heading, 2 * Math.PI);
        double thrust = lift / Math.Max(0.5, attitude.BodyDown.Z);
        return new(tiltRates with { Z = yawRate }, thrust / (RigidBody.Gravity * vehicle.Thrust.ThrustToWeight));
    }
}
