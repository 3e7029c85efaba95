using Rccm.Control;

namespace Rccm.Flight;

/// <summary>Does what each of the supervisor's phases calls for: which setpoint to send, and which mode to ask for.</summary>
internal sealed class Mission
{
    /// <summary>Time for every request for the mode and for arming, and for their answers.</summary>
    private const double ArmingTime = 3;

    /// <summary>An autopilot that has not taken the mode by now will not.</summary>
    private const double ModeChangeTime = 1;

    /// <summary>After this the setpoints stop, which leaves the autopilot's own failsafe to take the vehicle.</summary>
    private const double LevellingTime = 2;

    /// <summary>The request to hold is kept up for this long, in case a lost link returns.</summary>
    private const double HandOverTime = 10;

    /// <summary>The share of the ramp's thrust that is kept when a take-off is called off: enough to come down gently.</summary>
    private const double CalledOffThrust = 0.7;

    /// <summary>
    /// For this many seconds after lift-off, that share of the weight is always carried. Leaving the ground is a step in the wind
    /// and in the lift. A stiff loop would answer the one by cutting thrust, and then need a steep tilt for the other.
    /// </summary>
    private const double LeavingTime = 1, LeavingLift = 0.8;

    private readonly Supervisor supervisor;
    private readonly Connection link;
    private readonly ControlAdapter adapter;
    private readonly LiftOff liftOff;
    private readonly Navigator navigator;
    private readonly VehicleProfile vehicle;

    /// <summary>Whether the hover is kept up through the hand-over. A vehicle that is levelled drifts with the wind.</summary>
    private bool holdsOn;

    /// <summary>Whether the hand-over is to the land mode, though the autopilot could hold its place.</summary>
    private bool mustLand;

    public Mission(Supervisor supervisor, Connection link, ControlAdapter adapter, Navigator navigator, VehicleProfile vehicle)
    {
        this.supervisor = supervisor;
        this.link = link;
        this.adapter = adapter;
        this.navigator = navigator;
        this.vehicle = vehicle;
        liftOff = new LiftOff(adapter.Thrust, link.State);
        Gate = new CommandGate(link.Uplink, adapter.Thrust);
    }

    public CommandGate Gate { get; }

    /// <summary>Whether the phase is one in which the controller flies a reference.</summary>
    public bool FollowsReference =>
        supervisor.IsIn(FlightPhase.TakeOff | FlightPhase.Enter | FlightPhase.Track | FlightPhase.Hold | FlightPhase.Land)
            && !Gate.IsShut;

    public bool LiftOffFailed => supervisor.Phase == FlightPhase.Spool && liftOff.HasFailed && !liftOff.HasClimbed;

    public bool IsFinished(double now) => supervisor.Phase == FlightPhase.Spool
        ? liftOff.HasClimbed
        : FollowsReference && navigator.IsFinished(now, adapter.Readings.IsSettled);

    /// <summary>A landing may take as long as it needs, while the autopilot can be heard.</summary>
    public bool IsOverdue(double now) => supervisor.Phase switch
    {
        FlightPhase.Arm => now - supervisor.Since > ArmingTime,
        FlightPhase.Land when Gate.IsShut => now - link.Autopilot.HeartbeatAt > HandOverTime,
        FlightPhase.Land => now - supervisor.Since > 2 * ModeChangeTime,
        _ => now - supervisor.Since > HandOverTime,
    };

    /// <summary>Starts the phase that the supervisor has just entered, with these faults.</summary>
    public void Begin(Faults faults, double now)
    {
        holdsOn = (faults & ~Faults.Mild) == Faults.None && navigator.IsAtRest(now);
        mustLand |= (faults & Faults.TooHeavy) != 0;
        if (!adapter.HasStarted && supervisor.IsIn(FlightPhase.Spool | FlightPhase.Enter))
        {
            FollowCharge(Extent.Huge);
        }

        if (supervisor.Phase == FlightPhase.Spool)
        {
            liftOff.Start(now, link.Autopilot.Dialect!.SpoolTime(link.Parameters));
        }
        else if (FollowsReference)
        {
            if (!adapter.HasStarted)
            {
                TakeOver();
            }

            navigator.Begin(supervisor.Phase, now);
        }
    }

