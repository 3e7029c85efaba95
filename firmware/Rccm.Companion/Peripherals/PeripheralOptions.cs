using System.CommandLine;
using System.Globalization;
using Rccm.Companion.Hosting;
using Rccm.Companion.Service;
using Rccm.Formats;

namespace Rccm.Companion.Peripherals;

/// <summary>The options of <c>rccm-flight</c> that name devices.</summary>
internal sealed class PeripheralOptions(FlightOptions options)
{
    private const int LargestNumber = 4095, FirstAddress = 0x40, LastAddress = 0x4f;

    private readonly Option<string> led = options.Text("--led", "pin", "A status LED on this GPIO pin.");
    private readonly Option<string> buzzer = options.Text("--buzzer", "chip:channel", "A buzzer on this PWM channel.");
    private readonly Option<string> button = options.Text(
        "--button", "pin", "A button on this GPIO pin, which arms and takes off.");
    private readonly Option<string> sensor = options.Text("--ina219", "bus[:address]", "An INA219 that measures the battery.");

    /// <summary>
    /// Opens nothing. A device that is named wrongly is an error, though one that is missing will be only a warning.
    /// </summary>
    public List<Peripheral> Devices(ParseResult given, FlightPanel panel, Drivers drivers)
    {
        var signals = new Signals(panel);
        (int[]? led, int[]? button) = (Numbers(given, this.led, 1, 1), Numbers(given, this.button, 1, 1));
        (int[]? buzzer, int[]? sensor) = (Numbers(given, this.buzzer, 2, 2), Numbers(given, this.sensor, 1, 2));
        if (led is not null && led[0] == button?[0])
        {
            throw new InputException("--led and --button cannot share a pin.");
        }

        int address = sensor is [_, int chosen] ? chosen : BatterySensor.DefaultAddress;
        if (address is < FirstAddress or > LastAddress)
        {
            throw new InputException(
                $"An INA219 has an address from 0x{FirstAddress:x} to 0x{LastAddress:x}, not 0x{address:x}.");
        }

        Peripheral?[] devices =
        [
            led is null ? null : new StatusLed(drivers, led[0], signals),
            buzzer is null ? null : new WarningBuzzer(drivers, buzzer[0], buzzer[1], signals),
            button is null ? null : new EngageButton(drivers, button[0], panel, signals),
            sensor is null ? null : new BatterySensor(drivers, sensor[0], address, panel),
        ];
        return [.. devices.OfType<Peripheral>()];
    }

    private static int[]? Numbers(ParseResult given, Option<string> option, int fewest, int most)
    {
        string? text = given.GetValue(option);
        int[]? numbers = text?.Split(':').Select(Number).ToArray();
        return numbers is null
            || (numbers.Length >= fewest && numbers.Length <= most && numbers.All(n => n is >= 0 and <= LargestNumber))
            ? numbers
            : throw new InputException(
                $"{option.Name} needs {option.HelpName} in whole numbers up to {LargestNumber}, not '{text}'.");
    }

    /// <summary>Decimal, or hexadecimal after 0x. Negative if it is neither.</summary>
    private static int Number(string text)
    {
        bool hexadecimal = text.StartsWith("0x", StringComparison.OrdinalIgnoreCase);
        NumberStyles style = hexadecimal ? NumberStyles.AllowHexSpecifier : NumberStyles.None;
        return int.TryParse(hexadecimal ? text[2..] : text, style, CultureInfo.InvariantCulture, out int value) ? value : -1;
    }
}
