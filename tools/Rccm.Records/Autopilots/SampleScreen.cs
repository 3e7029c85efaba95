using Rccm.Control;

namespace Rccm.Records.Autopilots;

/// <summary>Neither log has a checksum. This keeps from a listener the samples whose time or value cannot be true.</summary>
internal sealed class SampleScreen(IFlightListener listener) : IFlightListener
{
    /// <summary>In seconds. A time that is further from the last one is believed only once the next agrees with it.</summary>
    private const double LongestLeap = 2;

    /// <summary>In seconds. Even a clock that was set to Unix time is earlier.</summary>
    private const double Latest = 1e10;

    // In m, m/s, rad/s, m/s², V and A: beyond any multirotor, or the range of its sensors.
    private const double Farthest = 1e6, Fastest = 150, FastestTurn = 70, HardestForce = 400;
    private const double HighestVoltage = 1000, HighestCurrent = 2000;

    private double previous = double.NaN;

    public void Motion(double time, Vec3 positionNed, Vec3 velocityNed, bool knowsLevel)
    {
        if (Follows(time) && IsWithin(positionNed, Farthest) && IsWithin(velocityNed, Fastest))
        {
            listener.Motion(time, positionNed, velocityNed, knowsLevel);
        }
    }

    public void Attitude(double time, Quat attitude)
    {
        if (Follows(time) && attitude.IsAttitude)
        {
            listener.Attitude(time, attitude.Normalized());
        }
    }

    public void Rates(double time, Vec3 ratesFrd)
    {
        if (Follows(time) && IsWithin(ratesFrd, FastestTurn))
        {
            listener.Rates(time, ratesFrd);
        }
    }

    public void Gyro(double time, Vec3 ratesFrd)
    {
        if (Follows(time) && IsWithin(ratesFrd, FastestTurn))
        {
            listener.Gyro(time, ratesFrd);
        }
    }

    public void Force(double time, Vec3 forceFrd)
    {
        if (Follows(time) && IsWithin(forceFrd, HardestForce))
        {
            listener.Force(time, forceFrd);
        }
    }

    public void Demand(double time, Vec3 ratesFrd, double throttle)
    {
        if (Follows(time) && IsWithin(ratesFrd, FastestTurn) && throttle is >= 0 and <= 1)
        {
            listener.Demand(time, ratesFrd, throttle);
        }
    }

    public void Voltage(double time, double volts)
    {
        if (Follows(time) && volts is > 0 and < HighestVoltage)
        {
            listener.Voltage(time, volts);
        }
    }

    public void Current(double time, double amperes)
    {
        if (Follows(time) && amperes is >= 0 and < HighestCurrent)
        {
            listener.Current(time, amperes);
        }
    }

    public void Charge(double time, double share)
    {
        if (Follows(time) && share is >= 0 and <= 1)
        {
            listener.Charge(time, share);
        }
    }

    public void Failsafe(double time, bool active)
    {
        if (Follows(time))
        {
            listener.Failsafe(time, active);
        }
    }

    public void Landed(bool landed) => listener.Landed(landed);

    public void Jump() => listener.Jump();

    public void Notice(double time, string text)
    {
        if (double.IsFinite(time) && text.Length > 0)
        {
            listener.Notice(time, text);
        }
    }

    private static bool IsWithin(Vec3 vector, double limit) => vector.LengthSquared < limit * limit;

    private bool Follows(double time)
    {
        (double step, previous) = (Math.Abs(time - previous), time);
        return step < LongestLeap && time is >= 0 and < Latest;
    }
}
