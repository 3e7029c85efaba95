using Rccm.Mavlink;

namespace Rccm.Flight;

/// <summary>
/// Asks for a mode or for arming until the heartbeat shows it. Acknowledgements are no evidence: PX4 accepts a mode before
/// it has tried it, and ArduPilot accepts one during boot and then drops it.
/// </summary>
internal sealed class ModeRequests
{
    private const double RetryInterval = 0.25;

    private readonly AutopilotView autopilot;
    private readonly Uplink uplink;
    private readonly Every modeRetry = new(RetryInterval);
    private readonly Every armRetry = new(4 * RetryInterval);
    private AutopilotMode lastAsked;
    private double holdAskedAt = double.MaxValue;

    public ModeRequests(AutopilotView autopilot, Uplink uplink)
    {
        this.autopilot = autopilot;
        this.uplink = uplink;
    }

    /// <summary>Sets the external-control mode, and only then arms.</summary>
    public void Engage(double now)
    {
        if (autopilot.Mode != AutopilotMode.External)
        {
            Ask(AutopilotMode.External, now);
        }
        else if (!autopilot.Armed && armRetry.IsDue(now))
        {
            uplink.Command(new CommandLong { Command = MavCmd.ComponentArmDisarm, Param1 = 1 });
        }
    }

    /// <summary>Leaves the external-control mode for another, provided that the vehicle is known to be still ours.</summary>
    public void Release(AutopilotMode mode, double now)
    {
        if (autopilot.Engaged && now - autopilot.HeartbeatAt < Timeouts.ModeKnowledge)
        {
            holdAskedAt = mode == AutopilotMode.Hold && now < holdAskedAt ? now : holdAskedAt;
            Ask(mode, now);
        }
    }

    /// <summary>How long ago the hold mode was first asked for. Negative if it has not been.</summary>
    public double SinceHoldAsked(double now) => now - holdAskedAt;

    private void Ask(AutopilotMode mode, double now)
    {
        if (mode != lastAsked)
        {
            lastAsked = mode;
            modeRetry.MakeDue();
        }

        if (autopilot.Dialect != null && modeRetry.IsDue(now))
        {
            uplink.Command(autopilot.Dialect.ModeCommand(mode));
        }
    }
}
