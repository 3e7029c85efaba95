using Rccm.Control;

namespace Rccm.Flight;

/// <summary>
/// The thrust per unit mass that a throttle u gives: g · pack · sensor · share(u) / share(hover), with
/// share(u) = (1 − expo)·u + expo·u², or (1 + expo)·u − expo·√u for a negative expo. The pack's factor is that of its voltage at
/// its charge and under that very thrust, and the sensor's is what a voltage sensor has seen of the discharge, where there is
/// one.
/// </summary>
internal sealed class ThrustModel
{
    /// <summary>Long enough to pass over the dips of single manoeuvres, which a late reading would correct out of step.</summary>
    private const double VoltageTimeConstant = 2;

    /// <summary>A lithium cell goes from 4.2 V to 3.0 V. A reading outside that ratio to the first is a failing sensor.</summary>
    private const double VoltageRange = 1.4;

    /// <summary>
    /// Of the charge, per second. A gauge moves in steps, and thrust falls by about a third as much as charge does.
    /// </summary>
    private const double ChargeSlew = 2.5 * ThrustEstimate.Slew;

    private const int NewtonSteps = 4;

    private readonly Pack? pack;
    private readonly double expo;
    private readonly double thrustPerShare;
    private double charge = 1;
    private double battery = 1;
    private double referenceVolts;
    private double volts;
    private double voltsAt;

    public ThrustModel(VehicleProfile vehicle, double gravity)
    {
        expo = ControllerSettings.Require(vehicle.ThrustExpo, -1, 1, nameof(vehicle.ThrustExpo));
        Gravity = gravity;
        pack = vehicle.Pack;
        thrustPerShare =
            gravity / Share(ControllerSettings.Require(vehicle.HoverThrottle, 0.01, 1, nameof(vehicle.HoverThrottle)));
    }

    public double Gravity { get; }

    /// <summary>What a throttle would give if the voltage were always that of a hover on a full pack.</summary>
    public double UnsaggedThrustOf(double throttle) => thrustPerShare * battery * Share(throttle);

    public double ThrustOf(double throttle)
    {
        // By Newton's method, for which the slope of the pack's factor is its sag.
        double unsagged = UnsaggedThrustOf(throttle), thrust = PortableMath.Min(unsagged, 2 * Gravity);
        for (int i = 0; i < NewtonSteps && pack != null && thrust > 0; i++)
        {
            double given = unsagged * pack.GainAt(charge, thrust / Gravity);
            thrust += (given - thrust) / (1 + (given / thrust * pack.Sag(charge, thrust / Gravity)));
        }

        return pack == null ? unsagged : thrust;
    }

    public double ThrottleFor(double thrust)
    {
        double sagged = pack != null && thrust > 0 ? pack.GainAt(charge, thrust / Gravity) : 1;
        double share = thrust / (thrustPerShare * battery * sagged);

        // The root of a·x² + (1 − a)·x = share, in the form that is exact at a = 0. Here x is the throttle, or its square root.
        double a = expo < 0 ? 1 + expo : expo;
        double x = share > 0 ? 2 * share / (1 - a + PortableMath.Sqrt(((1 - a) * (1 - a)) + (4 * a * share))) : 0;
        return expo < 0 ? x * x : x;
    }

    /// <summary>
    /// Moves towards the charge that is reported, as far as it may in this time. A voltage sensor takes over from it.
    /// </summary>
    public void FollowCharge(double reported, double dt) =>
        charge += referenceVolts > 0 ? 0 : PortableMath.Clamp(reported - charge, -ChargeSlew * dt, ChargeSlew * dt);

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

    private double Share(double throttle) => expo < 0
        ? ((1 + expo) * throttle) - (expo * PortableMath.Sqrt(throttle))
        : (1 - expo + (expo * throttle)) * throttle;
}
