using Rccm.Control;

namespace Rccm.Flight;

/// <summary>
/// The thrust per unit mass that a throttle u gives: g · gain · battery · share(u) / share(hover), with
/// share(u) = (1 − expo)·u + expo·u².
/// </summary>
internal sealed class ThrustModel
{
    /// <summary>A vehicle file that is wrong by more than a factor of two describes some other vehicle.</summary>
    private const double LowestGain = 0.5, HighestGain = 2;

    /// <summary>Long enough to pass over the dips of single manoeuvres, which a late reading would correct out of step.</summary>
    private const double VoltageTimeConstant = 2;

    /// <summary>A lithium cell goes from 4.2 V to 3.0 V. A reading outside that ratio to the first is a failing sensor.</summary>
    private const double VoltageRange = 1.4;

    private readonly double expo;
    private readonly double thrustPerShare;
    private double gain = 1;
    private double battery = 1;
    private double referenceVolts;
    private double volts;
    private double voltsAt;

    public ThrustModel(VehicleProfile vehicle, double gravity)
    {
        expo = ControllerSettings.Require(vehicle.ThrustExpo, 0, 1, nameof(vehicle.ThrustExpo));
        Gravity = gravity;
        thrustPerShare =
            gravity / Share(ControllerSettings.Require(vehicle.HoverThrottle, 0.01, 1, nameof(vehicle.HoverThrottle)));
    }

    public double Gravity { get; }

    /// <summary>True thrust over what the vehicle file says, as the lift-off has weighed it.</summary>
    public double Gain
    {
        get => gain;
        set => gain = PortableMath.Clamp(value, LowestGain, HighestGain);
    }

    public double ThrustOf(double throttle) => thrustPerShare * gain * battery * Share(throttle);

    public double ThrottleFor(double thrust)
    {
        // The root of expo·u² + (1 − expo)·u = share, in the form that is exact at expo = 0.
        double share = thrust / (thrustPerShare * gain * battery), linear = 1 - expo;
        return share > 0 ? 2 * share / (linear + PortableMath.Sqrt((linear * linear) + (4 * expo * share))) : 0;
    }

    /// <summary>Thrust goes with the square of the voltage. The first reading is the reference, so it changes nothing.</summary>
    public void FollowVoltage(double reading, double now)
    {
        if (!PortableMath.IsFinite(reading) || reading <= 1)
        {
            return;
        }

        if (referenceVolts == 0)
        {
            referenceVolts = volts = reading;
        }
        else if (reading < referenceVolts * VoltageRange && reading > referenceVolts / VoltageRange)
        {
            double dt = PortableMath.Clamp(now - voltsAt, 0, VoltageTimeConstant);
            volts += (reading - volts) * dt / (dt + VoltageTimeConstant);
            battery = volts * volts / (referenceVolts * referenceVolts);
        }

        voltsAt = now;
    }

    private double Share(double throttle) => (1 - expo + (expo * throttle)) * throttle;
}
