namespace Rccm.Control;

/// <summary>
/// A battery whose voltage at rest falls evenly with its charge, which is a share from 0 to 1. Thrust goes with the square of the
/// loaded voltage, and current with thrust to the power 3/2.
/// </summary>
internal sealed class Pack
{
    /// <summary>
    /// The charge that must be left after the landing. It covers the take-off, a stop, and a pack that has aged.
    /// </summary>
    public const double Reserve = 0.2;

    public readonly double FullVoltage, EmptyVoltage, CapacityAh, Resistance, HoverCurrent;

    private const int Halvings = 40;

    public Pack(double fullVoltage, double emptyVoltage, double capacityAh, double resistance, double hoverCurrent)
    {
        FullVoltage = fullVoltage;
        EmptyVoltage = emptyVoltage;
        CapacityAh = capacityAh;
        Resistance = resistance;
        HoverCurrent = hoverCurrent;
    }

    /// <summary>The charge that a second takes, at this thrust over weight.</summary>
    public double Drain(double load) => Current(load) / (3600 * CapacityAh);

    /// <summary>It is below 0 or above 1 for a voltage outside the pack's range.</summary>
    public double ChargeAt(double restingVolts) =>
        1 - ((FullVoltage - restingVolts) / PortableMath.Max(FullVoltage - EmptyVoltage, 1e-9));

    /// <summary>
    /// The thrust that a throttle gives at a charge and a load, as a share of what it gives in a hover on a full pack.
    /// </summary>
    public double GainAt(double charge, double load)
    {
        double share = LoadedVolts(charge, load) / LoadedVolts(1, 1);
        return share * share;
    }

    /// <summary>
    /// 3·R·I/V. The voltage sags as thrust rises, which leaves thrust 1/(1 + this) of its slope in the throttle.
    /// </summary>
    public double Sag(double charge, double load) => 3 * Resistance * Current(load) / LoadedVolts(charge, load);

    /// <summary>The sag of a hover on a pack that is half spent, which is taken for all of a flight's.</summary>
    public double UsualSag => Sag((1 + Reserve) / 2, 1);

    /// <summary>The least charge that gives a thrust over weight.</summary>
    /// <param name="load">That thrust over weight.</param>
    /// <param name="fullLoad">The most that there would be at the voltage of a hover on a full pack.</param>
    public double ChargeFor(double load, double fullLoad) => ChargeAt(
        ((FullVoltage - (Resistance * HoverCurrent)) * PortableMath.Sqrt(load / fullLoad)) + (Resistance * Current(load)));

    /// <summary>The inverse of <see cref="ChargeFor"/>, rounded down.</summary>
    public double LoadAt(double charge, double fullLoad)
    {
        double load = 0, step = fullLoad;
        for (int i = 0; i < Halvings; i++)
        {
            step /= 2;
            load += ChargeFor(load + step, fullLoad) <= charge ? step : 0;
        }

        return load;
    }

    private double LoadedVolts(double charge, double load) => PortableMath.Max(
        EmptyVoltage + (charge * (FullVoltage - EmptyVoltage)) - (Resistance * Current(load)), FullVoltage / 2);

    private double Current(double load) => HoverCurrent * load * PortableMath.Sqrt(load);
}
