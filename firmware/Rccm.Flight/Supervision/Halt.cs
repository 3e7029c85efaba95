using Rccm.Mavlink;

namespace Rccm.Flight;

/// <summary>
/// The reasons to end a flight that leave the state good. On the plan they are kept from the supervisor until the vehicle has
/// been brought to rest along its path, since the autopilot would brake in a straight line.
/// </summary>
internal sealed class Halt
{
    /// <summary>Once the plan has ended, a mild fault is no reason to stay in the air.</summary>
    private const FlightPhase UnderWay = (FlightPhase.Arm | Supervisor.InControl) & ~FlightPhase.Hold;

    private readonly Connection link;
    private readonly Navigator navigator;
    private bool asked;
    private bool paused;
    private bool atOnce;
    private bool braking;
    private Faults mild;

    public Halt(Connection link, Navigator navigator)
    {
        this.link = link;
        this.navigator = navigator;
    }

    /// <summary>Whether the supervisor is to stop now.</summary>
    public bool IsDue { get; private set; }

    /// <summary>How far the stop along the plan got, as a line, if there was one.</summary>
    public string Progress { get; private set; } = "";

    public void Ask() => asked = true;

    public void AskAtOnce() => asked = atOnce = true;

    /// <summary>Takes in a tick's faults, and returns those that the supervisor is to act on now.</summary>
    public Faults Update(FlightPhase phase, Faults faults, double now)
    {
        bool underWay = (phase & UnderWay) != 0, onPlan = phase == FlightPhase.Track;
        paused |= link.Pauses.Answer(underWay || phase == FlightPhase.Hold);
        mild |= underWay ? faults & Faults.Mild : Faults.None;
        if (onPlan && !braking && !atOnce && (asked || paused || mild != Faults.None))
        {
            braking = true;
            navigator.Brake();
            link.Announcer.Say(MavSeverity.Warning, "stopping: ", mild != Faults.None ? Wording.Of(mild) : "on request");
        }

        bool mayLeave = !onPlan || navigator.HasBraked(now);
        IsDue = atOnce || ((asked || paused) && mayLeave);
        Progress = !onPlan || !braking ? Progress
            : navigator.IsAtRest(now) ? "It was first brought to rest along the plan.\n"
            : mayLeave ? "No stop along the plan kept the limits, so the autopilot braked in a straight line.\n"
            : navigator.IsFinished(now, true) ? "It flew on to the plan's end, which was nearer than any stop.\n"
            : "The stop along the plan was cut short.\n";
        return (faults & ~Faults.Mild) | (underWay && mayLeave ? mild : Faults.None);
    }

    /// <summary>
    /// What of this the outcome and the faults do not say, a sentence to a line. Not for the tick: it allocates.
    /// </summary>
    public string Explain(FlightOutcome outcome, Faults reported)
    {
        bool acted = braking || outcome == FlightOutcome.Stopped;
        return (acted && asked ? "The service was asked to stop.\n" : "")
            + (acted && paused ? "A ground station asked for a pause.\n" : "")
            + (braking && (mild & ~reported) != Faults.None ? "Stopping: " + Wording.Of(mild & ~reported) + ".\n" : "");
    }
}
