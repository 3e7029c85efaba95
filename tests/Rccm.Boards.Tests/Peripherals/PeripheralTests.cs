using System.Collections.Concurrent;
using System.Device.Gpio;
using Rccm.Boards.Tests.Nano;
using Rccm.Companion.Hosting;
using Rccm.Companion.Peripherals;
using Rccm.Companion.Service;
using Rccm.Flight;
using Rccm.Formats;
using Rccm.Sim.Autopilots;

namespace Rccm.Boards.Tests.Peripherals;

public sealed class PeripheralTests
{
    private const int Led = 17, Button = 27;
    private const string All = "--led 17 --buzzer 0:0 --button 27 --ina219 1:0x41";

    private readonly FakeBoard board = new();
    private readonly FlightPanel panel = new();

    [Theory]
    [InlineData("Wait", false, "#.........", "..........")]
    [InlineData("Ready", false, "#.#.......", "..........")]
    [InlineData("Spool", false, "#.#.#.#.#.", "#.#.#.#.#.")]
    [InlineData("TakeOff", false, "#####.....", "..........")]
    [InlineData("Track", true, "##########", "..........")]
    [InlineData("Track", false, "#####.....", "#####.....")]
    [InlineData("HandOver", false, "#.#.#.#.#.", "##########")]
    public void The_LED_and_the_buzzer_show_the_phase_and_the_guarantee(string phase, bool certified, string light, string sound)
    {
        List<Peripheral> devices = Opened("--led 17 --buzzer 0:0");
        panel.Publish(new() { Phase = Enum.Parse<FlightPhase>(phase), Certified = certified }, ArmState.Armed);
        string seen = "", heard = "";

        for (double now = 100.05; now < 101; now += 0.1)
        {
            devices.ForEach(device => device.Poll(now));
            (seen, heard) = (seen + (board.Pins[Led] == PinValue.High ? '#' : '.'), heard + (board.Sounding ? '#' : '.'));
        }

        devices.ForEach(device => device.Close());
        Assert.Equal((light, sound, PinValue.Low, false), (seen, heard, board.Pins[Led]!.Value, board.Sounding));
    }

    [Fact]
    public void Holding_the_button_starts_the_mission_after_a_countdown()
    {
        SimulatedWire wire = Fly("--button 27", now => board.Pins[Button] = now is < 4 or > 5.2);

        Assert.Equal(FlightOutcome.Completed, wire.Loop.Status.Outcome);
        Assert.Equal(
            5.2 + EngageButton.CountdownSeconds, wire.Statuses.First(status => status.Phase == FlightPhase.Arm).Time, 0.1);
    }

    [Theory]
    [InlineData(4, 4.5, 0)] // A knock.
    [InlineData(4, 99, 0)] // A wire that shorts.
    [InlineData(0, 6, 0)] // Held since before the vehicle was ready.
    [InlineData(4, 6, 9)] // Pressed again during the countdown, and held.
    public void Anything_less_starts_nothing(double down, double up, double again)
    {
        SimulatedWire wire = Fly(
            "--button 27", now =>
                board.Pins[Button] = !((now >= down && now < up) || (again > 0 && now > again && now < again + 2)));

        Assert.Contains(wire.Statuses, status => status.Phase == FlightPhase.Ready);
        Assert.DoesNotContain(wire.Statuses, status => status.Phase == FlightPhase.Arm);
    }

    [Fact]
    public void A_falling_voltage_raises_the_throttle()
    {
        double ThrottleAfter(double volts) => Fly("--ina219 1", now => board.Volts = now < 7 ? 16.8 : volts, arm: true)
            .Statuses.First(status => status.Time > 7.15).Throttle;

        Assert.InRange(ThrottleAfter(15) / ThrottleAfter(16.8), 1.002, 16.8 / 15);
    }

