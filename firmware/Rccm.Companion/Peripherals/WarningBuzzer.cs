using Iot.Device.Buzzer;

namespace Rccm.Companion.Peripherals;

/// <summary>A passive buzzer on a hardware PWM channel. Software PWM would keep a core busy.</summary>
internal sealed class WarningBuzzer(Drivers drivers, int chip, int channel, Signals signals) : Peripheral
{
    /// <summary>Near the resonance of common piezo discs, in Hz.</summary>
    private const double Pitch = 2700;

    private Buzzer? buzzer;
    private bool sounding;

    public override string Name => $"the buzzer on PWM {chip}:{channel}";

    public override void Open() => (buzzer, sounding) = (Keep(new Buzzer(drivers.Pwm(chip, channel))), false);

    public override void Poll(double now)
    {
        bool wanted = signals.IsSounding(now);
        if (wanted && !sounding)
        {
            buzzer!.StartPlaying(Pitch);
        }
        else if (sounding && !wanted)
        {
            buzzer!.StopPlaying();
        }

        sounding = wanted;
    }

    protected override void Rest() => buzzer?.StopPlaying();
}
