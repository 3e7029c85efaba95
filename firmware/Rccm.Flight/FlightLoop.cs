using Rccm.Control;

namespace Rccm.Flight;

/// <summary>
/// The whole flight service as bytes in and bytes out. The host calls <see cref="Receive"/> with whatever has arrived, calls
/// <see cref="Tick"/> at a steady rate, and sends <see cref="Outbox"/>, until the phase is <see cref="FlightPhase.Done"/>.
/// It has no clock, no I/O and no thread, and once it is made those calls allocate nothing.
/// </summary>
internal sealed class FlightLoop
{
    private const FlightPhase BeforeFlight = FlightPhase.Wait | FlightPhase.Ready | FlightPhase.Arm;
    private const FlightPhase OnPlan = FlightPhase.Track | FlightPhase.Hold;

    private readonly FlightSettings settings;
    private readonly Supervisor supervisor = new();
    private readonly Connection link;
    private readonly PlacedPlan plan;
    private readonly Downlink downlink;
    private readonly FileChecks files;
    private readonly Navigator navigator;
    private readonly ControlAdapter adapter;
    private readonly Mission mission;
    private readonly PreflightCheck preflight;
    private readonly FaultWatch watch;
    private readonly CertifiedMonitor monitor;
    private readonly LeaveToArm leave;
    private readonly Halt halt;
    private readonly Debrief debrief;
    private readonly Narrator narrator;
    private readonly GroundReporter reporter;
    private readonly PlanDesk? desk;
    private FlightStatus status;
    private long firstMicros;
    private bool started;

    /// <param name="settings">What the operator allows.</param>
    /// <param name="vehicle">What is flown.</param>
    /// <param name="certificate">The metric, its envelope and its tubes.</param>
    /// <param name="trajectory">The plan.</param>
    /// <param name="law">Another law to fly in place of the certificate's own: a baseline, or native code.</param>
    public FlightLoop(
        FlightSettings settings, VehicleProfile vehicle, OnboardCertificate certificate, Trajectory trajectory,
        QuadrotorLaw? law = null)
    {
        ControllerSettings.Require(settings.Period, 1e-4, Timeouts.FreshState, nameof(settings.Period));
        this.settings = settings;
        law ??= certificate.CreateLaw();
        trajectory = settings.Guide is null ? trajectory : trajectory.WithRoom(Course.Room);
        plan = new PlacedPlan(trajectory, settings);
        link = new Connection(settings, vehicle, plan.IsOnEarth);
        downlink = new Downlink(link, plan);
        files = new FileChecks(certificate, trajectory, vehicle, settings.Conditions, settings.Period);
        navigator = new Navigator(plan, link, vehicle, files, settings.Guide is null ? settings.HoldTime : 0);
        downlink.Desk = desk = ChosenGuide.IsPossible
            ? settings.Guide?.OpenDesk(trajectory, certificate, files, vehicle, link, navigator, settings.HoldTime)
            : null;
        adapter = new ControlAdapter(certificate, law, files.Settings, vehicle, link.State);
        mission = new Mission(supervisor, link, adapter, navigator, vehicle);

        link.Autopilot.Estimator.PositionError = adapter.Budget.PositionError;
        preflight = new PreflightCheck(link, plan, settings, files);
        watch = new FaultWatch(link, settings.GiveUpDistance, settings.IgnoreLinkLimits ? 0 : preflight.NeededStateRate / 2);
        monitor = new CertifiedMonitor(link, preflight, adapter, files.Findings, certificate.CoversLoop);
        narrator = new Narrator(supervisor, link, preflight, plan, files);
        reporter = new GroundReporter(link.Uplink.Writer, link.Announcer);
        leave = new LeaveToArm(link, settings.Arm);
        halt = new Halt(link, navigator);
        debrief = new Debrief(supervisor, link, halt);

        status.Phase = supervisor.Phase;
        status.Doubts = Doubts.NotTracking;
        status.Tube = adapter.Controller.PositionTube;
        status.EnergyBound = adapter.Controller.EnergyBound;
    }

    /// <summary>The last tick's frames, in the first <see cref="OutboxLength"/> bytes.</summary>
    public byte[] Outbox => link.Uplink.Writer.Buffer;

    public int OutboxLength => link.Uplink.Writer.Length;

    public FlightStatus Status => status;

    public QuadrotorController Controller => adapter.Controller;

    /// <summary>Whether the vehicle was armed at its last heartbeat.</summary>
    public bool Armed => link.Autopilot.Armed;

