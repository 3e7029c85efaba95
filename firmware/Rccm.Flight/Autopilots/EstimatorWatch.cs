using Rccm.Control;
using Rccm.Mavlink;

namespace Rccm.Flight;

/// <summary>
/// Gathers every sign that the autopilot's position may be wrong. Its own flags are not enough: they stay set for 5 to 10 s
/// after the satellites are lost, and throughout a glitch of 2 m. These signs can refute an estimate, and cannot vouch for one.
/// </summary>
internal sealed class EstimatorWatch
{
    // ESTIMATOR_STATUS and EKF_STATUS_REPORT agree on these bits.
    private const uint Needed = (uint)(EstimatorStatusFlags.Attitude | EstimatorStatusFlags.VelocityHoriz
        | EstimatorStatusFlags.VelocityVert | EstimatorStatusFlags.PosVertAbs);

    private const uint Horizontal = (uint)(EstimatorStatusFlags.PosHorizRel | EstimatorStatusFlags.PosHorizAbs);

    /// <summary>PX4 clears these as soon as it has nothing to correct its position with.</summary>
    private const uint Aided = (uint)(EstimatorStatusFlags.PredPosHorizRel | EstimatorStatusFlags.PredPosHorizAbs);

    /// <summary>
    /// A position innovation of this share of the filter's gate is a glitch: 1.5σ at the stock gate. Both SITL builds stay
    /// below 0.06 in flight, and both fuse a jump of 2 m without a word.
    /// </summary>
    private const double GlitchRatio = 0.3;

    private const int Fix3D = 3;

    /// <summary>Three fixes of the slowest receiver that is flown with, in seconds.</summary>
    private const double FixSilence = 0.7;

    /// <summary>By then a vehicle that relied on satellites has cleared its flags, and one that is indoors has not.</summary>
    private const double FixForgotten = 15;

    /// <summary>The seconds for which a doubt outlasts a bad status, and an estimate that has been drifting.</summary>
    private const double AfterUnsure = 1, AfterDrift = 10;

    /// <summary>One bad status does not end a flight. This many seconds of them do.</summary>
    private const double Persistent = 1;

    private const double MetresPerUnit = 1e-3;

    private Concern reported = Concern.Unsure;
    private Concern held = Concern.Unsure;
    private double heldAt;
    private double unusableSince = Timeouts.Never;
    private double fixAt = Timeouts.Never;
    private ulong fixStamp;
    private bool hasFix;
    private bool needsFix;
    private bool visionLost;
    private double ownAccuracy;
    private double receiverAccuracy;

    /// <summary>The most by which the plan allows the position to be wrong, in metres, or 0 if it does not say.</summary>
    public double PositionError { get; set; }

    /// <summary>Doubts outlast their causes only while the vehicle is armed.</summary>
    public bool Armed { get; set; }

    public double HeardAt { get; private set; } = Timeouts.Never;

    public double ReceiverHeardAt { get; private set; } = Timeouts.Never;

    /// <summary>When it last said that it had no attitude, velocity or position, as it does while it boots.</summary>
    public double UnusableAt { get; private set; } = Timeouts.Never;

    /// <summary>The filter's own 1σ in metres, or the receiver's claim where the filter gives none. 0 if neither does.</summary>
    public double Accuracy => ownAccuracy > 0 ? ownAccuracy : needsFix ? receiverAccuracy : 0;

    /// <summary>Whether it keeps saying that it has no position. Silence does not count.</summary>
    public bool HasGivenUp => UnusableAt == HeardAt && HeardAt - unusableSince > Persistent;

    public bool HasFailed(double now) => HasGivenUp || now - HeardAt > Timeouts.SlowStream;

    public Concern ConcernAt(double now) => held == Concern.None && now - HeardAt > Timeouts.SlowStream ? Concern.Unsure : held;

    public void On(in EstimatorStatus status, double now)
    {
        ownAccuracy = PortableMath.Max(Known(status.PosHorizAccuracy), Known(status.PosVertAccuracy));
        Take(
            (uint)status.Flags,
            (status.Flags & EstimatorStatusFlags.GpsGlitch) != 0 || Known(status.PosHorizRatio) > GlitchRatio,
            (status.Flags & EstimatorStatusFlags.AccelError) != 0 || Known(status.PosVertRatio) > 1,
            now);
    }

    /// <summary>What ArduPilot calls variances are innovation ratios, not metres.</summary>
    public void On(in EkfStatusReport status, double now) => Take(
        (uint)status.Flags,
        (status.Flags & EkfStatusFlags.GpsGlitching) != 0 || Known(status.PosHorizVariance) > GlitchRatio,
        (status.Flags & EkfStatusFlags.Uninitialized) != 0 || Known(status.PosVertVariance) > 1,
        now);

    /// <summary>ArduPilot repeats the last fix of a receiver that has gone silent, under its old stamp.</summary>
    public void On(in GpsRawInt fix, double now)
    {
        ReceiverHeardAt = now;
        hasFix = fix.FixType >= Fix3D;
        if (hasFix && fix.TimeUsec != fixStamp)
        {
            fixAt = now;
            fixStamp = fix.TimeUsec;
            needsFix = true;
            receiverAccuracy = fix.HAcc * MetresPerUnit;
        }

        Judge(now);
    }

    public void On(in SysStatus status) => visionLost =
        (status.OnboardControlSensorsEnabled & ~status.OnboardControlSensorsHealth
            & MavSysStatusSensor.SensorVisionPosition) != 0;

    private static double Known(double value) => PortableMath.IsFinite(value) ? value : 0;

    private void Take(uint flags, bool glitch, bool troubled, double now)
    {
        bool usable = (flags & Needed) == Needed && (flags & Horizontal) != 0;

        unusableSince = UnusableAt == HeardAt ? unusableSince : now;
        UnusableAt = usable ? UnusableAt : now;
        HeardAt = now;
        reported = glitch ? Concern.Glitch
            : usable && (flags & Aided) == 0 ? Concern.SourceLost
            : !usable || troubled ? Concern.Unsure
            : Concern.None;
        Judge(now);
    }

    private void Judge(double now)
    {
        needsFix &= Armed || now - fixAt < FixForgotten;
        Concern ofSource = visionLost || (needsFix && (!hasFix || now - fixAt > FixSilence)) ? Concern.SourceLost
            : PositionError > 0 && Accuracy > PositionError ? Concern.Inaccurate
            : Concern.None;
        Concern found = ofSource > reported ? ofSource : reported;
        bool lapsed = held != Concern.Glitch && now - heldAt > (held == Concern.Unsure ? AfterUnsure : AfterDrift);
        if (found >= held || lapsed || !Armed)
        {
            held = found;
            heldAt = now;
        }
    }
}
