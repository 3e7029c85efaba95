using Rccm.Control;

namespace Rccm.Records.Autopilots;

/// <summary>What an autopilot's own log says of a flight, in SI units. Times are seconds since it booted.</summary>
internal interface IFlightListener
{
    /// <param name="time">Of the estimate.</param>
    /// <param name="positionNed">From the estimator's origin.</param>
    /// <param name="velocityNed">Over the ground.</param>
    /// <param name="knowsLevel">False if only the height and the rate of climb are estimated, as indoors.</param>
    void Motion(double time, Vec3 positionNed, Vec3 velocityNed, bool knowsLevel);

    void Attitude(double time, Quat attitude);

    void Rates(double time, Vec3 ratesFrd);

    /// <summary>What the gyroscopes felt, which is logged more often than the rates, and keeps their bias.</summary>
    void Gyro(double time, Vec3 ratesFrd)
    {
    }

    /// <summary>What the accelerometers felt.</summary>
    void Force(double time, Vec3 forceFrd);

    /// <summary>
    /// What the rate loop and the motors were asked for. The time is when a MAVLink command would have been read.
    /// </summary>
    void Demand(double time, Vec3 ratesFrd, double throttle);

    void Voltage(double time, double volts);

    /// <summary>What is drawn from the battery.</summary>
    void Current(double time, double amperes)
    {
    }

    /// <summary>The autopilot's reckoning of what is left in the battery, from 0 to 1.</summary>
    void Charge(double time, double share)
    {
    }

    /// <summary>Whether one of the autopilot's own failsafes is acting.</summary>
    void Failsafe(double time, bool active)
    {
    }

    void Landed(bool landed);

    /// <summary>The estimate was reset, and what came before may not join up with what follows.</summary>
    void Jump();

    /// <summary>A message for the pilot, or a change of mode.</summary>
    void Notice(double time, string text);
}
