using Rccm.Companion.Service;
using Rccm.Flight;

namespace Rccm.Companion.Peripherals;

/// <summary>What the LED and the buzzer say. A pattern is one second, in tenths, and '#' is on.</summary>
internal sealed class Signals(FlightPanel panel)
{
    private const string Off = "..........", On = "##########";
    private const string Once = "#.........", Twice = "#.#.......", Fast = "#.#.#.#.#.", Half = "#####.....";

    private volatile bool countingDown;

    /// <summary>Whether the button is about to start the motors.</summary>
    public bool CountingDown
    {
        get => countingDown;
        set => countingDown = value;
    }

    public bool IsLit(double now) => IsOn(Patterns().Light, now);

    public bool IsSounding(double now) => IsOn(Patterns().Sound, now);

    private static bool IsOn(string pattern, double now) => pattern[(int)(now * pattern.Length % pattern.Length)] == '#';

    /// <summary>A steady light is kept for a certified tick alone.</summary>
    private (string Light, string Sound) Patterns() => panel.Latest switch
    {
        { Certified: true } => (On, Off),
        { Phase: FlightPhase.Wait } => (Once, Off),
        { Phase: FlightPhase.Ready } => CountingDown ? (Fast, Fast) : (Twice, Off),
        { Phase: FlightPhase.Arm or FlightPhase.Spool } => (Fast, Fast),
        { Phase: FlightPhase.Track or FlightPhase.Hold } => (Half, Half),
        { Phase: FlightPhase.HandOver } => (Fast, On),
        { Phase: FlightPhase.Done } => (Off, Off),
        _ => (Half, Off),
    };
}
