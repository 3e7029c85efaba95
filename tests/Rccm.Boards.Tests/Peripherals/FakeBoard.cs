using System.Device.Gpio;
using System.Device.I2c;
using System.Device.Pwm;
using Rccm.Companion.Peripherals;

namespace Rccm.Boards.Tests.Peripherals;

/// <summary>Pins, a PWM channel and an INA219, as drivers beneath the real bindings.</summary>
internal sealed class FakeBoard
{
    /// <summary>Null while nothing drives the pin.</summary>
    public PinValue?[] Pins { get; } = new PinValue?[28];

    public bool Sounding { get; private set; }

    public double Volts { get; set; } = 16;

    /// <summary>Runs at each I2C transfer, and may block or throw.</summary>
    public Action OnTransfer { get; set; } = () => { };

    public Drivers Drivers => new(() => new GpioController(new Gpio(this)), (_, _) => new Pwm(this), (bus, address) =>
        new Ina219(this, new(bus, address)));

    private sealed class Gpio(FakeBoard board) : GpioDriver
    {
        private PinMode mode;

        protected override int PinCount => board.Pins.Length;

        protected override void OpenPin(int pinNumber) =>
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(pinNumber, PinCount);

        protected override void ClosePin(int pinNumber) => mode = PinMode.Input;

        protected override void SetPinMode(int pinNumber, PinMode mode) => this.mode = mode;

        protected override PinMode GetPinMode(int pinNumber) => mode;

        protected override bool IsPinModeSupported(int pinNumber, PinMode mode) => true;

        protected override PinValue Read(int pinNumber) => board.Pins[pinNumber] ?? mode == PinMode.InputPullUp;

        protected override void Write(int pinNumber, PinValue value) => board.Pins[pinNumber] = value;

        protected override WaitForEventResult WaitForEvent(
            int pinNumber, PinEventTypes eventTypes, CancellationToken cancellationToken) =>
            throw new NotSupportedException();

        protected override void AddCallbackForPinValueChangedEvent(
            int pinNumber, PinEventTypes eventTypes, PinChangeEventHandler callback) =>
            throw new NotSupportedException();

        protected override void RemoveCallbackForPinValueChangedEvent(int pinNumber, PinChangeEventHandler callback) =>
            throw new NotSupportedException();
    }

    private sealed class Pwm(FakeBoard board) : PwmChannel
    {
        public override int Frequency { get; set; }

        public override double DutyCycle { get; set; }

        public override void Start() => board.Sounding = Frequency > 0;

        public override void Stop() => board.Sounding = false;
    }

    /// <summary>
    /// The data sheet's configuration after a reset, and its bus voltage: 4 mV a step, above three bits of status.
    /// </summary>
    private sealed class Ina219(FakeBoard board, I2cConnectionSettings settings) : I2cDevice
    {
        private const int BusVoltage = 2, ConfigurationAtReset = 0x399f, ConversionReady = 2;

        private byte register;

        public override I2cConnectionSettings ConnectionSettings => settings;

        public override void Write(ReadOnlySpan<byte> buffer)
        {
            board.OnTransfer();
            register = buffer[0];
        }

        public override void Read(Span<byte> buffer)
        {
            int value = register == BusVoltage
                ? ((int)Math.Round(board.Volts / 0.004) << 3) | ConversionReady
                : ConfigurationAtReset;
            (buffer[0], buffer[1]) = ((byte)(value >> 8), (byte)value);
        }

        public override void WriteRead(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer) =>
            throw new NotSupportedException();
    }
}