    public void Act(double now, double dt)
    {
        Gate.BeginTick();
        switch (supervisor.Phase)
        {
            case FlightPhase.Wait: break;
            case FlightPhase.Ready: StandBy(now); break;
            case FlightPhase.Arm: Arm(now); break;
            case FlightPhase.Spool: Gate.Send(liftOff.Step(now), now); break;
            case FlightPhase.Land: Land(now, dt); break;
            case FlightPhase.HandOver: HandOver(now, dt); break;
            case FlightPhase.Done: Gate.Shut(); break;
            default: Follow(now, dt); break;
        }
    }

    private void TakeOver()
    {
        double climb = 0;
        double gain =
            supervisor.Phase == FlightPhase.TakeOff ? liftOff.Weigh(vehicle.ThrustLag + link.Meter.Latency, out climb) : 1;
        adapter.Start(
            adapter.Thrust.Gravity + climb, gain, link.Clock.RoundTrip / 2, link.Meter.StateAge,
            link.Autopilot.Dialect!.AngleGains(link.Parameters));
        navigator.TakeOver();
        link.Samples.MustChange = true;
    }

    /// <summary>
    /// Thrust falls with the charge, unless the autopilot corrects for that itself. Neither corrects for the load.
    /// </summary>
    private void FollowCharge(double dt) =>
        adapter.Thrust.FollowCharge(link.Autopilot.Dialect!.ThrustFollowsVoltage(link.Parameters) ? link.Battery.Charge : 1, dt);

    /// <summary>
    /// What is streamed so that the mode can be chosen is also flown, from the switch until the heartbeat shows it. Nothing
    /// is streamed at a disarmed vehicle unless we are arming it, so PX4 will not arm in an Offboard that was left over.
    /// </summary>
    private void StandBy(double now)
    {
        if (link.Autopilot.Dialect!.NeedsSetpointsToEngage && (link.Autopilot.Armed || supervisor.Phase == FlightPhase.Arm))
        {
            Gate.Send(link.Autopilot.Airborne ? adapter.Level() : default, now);
        }
    }

    private void Arm(double now)
    {
        StandBy(now);
        link.Modes.Engage(now);
    }

    private void Follow(double now, double dt)
    {
        navigator.Advance(now);
        FollowCharge(dt);
        bool leaving = supervisor.Phase == FlightPhase.TakeOff && now - supervisor.Since < LeavingTime;
        adapter.Controller.Loop.LeastLift = leaving ? LeavingLift * adapter.Thrust.Gravity : 0;
        Gate.Send(adapter.Step(navigator.Reference, supervisor.IsIn(FlightPhase.TakeOff | FlightPhase.Enter), dt), now);
    }

    private void Land(double now, double dt)
    {
        if (!link.Autopilot.Engaged)
        {
            Gate.Shut();
        }

        if (!Gate.IsShut)
        {
            Follow(now, dt);
            link.Modes.Release(AutopilotMode.Land, now);
        }
    }

    private void HandOver(double now, double dt)
    {
        double elapsed = now - supervisor.Since;
        if (!link.IsAlive(now) || dt >= Timeouts.Link || elapsed > LevellingTime || !link.Autopilot.Engaged)
        {
            Gate.Shut();
        }

        holdsOn &= link.State.Age < Timeouts.FreshState && !link.State.Stepped;
        if (holdsOn)
        {
            Follow(now, dt);
        }
        else if (adapter.HasStarted)
        {
            Gate.Send(adapter.Level(), now);
        }
        else if (liftOff.Thrust > 0)
        {
            Gate.Send(new Setpoint(CalledOffThrust * liftOff.Thrust, Vec3.Zero), now);
        }
        else
        {
            StandBy(now);
        }

        // A request into a dead link would be counted as one that the autopilot ignored.
        if (link.IsAlive(now))
        {
            bool flying = adapter.HasStarted || (liftOff.Thrust == 0 && link.IsAloft);
            bool holds = flying && !mustLand && !link.Autopilot.Estimator.HasGivenUp;
            link.Modes.Release(holds ? AutopilotMode.Hold : AutopilotMode.Land, now);
        }
    }
}
