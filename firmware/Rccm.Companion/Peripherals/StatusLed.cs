using System.Device.Gpio;

namespace Rccm.Companion.Peripherals;

/// <summary>An LED that lights when its pin is high.</summary>
internal sealed class StatusLed(Drivers drivers, int pin, Signals signals) : Peripheral
{
    private GpioPin? output;
    private bool lit;

    public override string Name => $"the LED on pin {pin}";

    public override void Open() => (output, lit) = (Keep(drivers.Gpio()).OpenPin(pin, PinMode.Output, PinValue.Low), false);

    public override void Poll(double now)
    {
        // Only a change is written, because the library allocates a little on each write.
        if (signals.IsLit(now) != lit)
        {
            lit = !lit;
            output!.Write(lit);
        }
    }

    protected override void Rest() => output?.Write(PinValue.Low);
}
