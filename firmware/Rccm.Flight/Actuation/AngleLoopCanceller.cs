using Rccm.Control;

namespace Rccm.Flight;

/// <summary>
/// ArduPilot integrates a rate command r into an attitude target, and gives its rate loop r + P·e, where e is how far the
/// vehicle trails that target. That extra push makes it overshoot. This sends r = u − P·e, with e from a model of the rate
/// loop, so that the rate loop is given the u that the controller wants. With P = 0, as on PX4, it changes nothing.
/// </summary>
internal sealed class AngleLoopCanceller
{
    private readonly DelayModel rateLoop;
    private readonly double delay;
    private Vec3 trail;

    public AngleLoopCanceller(VehicleProfile vehicle)
    {
        rateLoop = new DelayModel { Lag = vehicle.RateLag };
        delay = vehicle.RateDelay;
    }

    /// <summary>P for roll and for pitch, in 1/s.</summary>
    public Vec3 Gains { get; set; }

    public Vec3 Command(Vec3 wantedFrd, double dt)
    {
        Vec3 command = new(wantedFrd.X - (Gains.X * trail.X), wantedFrd.Y - (Gains.Y * trail.Y), wantedFrd.Z);
        if (dt > 0 && Gains.LengthSquared > 0)
        {
            rateLoop.Advance(wantedFrd, dt);
            Vec3 rates = rateLoop.Behind(delay).Reached;
            trail = trail.Plus(dt / (1 + (dt * PortableMath.Max(Gains.X, Gains.Y))), command - rates);
        }

        return command;
    }
}