    public EstimatorWatch Estimator => link.Autopilot.Estimator;

    /// <summary>Whether the estimate may have been displaced on the plan, so that the errors measured from it are void.</summary>
    public bool EstimateWasDoubted => debrief.EstimateWasDoubted;

    public ParameterChanges ParameterChanges => link.Parameters.Changes;

    private bool FliesPlan => supervisor.IsIn(OnPlan) && mission.Gate.Sent;

    /// <summary>Why the flight has not started or was refused, a sentence each, with the cure. It allocates.</summary>
    public string[] Refusals() => Wording.Split(narrator.Refusals());

    /// <summary>Why it ended as it did, a sentence each. None if all went well. It allocates.</summary>
    public string[] Causes() => Wording.Split(debrief.Explain(status.Faults) + narrator.Refusals());

    /// <summary>The autopilot, and the link's rate and latency against their limits. It allocates.</summary>
    public string LinkSummary() => narrator.LinkSummary();

    /// <summary>Gives leave to arm and take off, as an engage button does. It counts only while the phase is Ready.</summary>
    public void RequestStart()
    {
        if (supervisor.Phase == FlightPhase.Ready && !link.Autopilot.Armed)
        {
            leave.Give();
        }
    }

    /// <summary>
    /// Brakes along the plan, and gives the vehicle to its autopilot at rest. Keep ticking until the phase is Done.
    /// </summary>
    public void RequestStop() => halt.Ask();

    /// <summary>The same at once, which leaves the autopilot to brake in a straight line.</summary>
    public void RequestHandOver() => halt.AskAtOnce();

    /// <summary>
    /// Takes a reading from a voltage sensor. It is used in flight, unless the autopilot corrects for voltage itself.
    /// </summary>
    public void ReportBatteryVoltage(double volts)
    {
        if (mission.FollowsReference && link.Autopilot.Dialect!.ThrustFollowsVoltage(link.Parameters))
        {
            adapter.Thrust.FollowVoltage(volts, status.Time);
        }
    }

    public void Receive(byte[] bytes, int offset, int count, long nowMicros) =>
        downlink.Receive(bytes, offset, count, Seconds(nowMicros));

    public void Tick(long nowMicros)
    {
        double now = PortableMath.Max(Seconds(nowMicros), status.Time), dt = now - status.Time;
        status.Time = now;
        link.Uplink.Writer.Clear();
        Sense(now, dt);
        Supervise(now, dt);
        Act(now, dt);
        if (supervisor.Phase != FlightPhase.Done)
        {
            link.Maintain(now, supervisor.IsIn(BeforeFlight), (preflight.Findings & Findings.StateTooSlow) != 0);
        }

        Record(now);
        if (ChosenGuide.IsPossible && desk != null)
        {
            desk.Tick(status);
        }

        reporter.Report(status);
        status.Notice = link.Announcer.Flush(link.Uplink.Writer, supervisor.Phase == FlightPhase.Done);
    }

    private static Conditions If(bool holds, Conditions condition) => holds ? condition : Conditions.None;

    private double Seconds(long nowMicros)
    {
        firstMicros = started ? firstMicros : nowMicros;
        started = true;
        return (nowMicros - firstMicros) * 1e-6;
    }

    private void Sense(double now, double dt)
    {
        CommandGate gate = mission.Gate;
        bool flownByUs = adapter.HasStarted && gate.Sent;
        Vec3 expected = flownByUs ? adapter.Readings.AccelerationNed : Vec3.Zero;
        link.State.Advance(now, dt, expected, flownByUs ? gate.RatesFrd : Vec3.Zero);
        link.Meter.Tick(now);
        leave.Update(supervisor.Phase, now);
        if (supervisor.IsIn(OnPlan))
        {
            debrief.Watch(now);
        }

        if (supervisor.IsIn(FlightPhase.Wait | FlightPhase.Ready))
        {
            preflight.Update(now);
            narrator.Waiting(now);
        }
    }

    private void Supervise(double now, double dt)
    {
        Faults faults = watch.OfAutopilot(supervisor.Phase, now, dt)
            | (mission.FollowsReference
                ? watch.OfTracking(adapter, navigator.Reference.PositionNed, dt)
                : Faults.None)
            | (mission.LiftOffFailed ? Faults.NoLiftOff : Faults.None)
            | (supervisor.Phase == FlightPhase.Enter && mission.IsFinished(now) ? JudgeWeight() : Faults.None)
            | (mission.Gate.HasRejected ? Faults.BadCommand : Faults.None);
        faults = halt.Update(supervisor.Phase, faults, now);
        Conditions ofFaults =
            If(faults != Faults.None, Conditions.Fault) | If((faults & Faults.LoopStalled) != 0, Conditions.Stalled);
        if (supervisor.Step(Gather(now) | ofFaults, now))
        {
            bool aborting = status.Outcome == FlightOutcome.None && supervisor.Outcome == FlightOutcome.Aborted;
            status.Faults = aborting ? faults : status.Faults;
            mission.Begin(faults, now);
            narrator.PhaseBegan(status.Phase, status.Faults);
        }
    }

