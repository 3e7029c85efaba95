using System.Device.Gpio;
using System.Device.I2c;
using System.Device.Pwm;

namespace Rccm.Companion.Peripherals;

/// <summary>How the board's pins and buses are opened.</summary>
internal sealed record Drivers(Func<GpioController> Gpio, Func<int, int, PwmChannel> Pwm, Func<int, int, I2cDevice> I2c)
{
    public static Drivers OfThisBoard { get; } = new(
        () => new GpioController(),
        (chip, channel) => PwmChannel.Create(chip, channel),
        (bus, address) => I2cDevice.Create(new I2cConnectionSettings(bus, address)));
}
