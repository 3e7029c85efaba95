using Rccm.Control;

namespace Rccm.Flight;

/// <summary>
/// The heading of a guided flight. It is the first plan's until another plan begins, and then turns to what that one asks for,
/// with no step in its rate. No certificate depends on it, so it needs no check.
/// </summary>
internal sealed class Turn
{
    /// <summary>In rad/s and rad/s², as in a planned turn. The gain is such that braking takes all of the second.</summary>
    private const double UsualRate = Vigour.UsualYawRate, Acceleration = 1.6, Gain = Acceleration / UsualRate;

    private readonly double fastest;
    private double yaw, rate, before, target, next, nextAt = Extent.Huge;
    private bool leads, aims, nextAims;

    public Turn(double rateLimit) => fastest = PortableMath.Min(UsualRate, rateLimit);

    /// <summary>From a time of the plan on, turns to a heading. If it is not to aim, it only stops turning.</summary>
    public void From(double planTime, bool aim, double heading)
    {
        nextAt = planTime;
        nextAims = aim;
        next = heading;
    }

    /// <summary>Is called on every tick with the plan's own reference.</summary>
    public void Apply(ref ReferencePoint reference, double planTime, double now)
    {
        double dt = PortableMath.Min(now - before, 1 / Gain);
        before = now;
        if (planTime >= nextAt)
        {
            leads = true;
            aims = nextAims;
            target = next;
            nextAt = Extent.Huge;
        }

        double wanted = aims ? PortableMath.Clamp(Gain * PortableMath.WrapPi(target - yaw), -fastest, fastest) : 0;
        rate = leads ? rate + PortableMath.Clamp(wanted - rate, -Acceleration * dt, Acceleration * dt) : reference.YawRate;
        yaw = leads ? yaw + (rate * dt) : reference.Yaw;
        reference.Yaw = yaw;
        reference.YawRate = rate;
    }
}
