using Rccm.Control;
using Rccm.Mavlink;

namespace Rccm.Flight;

/// <summary>
/// The charge that is left, from 0 to 1. ArduPilot counts down from full whatever pack it boots on, so its figure is lowered by
/// what the voltage showed to be missing before arming. A vehicle that reports neither is taken to start full.
/// </summary>
internal sealed class ChargeWatch
{
    /// <summary>The autopilot reports whole percent, rounded down.</summary>
    public const double Resolution = 0.01;

    /// <summary>Below what a plan may end with, and no lower than where either autopilot's stock failsafe acts.</summary>
    private const double Low = 0.15;

    /// <summary>One bad reading does not end a flight. This many seconds of them do.</summary>
    private const double Persistent = 1;

    /// <summary>
    /// A voltage that is more than this share outside the vehicle file's range is another pack's, and says nothing.
    /// </summary>
    private const double OtherPack = 0.05;

    private const double VoltsPerUnit = 1e-3;

    private readonly Pack? pack;
    private double overstated, reckoned;
    private double lowSince = Extent.Huge;
    private bool counted;

    public ChargeWatch(Pack? pack) => this.pack = pack;

    public double Charge { get; private set; } = 1;

    public bool IsLow { get; private set; }

    /// <summary>
    /// For a flight that is reckoned to have used this much, which matters only if the autopilot does not count.
    /// </summary>
    public double LeftAfter(double used) => counted ? Charge : Charge - used;

    /// <summary>The same for a flight with no set end, which is also stopped when this runs low.</summary>
    public double Reckon(double used) => LeftAfter(reckoned = used);

    public void On(in SysStatus status, bool armed, double now)
    {
        double volts = status.VoltageBattery * VoltsPerUnit;
        counted = status.VoltageBattery is > 0 and < ushort.MaxValue && status.BatteryRemaining is >= 0 and <= 100;
        double reported = counted ? status.BatteryRemaining * Resolution : 1;
        if (!armed)
        {
            bool ours =
                pack != null && volts >= (1 - OtherPack) * pack.EmptyVoltage && volts <= (1 + OtherPack) * pack.FullVoltage;
            overstated = ours ? PortableMath.Max(reported - pack!.ChargeAt(volts), 0) : 0;
        }

        Charge = PortableMath.Max(reported - overstated, 0);
        lowSince = LeftAfter(reckoned) < Low ? PortableMath.Min(lowSince, now) : Extent.Huge;
        IsLow = now - lowSince >= Persistent;
    }
}
