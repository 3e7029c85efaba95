using Rccm.Control;

namespace Rccm.Flight;

/// <summary>Carries the newest samples forward to the present, and goes on by dead reckoning when none come.</summary>
internal sealed class StateTracker
{
    /// <summary>With no sample for this long, the commands say more about the body rates than the last sample does.</summary>
    private const double RatesGoStale = 0.02;

    private readonly StateSamples samples;
    private readonly ClockSync clock;
    private readonly double rateResponse;
    private int motionCount;
    private int attitudeCount;
    private double motionTime = Timeouts.Never;
    private double attitudeTime = Timeouts.Never;
    private double attitudeHeardAt;
    private double resetAt = Timeouts.Never;

    public StateTracker(StateSamples samples, ClockSync clock, VehicleProfile vehicle)
    {
        this.samples = samples;
        this.clock = clock;
        rateResponse = vehicle.RateDelay + vehicle.RateLag;
    }

    public Vec3 PositionNed { get; private set; }

    public Vec3 VelocityNed { get; private set; }

    public Quat Attitude { get; private set; } = Quat.Identity;

    public Vec3 RatesFrd { get; private set; }

    /// <summary>The seconds since the older half of the state was sampled.</summary>
    public double Age { get; private set; } = -Timeouts.Never;

    /// <summary>Whether the estimate stepped on this tick, so that its change since the last is not all motion.</summary>
    public bool Stepped { get; private set; }

    /// <summary>The most by which <see cref="Age"/> can be wrong.</summary>
    public double AgeUncertainty => clock.Uncertainty;

    /// <param name="now">The time of this tick.</param>
    /// <param name="dt">The time since the last.</param>
    /// <param name="accelerationNed">What the model expects of the commands that have been sent.</param>
    /// <param name="commandedRatesFrd">The rates last sent, or zero.</param>
    public void Advance(double now, double dt, Vec3 accelerationNed, Vec3 commandedRatesFrd)
    {
        if (clock.Synchronised)
        {
            AdvanceAttitude(now, dt, commandedRatesFrd);
            AdvanceMotion(now, dt, accelerationNed);
        }

        Stepped = samples.ResetAt != resetAt;
        resetAt = samples.ResetAt;
        Age = PortableMath.Max(now - PortableMath.Min(motionTime, attitudeTime), 0);
    }

    private void AdvanceAttitude(double now, double dt, Vec3 commandedRatesFrd)
    {
        if (attitudeCount != samples.AttitudeCount)
        {
            attitudeCount = samples.AttitudeCount;
            attitudeTime = SampleTime(samples.AttitudeStamp, now);
            attitudeHeardAt = now;
            Attitude = samples.Attitude;
            RatesFrd = samples.RatesFrd;
            dt = PortableMath.Min(now - attitudeTime, Timeouts.State);
        }
        else if (now - attitudeHeardAt > RatesGoStale && dt > 0)
        {
            RatesFrd = RatesFrd.Plus(dt / (dt + rateResponse), commandedRatesFrd - RatesFrd);
        }

        Attitude = Attitude.Advanced(RatesFrd, dt);
    }

    private void AdvanceMotion(double now, double dt, Vec3 accelerationNed)
    {
        if (motionCount != samples.MotionCount)
        {
            motionCount = samples.MotionCount;
            motionTime = SampleTime(samples.MotionStamp, now);
            PositionNed = samples.PositionNed;
            VelocityNed = samples.VelocityNed;
            dt = PortableMath.Min(now - motionTime, Timeouts.State);
        }

        PositionNed = PositionNed.Plus(dt, VelocityNed).Plus(dt * dt / 2, accelerationNed);
        VelocityNed = VelocityNed.Plus(dt, accelerationNed);
    }

    /// <summary>
    /// A stamp far in the future comes from a clock that we do not share, so its age is unknown. One that is a little ahead is
    /// kept, and its sample carried back: to cut it off at the present would turn the link's jitter into noise in the position.
    /// </summary>
    private double SampleTime(double stamp, double now)
    {
        double time = clock.ToLocal(stamp);
        return time > now + Timeouts.FreshState ? Timeouts.Never : time;
    }
}
