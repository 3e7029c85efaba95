using Rccm.Control;

namespace Rccm.Flight;

/// <summary>What the vehicle is asked to do until the next tick.</summary>
internal readonly struct Setpoint
{
    /// <summary>Per unit mass, in m/s².</summary>
    public readonly double Thrust;

    public readonly Vec3 RatesFrd;

    public Setpoint(double thrust, Vec3 ratesFrd)
    {
        Thrust = thrust;
        RatesFrd = ratesFrd;
    }
}
