namespace Rccm.Flight;

/// <summary>Keeps what went wrong in a flight, and afterwards puts it into sentences.</summary>
internal sealed class Debrief
{
    public const string Unanswered = "The autopilot was not heard to take the vehicle back. Its own failsafe applies.";

    /// <summary>A warning of the autopilot's within this many seconds of the end is taken to be about it.</summary>
    private const double Lately = 2;

    private readonly Supervisor supervisor;
    private readonly Connection link;
    private readonly Halt halt;
    private Concern last;

    public Debrief(Supervisor supervisor, Connection link, Halt halt)
    {
        this.halt = halt;
        this.supervisor = supervisor;
        this.link = link;
    }

    /// <summary>Whether, on the plan, the estimate may have been displaced, so that the errors from it mean nothing.</summary>
    public bool EstimateWasDoubted => Gravest > Concern.Unsure;

    private Concern Gravest { get; set; }

    /// <summary>For each tick on the plan. The one doubt stands for several concerns, so the pilot is told which.</summary>
    public void Watch(double now)
    {
        Concern concern = link.Autopilot.Estimator.ConcernAt(now);
        if (concern > last && concern > Concern.Unsure)
        {
            link.Announcer.Say(Mavlink.MavSeverity.Warning, Wording.Of(concern), "");
        }

        last = concern;
        Gravest = concern > Gravest ? concern : Gravest;
    }

    /// <summary>The causes, one to a line, and the first cause first. Not for the tick: it allocates.</summary>
    public string Explain(Faults faults)
    {
        string lines = halt.Explain(supervisor.Outcome, faults);
        for (int bit = 1; bit <= (int)faults; bit <<= 1)
        {
            lines += ((int)faults & bit) == 0 ? "" : "Handed over: " + Wording.Of((Faults)bit) + ".\n";
        }

        lines += supervisor.Ending switch
        {
            Ending.ArmedInMode => "The vehicle was armed in the mode that obeys this service, which does not engage it. "
                + "Arm in another mode, and then switch.\n",
            Ending.NotCleared => "The pilot engaged while preflight did not pass.\n",
            Ending.Forestalled => "Someone armed or changed the mode while this service was about to arm.\n",
            Ending.ModeChanged => "A pilot or a ground station changed the mode.\n",
            Ending.Disarmed => "The vehicle was disarmed.\n",
            Ending.Failsafe => "A failsafe of the autopilot took the vehicle.\n",
            Ending.NoLanding => "The autopilot was not heard to land.\n",
            Ending.Unanswered => Unanswered + "\n",
            _ => "",
        };
        AutopilotView autopilot = link.Autopilot;
        bool warned = supervisor.Outcome >= FlightOutcome.TakenOver && supervisor.Since - autopilot.WarningAt < Lately;
        return lines + halt.Progress
            + (warned ? "The autopilot last said: " + autopilot.LastWarning.ToString() + "\n" : "")
            + (EstimateWasDoubted ? "The errors may be larger than they seem: " + Wording.Of(Gravest) + ".\n" : "");
    }
}
