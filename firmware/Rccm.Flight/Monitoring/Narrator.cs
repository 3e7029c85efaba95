using Rccm.Mavlink;

namespace Rccm.Flight;

/// <summary>Tells the pilot what the service is doing, what it is waiting for, and why it stopped.</summary>
internal sealed class Narrator
{
    private const double ReminderInterval = 5;

    private readonly Supervisor supervisor;
    private readonly Connection link;
    private readonly PreflightCheck preflight;
    private readonly PlacedPlan plan;
    private readonly PreflightReport report;
    private readonly Every reminder = new(ReminderInterval);
    private bool wouldNotArm;

    public Narrator(Supervisor supervisor, Connection link, PreflightCheck preflight, PlacedPlan plan, FileChecks files)
    {
        this.supervisor = supervisor;
        this.link = link;
        this.preflight = preflight;
        this.plan = plan;
        report = new PreflightReport(preflight, link, plan, files);
    }

    public void Waiting(double now)
    {
        if (preflight.Findings != Findings.None && now > ReminderInterval / 2 && reminder.IsDue(now))
        {
            link.Announcer.Say(MavSeverity.Notice, "waiting: ", report.Briefly(now));
        }
    }

    public void PhaseBegan(FlightPhase previous, Faults faults)
    {
        Announcer announcer = link.Announcer;
        FlightOutcome outcome = supervisor.Outcome;
        wouldNotArm |= previous == FlightPhase.Arm && outcome == FlightOutcome.Refused;
        if (supervisor.Phase == FlightPhase.Done && outcome == FlightOutcome.Refused && !wouldNotArm)
        {
            report.Announce(supervisor.Since);
        }
        else if (supervisor.Phase == FlightPhase.Done)
        {
            announcer.Say(outcome > FlightOutcome.Completed ? MavSeverity.Warning : MavSeverity.Info, Wording.Of(outcome), "");
        }
        else if (supervisor.Phase == FlightPhase.HandOver && faults != Faults.None)
        {
            announcer.Say(MavSeverity.Critical, "handover: ", Wording.Of(faults));
        }
        else
        {
            bool ready = supervisor.Phase == FlightPhase.Ready, astray = ready && plan.IsOffPad(link.State.PositionNed);
            announcer.Say(
                astray ? MavSeverity.Warning : MavSeverity.Info, Wording.Of(supervisor.Phase),
                astray ? " (off the plan's take-off point)" : ready && plan.IsRaised ? " (level plan raised to 1 m)" : "");
        }
    }

    /// <summary>Why the flight has not started, a sentence to a line.</summary>
    public string Refusals() => wouldNotArm ? link.Modes.Explain() + "\n" : report.Explain();

    public string LinkSummary() => report.Summarise();
}
