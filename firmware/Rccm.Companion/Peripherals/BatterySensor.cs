using Iot.Device.Adc;
using Rccm.Companion.Service;

namespace Rccm.Companion.Peripherals;

/// <summary>An INA219 on the flight battery, whose voltage lets the thrust model follow sag.</summary>
internal sealed class BatterySensor(Drivers drivers, int bus, int address, FlightPanel panel) : Peripheral
{
    public const int DefaultAddress = 0x40;

    /// <summary>
    /// From an empty single cell to the most that the chip can bear. Anything else is a loose wire or a bad read.
    /// </summary>
    private const double LeastVolts = 2.5, MostVolts = 26;

    /// <summary>
    /// The binding takes the register for signed, so that from 16.4 V, a full four-cell pack, it reads this much too low.
    /// </summary>
    private const double FullScaleVolts = 32.768;

    private const double Interval = 0.1;

    private Ina219? chip;
    private double due;

    public override string Name => $"the INA219 at 0x{address:x2} on I2C bus {bus}";

    public override void Open()
    {
        // A reset selects the 32 V range and continuous conversion.
        chip = Keep(new Ina219(Keep(drivers.I2c(bus, address))));
        chip.Reset();
    }

    public override void Poll(double now)
    {
        if (now >= due)
        {
            due = now + Interval;
            double volts = chip!.ReadBusVoltage().Value;
            volts += volts < 0 ? FullScaleVolts : 0;
            panel.ReportBatteryVoltage(
                volts is >= LeastVolts and <= MostVolts ? volts : throw new IOException($"it reads {volts:F1} V."));
        }
    }

    protected override void Rest() => chip = null;
}
