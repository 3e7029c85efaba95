using Rccm.Formats.Vehicles;

namespace Rccm.Sim.Physics;

/// <summary>The battery, the four motors and their rotors: from what is demanded of each to the wrench on the body.</summary>
internal sealed class Powertrain
{
    /// <summary>What a vehicle without a battery in its file reports: a four-cell pack that never drains.</summary>
    private const double SteadyVoltage = 16;

    private readonly Vehicle vehicle;
    private readonly double weight;
    private readonly double fullRotorThrust;
    private PerRotor thrusts;

    public Powertrain(Vehicle vehicle, double charge)
    {
        this.vehicle = vehicle;
        weight = vehicle.Mass * RigidBody.Gravity;
        fullRotorThrust = weight * vehicle.Thrust.ThrustToWeight / 4;
        Charge = charge;
        Drain(0);
    }

    /// <summary>Each rotor's share of its full thrust, before saturation, lag and battery sag.</summary>
    public PerRotor Demand { get; set; }

    /// <summary>What is left of the rotors' thrust: 1 unless they are damaged.</summary>
    public double Health { get; set; } = 1;

    /// <summary>From 1, full, to 0, spent.</summary>
    public double Charge { get; private set; }

    /// <summary>What the autopilot's gauge reads beyond <see cref="Charge"/>, as one does that booted on a used pack.</summary>
    public double GaugeError { get; set; }

    public sbyte GaugePercent => (sbyte)(100 * Math.Clamp(Charge + GaugeError, 0, 1));

    public double Voltage { get; private set; } = SteadyVoltage;

    public double Current { get; private set; }

    /// <summary>The total, in newtons.</summary>
    public double Thrust => thrusts.Sum;

    /// <summary>The voltage over the one at which the thrust curve was taken.</summary>
    public double VoltageRatio => vehicle.Battery is { } battery ? Voltage / battery.ReferenceVoltage : 1;

    /// <summary>Demands what the vehicle's thrust curve gives for each motor's command from 0 to 1.</summary>
    public void Command(PerRotor commands)
    {
        (ThrustCurve curve, PerRotor u) = (vehicle.Thrust, commands.Saturated());
        Demand = new(curve.Share(u.FrontRight), curve.Share(u.RearLeft), curve.Share(u.FrontLeft), curve.Share(u.RearRight));
    }

    /// <summary>Sets the rotors turning as in a hover, for a flight that starts in the air.</summary>
    public void SpinUp()
    {
        thrusts = PerRotor.All(weight / 4);
        Demand = 1 / fullRotorThrust * thrusts;
        Drain(0);
    }

    public WrenchOverStep Step(double dt)
    {
        // F(t) = F∞ + (F₀ − F∞)·exp(−t/lag), taken exactly so that a short lag costs the integrator no accuracy.
        PerRotor target = fullRotorThrust * Health * VoltageRatio * VoltageRatio * Demand.Saturated();
        double lag = vehicle.Rotors.Lag;
        double halfDecay = lag > 0 ? Math.Exp(-dt / (2 * lag)) : 0;
        PerRotor start = lag > 0 ? thrusts : target;
        PerRotor middle = (halfDecay * start) + ((1 - halfDecay) * target);
        thrusts = (halfDecay * middle) + ((1 - halfDecay) * target);
        Drain(dt);
        return new(WrenchOf(start), WrenchOf(middle), WrenchOf(thrusts));
    }

    private Wrench WrenchOf(PerRotor forces)
    {
        double lever = vehicle.Rotors.Arm / Math.Sqrt(2);
        return new(forces.Sum, new(
            lever * forces.Times(PerRotor.Roll).Sum,
            lever * forces.Times(PerRotor.Pitch).Sum,
            vehicle.Rotors.TorquePerThrust * forces.Times(PerRotor.Yaw).Sum));
    }

    private void Drain(double dt)
    {
        if (vehicle.Battery is not { } battery)
        {
            return;
        }

        // By momentum theory, power goes with thrust to the power 3/2.
        double load = Thrust / weight;
        Current = battery.HoverCurrent * load * Math.Sqrt(load);
        Charge = Math.Max(0, Charge - (Current * dt / (3600 * battery.CapacityAh)));
        double open = double.Lerp(battery.EmptyVoltage, battery.FullVoltage, Charge);
        Voltage = Math.Max(0, open - (battery.Resistance * Current));
    }
}