    /// <summary>For the moment at which the plan would begin, by when the vehicle has been weighed in a hover.</summary>
    private Faults JudgeWeight()
    {
        double weight = 1 / adapter.Readings.ThrustGain;
        if (ChosenGuide.IsPossible && desk != null)
        {
            desk.Weigh(weight);
        }

        return files.IsTooHeavy(weight, link.Battery.Charge) ? Faults.TooHeavy : Faults.None;
    }

    private void Act(double now, double dt)
    {
        mission.Act(now, dt);

        // The controller knows of neither, and the theorem needs as long to apply again as after one of its own conditions.
        if (FliesPlan && (monitor.LinkIsSlow || mission.Gate.Limited))
        {
            adapter.Unsettle();
        }
    }

    private Conditions Gather(double now)
    {
        // Once a landing has begun, a return to the external-control mode is someone else's doing.
        AutopilotView autopilot = link.Autopilot;
        bool engaged = autopilot.Engaged && !(supervisor.Phase == FlightPhase.Land && mission.Gate.IsShut);
        return If(preflight.Findings == Findings.None, Conditions.Cleared)
            | If(preflight.Refused, Conditions.Refused)
            | If(settings.CheckOnly, Conditions.CheckOnly)
            | If(leave.Holds(now), Conditions.Start)
            | If(link.Modes.IsDenied(now), Conditions.Denied)
            | If(halt.IsDue, Conditions.Stop)
            | If(autopilot.Armed, Conditions.Armed)
            | If(engaged, Conditions.Engaged)
            | If(autopilot.SwitchedIn, Conditions.Switched)
            | If(autopilot.Failsafe, Conditions.Failsafe)
            | If(autopilot.Mode == AutopilotMode.Land, Conditions.Landing)
            | If(autopilot.Airborne, Conditions.Airborne)
            | If(mission.IsFinished(now), Conditions.Finished)
            | If(mission.IsOverdue(now), Conditions.Overdue)
            | If(!settings.Land, Conditions.StayUp);
    }

    private void Record(double now)
    {
        StateTracker state = link.State;
        CommandGate gate = mission.Gate;
        bool following = mission.FollowsReference;
        status.Phase = supervisor.Phase;
        status.Outcome = supervisor.Outcome;
        status.PositionNed = state.PositionNed;
        status.VelocityNed = state.VelocityNed;
        status.Attitude = state.Attitude;
        status.StateAge = PortableMath.Min(state.Age, now);
        status.RoundTrip = link.Clock.RoundTrip;
        status.Latency = link.Meter.Latency;
        status.Charge = link.Battery.Charge;
        status.TiltResidual = following ? adapter.Readings.TiltResidualNed.Length : 0;
        status.PlanTime = navigator.PlanTime;
        status.PlanOffsetNed = plan.OffsetNed;
        status.ReferencePositionNed = following ? navigator.Reference.PositionNed : state.PositionNed;
        status.ErrorBound = following ? monitor.ErrorBound(status.ReferencePositionNed) : 0;
        status.Energy = following ? adapter.Output.Energy : 0;
        status.ModelAttitude = following ? adapter.Readings.Attitude : Vec3.Zero;
        status.ModelInput = following ? adapter.Readings.Input : Vec3.Zero;
        status.DisturbanceNed = adapter.Readings.DisturbanceNed;
        status.HoverThrottle = adapter.HoverThrottle;
        status.Commanding = gate.Sent;
        status.RatesFrd = gate.RatesFrd;
        status.Throttle = gate.Throttle;
        status.Thrust = adapter.Thrust.ThrustOf(gate.Throttle) * adapter.Readings.ThrustGain;
        status.Doubts = FliesPlan ? monitor.Judge(status.ErrorBound, gate.Limited, now) : Doubts.NotTracking;
        status.Doubts |= navigator.StopsHard ? Doubts.HardStop : Doubts.None;
        status.Certified = status.Doubts == Doubts.None;
    }
}
