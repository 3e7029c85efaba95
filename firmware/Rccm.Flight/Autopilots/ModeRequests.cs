using Rccm.Mavlink;

namespace Rccm.Flight;

/// <summary>
/// Asks for a mode or for arming. Only the heartbeat shows that it was done: PX4 accepts a mode before it has tried it, and
/// ArduPilot accepts one during boot and then drops it. But what starts the motors is asked again only if it went unanswered,
/// since a second request would overrule whoever undid the first, or act when they cure the reason for its denial.
/// </summary>
internal sealed class ModeRequests
{
    private const double RetryInterval = 0.25;

    /// <summary>Of arming, and of a hold. An autopilot that has not done it by then will not.</summary>
    private const int MostRequests = 4;

    /// <summary>ArduPilot's reason for a denial follows it within this many seconds.</summary>
    private const double ReasonDelay = 0.5;

    /// <summary>The autopilot's checks are given this long to take in the mode and our stream, since a denial is final.</summary>
    private const double Settling = 0.2;

    private readonly AutopilotView autopilot;
    private readonly Uplink uplink;
    private readonly Every modeRetry = new(RetryInterval);
    private readonly Every armRetry = new(RetryInterval);
    private AutopilotMode lastAsked;
    private bool modeAnswered;
    private bool armAnswered;
    private bool holdFailed;
    private int modeRequests;
    private int armRequests;
    private MavResult denial = MavResult.Accepted;
    private double deniedAt = double.MaxValue;
    private double firstAskedAt = double.MaxValue;
    private double otherModeAt;
    private double lastHeartbeatAt;

    public ModeRequests(AutopilotView autopilot, Uplink uplink)
    {
        this.autopilot = autopilot;
        this.uplink = uplink;
    }

    public bool ModeAsked => modeRequests > 0;

    public bool ArmAsked => armRequests > 0;

    /// <summary>Whether the mode or arming was denied, and the reason has had time to arrive.</summary>
    public bool IsDenied(double now) => now - deniedAt > ReasonDelay;

    /// <summary>
    /// Sets the external-control mode, and only then arms. It asks only as a heartbeat arrives, so that a switch can be thrown
    /// unseen for no longer than the link's round trip.
    /// </summary>
    public void Engage(double now)
    {
        bool first = now < firstAskedAt, justHeard = !first && autopilot.HeartbeatAt != lastHeartbeatAt;
        firstAskedAt = first ? now : firstAskedAt;
        lastHeartbeatAt = autopilot.HeartbeatAt;
        otherModeAt = first || autopilot.Mode != AutopilotMode.External ? now : otherModeAt;
        if (denial != MavResult.Accepted || !justHeard)
        {
            return;
        }

        if (autopilot.Mode != AutopilotMode.External && !modeAnswered)
        {
            Ask(AutopilotMode.External, now);
        }
        else if (now - otherModeAt > Settling && !autopilot.Armed && !armAnswered && armRequests < MostRequests
            && armRetry.IsDue(now))
        {
            armRequests++;
            uplink.Command(new CommandLong { Command = MavCmd.ComponentArmDisarm, Param1 = 1 });
        }
    }

    /// <summary>
    /// Leaves the external-control mode for another, provided that the vehicle is known to be still ours. A hold that is denied
    /// or ignored gives way to a landing.
    /// </summary>
    public void Release(AutopilotMode mode, double now)
    {
        if (autopilot.Engaged && now - autopilot.HeartbeatAt < Timeouts.ModeKnowledge)
        {
            holdFailed |= lastAsked == AutopilotMode.Hold && modeRequests > MostRequests;
            Ask(holdFailed ? AutopilotMode.Land : mode, now);
        }
    }

    public void On(in CommandAck answer, double now)
    {
        bool ofMode = answer.Command == MavCmd.DoSetMode && ModeAsked;
        bool ofArming = answer.Command == MavCmd.ComponentArmDisarm && ArmAsked;
        bool denied = answer.Result != MavResult.Accepted && answer.Result != MavResult.InProgress;
        modeAnswered |= ofMode;
        armAnswered |= ofArming;
        holdFailed |= denied && ofMode && lastAsked == AutopilotMode.Hold;
        if (denied && denial == MavResult.Accepted && (ofArming || (ofMode && lastAsked == AutopilotMode.External)))
        {
            denial = answer.Result;
            deniedAt = now;
        }
    }

    /// <summary>Why <see cref="Engage"/> did not start the motors. Not for the tick: it allocates.</summary>
    public string Explain() =>
        "The autopilot would not " + (ArmAsked ? "arm" : "take the mode")
        + denial switch
        {
            MavResult.Accepted => ". ",
            MavResult.TemporarilyRejected => " (temporarily rejected). ",
            _ => " (denied). ",
        }
        + (autopilot.WarningAt < firstAskedAt
            ? "A ground station shows its reasons."
            : "It said: " + autopilot.LastWarning.ToString() + ".")
        + " Put that right, step away, and start again.";

    private void Ask(AutopilotMode mode, double now)
    {
        if (mode != lastAsked)
        {
            lastAsked = mode;
            modeRequests = 0;
            modeRetry.MakeDue();
        }

        if (autopilot.Dialect != null && modeRetry.IsDue(now))
        {
            modeRequests++;
            uplink.Command(autopilot.Dialect.ModeCommand(mode));
        }
    }
}
