using System.Device.Gpio;
using Rccm.Companion.Service;
using Rccm.Flight;

namespace Rccm.Companion.Peripherals;

/// <summary>
/// A button from a pin to ground, which starts the mission. It must be held and then let go, so neither a knock nor a shorted
/// wire counts, and a countdown gives whoever pressed it time to step away. Any press during the countdown cancels it.
/// </summary>
/// <remarks>The pin is polled: a driver's own event thread would end the process if it failed.</remarks>
internal sealed class EngageButton(Drivers drivers, int pin, FlightPanel panel, Signals signals) : Peripheral
{
    public const double HoldSeconds = 1, CountdownSeconds = 10;

    private GpioPin? input;
    private Stage stage;
    private double since;

    private enum Stage
    {
        /// <summary>Nothing counts until the button has been seen up, with the vehicle ready.</summary>
        Blocked,
        Up,
        Down,
        CountingDown,
    }

    public override string Name => $"the button on pin {pin}";

    public override void Open() => input = Keep(drivers.Gpio()).OpenPin(pin, PinMode.InputPullUp);

    public override void Poll(double now)
    {
        bool pressed = input!.Read() == PinValue.Low;
        bool ready = panel.Latest.Phase == FlightPhase.Ready && panel.ArmState == ArmState.Disarmed;
        Stage next = (stage, pressed) switch
        {
            _ when !ready => Stage.Blocked,
            (Stage.Blocked or Stage.CountingDown, true) => Stage.Blocked,
            (_, true) => Stage.Down,
            (Stage.Down, false) when now - since >= HoldSeconds => Stage.CountingDown,
            (Stage.CountingDown, false) => Stage.CountingDown,
            _ => Stage.Up,
        };
        since = next == stage ? since : now;
        if (next == Stage.CountingDown && now - since >= CountdownSeconds)
        {
            panel.RequestStart();
            next = Stage.Blocked;
        }

        Enter(next);
    }

    protected override void Rest() => Enter(Stage.Blocked);

    private void Enter(Stage stage) => (this.stage, signals.CountingDown) = (stage, stage == Stage.CountingDown);
}