    [Theory]
    [InlineData("--led 17")]
    [InlineData("--buzzer 0:0")]
    [InlineData("--button 27")]
    [InlineData("--ina219 1")]
    public void Polling_allocates_nothing_in_certified_flight(string option)
    {
        Peripheral device = Opened(option).Single();
        panel.Publish(new() { Phase = FlightPhase.Track, Certified = true }, ArmState.Armed);
        long Allocated(int from)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            for (int i = 0; i < 80; i++)
            {
                device.Poll(from + (0.03 * i));
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Allocated(0);
        Assert.Equal(0, Allocated(10));
    }

    [Fact]
    public void A_failing_device_is_one_warning_and_is_tried_again_only_on_the_ground()
    {
        ConcurrentQueue<string> warnings = [];
        int transfers = 0;
        board.OnTransfer = () =>
        {
            Interlocked.Increment(ref transfers);
            throw new IOException("no answer.");
        };
        panel.Publish(new() { Phase = FlightPhase.Track }, ArmState.Armed);
        using var set = new PeripheralSet(Devices(All), panel, warnings.Enqueue, retrySeconds: 0.01);

        Background.Until(() => !warnings.IsEmpty);
        AwaitBlink();
        Assert.Equal(1, transfers);
        panel.Publish(new() { Phase = FlightPhase.Ready }, ArmState.Disarmed);
        Background.Until(() => transfers > 3);

        Assert.Equal("the INA219 at 0x41 on I2C bus 1 does not work, and is left out: no answer.", Assert.Single(warnings));
    }

    [Fact]
    public void A_hanging_device_holds_up_neither_the_others_nor_the_end()
    {
        var stuck = new TaskCompletionSource();
        board.OnTransfer = stuck.Task.Wait;
        panel.Publish(new() { Phase = FlightPhase.Track }, ArmState.Armed);

        using (new PeripheralSet(Devices(All), panel, Assert.Fail))
        {
            AwaitBlink();
        }

        Background.Until(() => board.Pins[Led] == PinValue.Low);
        stuck.SetResult();
    }

    [Theory]
    [InlineData("--led 99", 16, "LED on pin 99")]
    [InlineData("--ina219 1", 0.2, "it reads 0.2 V")]
    public void A_missing_pin_or_a_senseless_reading_is_a_warning(string options, double volts, string expected)
    {
        ConcurrentQueue<string> warnings = [];
        board.Volts = volts;
        using var set = new PeripheralSet(Devices(options), panel, warnings.Enqueue);

        Background.Until(() => !warnings.IsEmpty);

        Assert.Contains(expected, warnings.First());
    }

    [Theory]
    [InlineData("--led red", "--led needs pin")]
    [InlineData("--buzzer 0", "--buzzer needs chip:channel")]
    [InlineData("--ina219 1:40", "from 0x40 to 0x4f")]
    [InlineData("--led 4 --button 4", "cannot share")]
    public void A_device_that_is_named_wrongly_is_an_error(string options, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => Devices(options)).Message);

    private void AwaitBlink()
    {
        Background.Until(() => board.Pins[Led] == PinValue.High);
        Background.Until(() => board.Pins[Led] == PinValue.Low);
    }

    private List<Peripheral> Devices(string words)
    {
        var options = new FlightOptions();
        return options.Peripherals.Devices(options.Command.Parse(words), panel, board.Drivers);
    }

    private List<Peripheral> Opened(string words)
    {
        List<Peripheral> devices = Devices(words);
        devices.ForEach(device => device.Open());
        return devices;
    }

    /// <summary>
    /// Polls the devices between the ticks of a simulated flight, which is stopped if it has not begun after 25 s.
    /// </summary>
    private SimulatedWire Fly(string words, Action<double> world, bool arm = false)
    {
        List<Peripheral> devices = Opened(words);
        var wire = new SimulatedWire(Payloads.Nano("flat", new() { Period = 0.02, Arm = arm }), AutopilotKind.Px4);
        wire.OnSend = (_, frames) =>
        {
            FlightStatus status = wire.Loop.Status;
            panel.Publish(status, wire.Loop.Armed ? ArmState.Armed : ArmState.Disarmed);
            world(status.Time);
            devices.ForEach(device => device.Poll(status.Time));
            panel.PassRequestsTo(wire.Loop);
            if (status is { Time: > 25, Phase: FlightPhase.Ready })
            {
                wire.Loop.RequestHandOver();
            }

            return frames;
        };
        return wire.Fly();
    }
}
