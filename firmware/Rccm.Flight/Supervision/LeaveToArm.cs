using Rccm.Mavlink;

namespace Rccm.Flight;

/// <summary>
/// The operator's leave to start the motors. It was given for the vehicle as it then stood, so it ends as soon as anyone else
/// arms it or changes its mode, or it drops out of hearing. The supervisor enters Arm at most once, and so uses it once.
/// </summary>
internal sealed class LeaveToArm
{
    /// <summary>
    /// For this many seconds after the estimator has started, failing arming checks are put down to the boot and waited for.
    /// At any other time the autopilot is asked, and its denial is final.
    /// </summary>
    private const double BootTime = 45;

    /// <summary>A check that passes late may have been cured by someone's hand, so this many seconds then go by first.</summary>
    private const double StepAway = 10;

    private readonly Connection link;
    private readonly AutopilotView autopilot;
    private bool given;
    private bool byButton;
    private bool waiting;
    private double notBefore;
    private int armings;
    private int modeChanges;
    private int silences;

    public LeaveToArm(Connection link, bool given)
    {
        this.link = link;
        this.given = given;
        autopilot = link.Autopilot;
    }

    /// <summary>Gives it while the phase is Ready. It then also ends if preflight stops passing.</summary>
    public void Give() => given = byButton = true;

    public bool Holds(double now) => given && !waiting && now >= notBefore;

    /// <summary>Takes in what has happened since the last tick.</summary>
    public void Update(FlightPhase phase, double now)
    {
        int ourChanges = link.Modes.ModeAsked && autopilot.Mode == AutopilotMode.External ? 1 : 0;
        string? lapse = autopilot.Armings != armings && !link.Modes.ArmAsked ? "someone else armed"
            : autopilot.ModeChanges - modeChanges > ourChanges ? "someone changed the mode"
            : autopilot.Silences != silences ? "the autopilot fell silent"
            : byButton && phase == FlightPhase.Wait ? "preflight no longer passes"
            : null;
        armings = autopilot.Armings;
        modeChanges = autopilot.ModeChanges;
        silences = autopilot.Silences;
        if (given && lapse != null && phase <= FlightPhase.Arm)
        {
            given = false;
            link.Announcer.Say(MavSeverity.Warning, "will not arm: ", lapse);
        }

        if (given && phase == FlightPhase.Ready)
        {
            AwaitChecks(now);
        }
    }

    private void AwaitChecks(double now)
    {
        bool waited = waiting;
        waiting = autopilot.ChecksFail && now - autopilot.Estimator.UnusableAt < BootTime;
        if (waiting && !waited)
        {
            link.Announcer.Say(MavSeverity.Notice, "waiting: ", "the autopilot's arming checks");
        }
        else if (waited && !autopilot.ChecksFail)
        {
            notBefore = now + StepAway;
            link.Announcer.Say(MavSeverity.Warning, "arming in 10 s", "");
        }
    }
}
