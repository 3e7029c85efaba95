using Rccm.Control;

namespace Rccm.Flight;

/// <summary>Decides, on every tick until take-off, whether the flight may start, and when to stop waiting and refuse.</summary>
internal sealed class PreflightCheck
{
    /// <summary>A lasting finding is refused after this long, by when the other checks have been made as well.</summary>
    private const double Grace = 3;

    /// <summary>In Hz. PX4 sends one state for each step of its estimator, which is 100 to 125 a second.</summary>
    private const double LowestStateRate = 70;

    /// <summary>A host that ticks slowly asks for as few states, and needs only this share of them.</summary>
    private const double ShareOfRequestedRate = 0.7;

    /// <summary>How far, in metres, a plan may dip below the ground: an estimator's height wanders that much at rest.</summary>
    private const double GroundTolerance = 0.3;

    private readonly Connection link;
    private readonly PlacedPlan plan;
    private readonly FlightSettings settings;
    private readonly Findings inTheFiles;
    private double clearedAt;
    private double curableAt;
    private bool everCleared;
    private bool hasStood;

    public PreflightCheck(Connection link, PlacedPlan plan, FlightSettings settings, FileChecks files)
    {
        this.link = link;
        this.plan = plan;
        this.settings = settings;
        inTheFiles = settings.FlyUncertified ? Findings.None : files.Findings;
        LatencyTolerance = files.Settings.Tolerances.Latency;
        LatencyLimit = files.Closure.Budget.Proof.LatencyLimit;
        ChargeNeeded = files.ChargeNeeded;
    }

    public Findings Findings { get; private set; } = Findings.NoHeartbeat;

    public bool Refused { get; private set; }

    /// <summary>The most link latency, in seconds, that the delay margin leaves room for.</summary>
    public double LatencyLimit { get; }

    /// <summary>The most that the tube allows for.</summary>
    public double LatencyTolerance { get; }

    public double ChargeNeeded { get; }

    public double NeededStateRate => PortableMath.Min(LowestStateRate, ShareOfRequestedRate / settings.Period);

    /// <summary>Where the vehicle last stood.</summary>
    public Vec3 GroundNed { get; private set; }

    public double EntryDistance => (plan.Sample(0).PositionNed - link.State.PositionNed).Length;

    public bool LinkIsSlow => link.Meter.Latency > LatencyLimit;

    public bool LinkIsPastTolerance => link.Meter.Latency > LatencyTolerance;

    public void Update(double now)
    {
        Dialect? dialect = link.Autopilot.Dialect;
        Findings = inTheFiles | (dialect == null
            ? (link.Autopilot.Unsupported ? Findings.Unsupported : Findings.NoHeartbeat)
            : OfAutopilot(now) | link.SetUp.Find(dialect, now) | OfState(dialect, now));

        everCleared |= Findings == Findings.None;
        clearedAt = Findings == Findings.None ? now : clearedAt;
        curableAt = (Findings & Findings.Lasting) == 0 ? now : curableAt;

        // A pilot who is flying towards the plan may come and go: that withholds engagement, and does not end the service.
        bool timedOut = settings.PreflightTimeout > 0 && now - clearedAt > settings.PreflightTimeout;
        Refused =
            inTheFiles != Findings.None || ((timedOut || now - curableAt > Grace) && !(everCleared && link.Autopilot.Armed));
    }

    private static Findings If(bool found, Findings finding) => found ? finding : Findings.None;

    private Findings OfAutopilot(double now)
    {
        AutopilotView autopilot = link.Autopilot;
        return If(now - autopilot.HeartbeatAt > Timeouts.Heartbeat, Findings.NoHeartbeat)
            | If(now - link.AnsweredAt > Timeouts.Link, Findings.NoReply)
            | If(autopilot.ArmedWhenFirstHeard && !settings.JoinArmed, Findings.AlreadyArmed)
            | If(autopilot.Failsafe, Findings.Failsafe)
            | If(link.Parameters.AnyWrong, Findings.WrongParameter)
            | If(link.Parameters.AnyPending, Findings.ParameterUnheard)
            | If(!autopilot.EstimatorHealthy(now), Findings.EstimatorUnhealthy)
            | If(now - autopilot.LandedStateAt > Timeouts.SlowStream, Findings.NoLandedState)
            | If(link.Battery.Charge + ChargeWatch.Resolution < ChargeNeeded, Findings.ChargeLow)
            | If(plan.NeedsOrigin, Findings.NoOrigin);
    }

    private Findings OfState(Dialect dialect, double now)
    {
        if (!link.Meter.Measured)
        {
            return Findings.NoState;
        }

        Findings ofLink = If(link.Meter.StateRate < NeededStateRate, Findings.StateTooSlow)
            | If(link.Probe.Capacity < link.Probe.Needed, Findings.LinkTooNarrow)
            | If(LinkIsSlow || (LinkIsPastTolerance && !settings.FlyUncertified), Findings.LatencyTooHigh);
        return If(!settings.IgnoreLinkLimits, ofLink)
            | If(link.State.Age > Timeouts.State, Findings.NoState)
            | (link.Autopilot.EstimatorHealthy(now) && !plan.NeedsOrigin ? OfPlace(dialect) : Findings.None);
    }

    private Findings OfPlace(Dialect dialect)
    {
        GroundNed = link.Autopilot.Airborne ? GroundNed : link.State.PositionNed;
        hasStood |= !link.Autopilot.Airborne && link.Autopilot.LandedStateAt > Timeouts.Never;
        plan.Place(GroundNed, hasStood, dialect);
        return If(plan.DepthBelow(GroundNed) > GroundTolerance, Findings.PlanUnderground)
            | If(EntryDistance > settings.MaxEntryDistance, Findings.PlanTooFar);
    }
}
