using System.Device.Gpio;

namespace Rccm.Companion.Peripherals;

/// <summary>An LED that lights when its pin is high.</summary>
internal sealed class StatusLed(Drivers drivers, int pin, Signals signals) : Peripheral
{
    private GpioPin? _output;
    private bool _lit;

    public override string Name => $"the LED on pin {pin}";

    public override void Open() => (_output, _lit) = (Keep(drivers.Gpio()).OpenPin(pin, PinMode.Output, PinValue.Low), false);

    public override void Poll(double now)
    {
        // Only a change is written, because the library allocates a little on each write.
        if (signals.IsLit(now) != _lit)
        {
            _lit = !_lit;
            _output!.Write(_lit);
        }
    }

    protected override void Rest() => _output?.Write(PinValue.Low);
}
