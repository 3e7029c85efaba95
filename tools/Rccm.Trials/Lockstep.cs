using Rccm.Flight;
using Rccm.Sim;
using Rccm.Sim.Faults;
using Rccm.Sim.Geometry;
using Rccm.Sim.Winds;
using Rccm.Trials.Adversaries;
using Rccm.Trials.Baselines;
using Rccm.Trials.Goals;

namespace Rccm.Trials;

/// <summary>The real flight code and the simulator on one simulated clock, passing each other MAVLink bytes.</summary>
internal sealed class Lockstep
{
    /// <summary>The companion's clock is neither the simulation's nor the autopilot's.</summary>
    private const long ClockOffsetMicros = 123_456_789_012;

    /// <summary>
    /// Seconds for which a vehicle that the flight code has left in the air, or one that has crashed, is watched.
    /// </summary>
    private const double Aftermath = 6, AfterCrash = 0.5;

    /// <summary>Seconds beyond the plan's own after which a flight is given up: enough to land from 400 m.</summary>
    private const double Patience = 900;

    private readonly long periodMicros;
    private readonly double crashAt;
    private readonly AttackSchedule? adversary;
    private readonly BaselineSwitch? baseline;
    private readonly StopSchedule stops;
    private FlightStatus status;
    private long nextMicros, endMicros;

    public Lockstep(Scenario scenario)
    {
        FlightSettings settings = scenario.FlightSettings();
        periodMicros = Micros.From(settings.Period);
        baseline = BaselineSwitch.For(scenario);
        Loop = scenario.CreateLoop(settings, baseline);
        stops = new(scenario, Loop);
        Vehicle = new(scenario.World, scenario.Autopilot, scenario.Link);
        adversary = scenario.World.Wind == WindKind.Worst
            ? new(ImpulseResponse.Of(scenario.Onboard, scenario.ControllerSettings), scenario.World.Seed, scenario.Plan.Duration)
            : null;
        crashAt = scenario.World.Faults.Where(fault => fault.Kind == FaultKind.ControllerCrash)
            .Select(fault => fault.At).DefaultIfEmpty(double.PositiveInfinity).Min();
        Escort = scenario.Goals is { } goals ? new(scenario, goals, settings) : null;
        endMicros = Micros.From(scenario.Plan.Duration + (Escort?.LastGoalAt ?? 0) + Patience);
        status = Loop.Status;
    }

    public FlightLoop Loop { get; }

    public SimulatedVehicle Vehicle { get; }

    public Escort? Escort { get; }

    public TrafficLog? Traffic { get; init; }

    /// <summary>The last tick. Once the flight code has crashed, it is done, and claims and commands nothing.</summary>
    public ref readonly FlightStatus Status => ref status;

    /// <summary>What the flight code sent on the last tick.</summary>
    public ArraySegment<byte> Sent => new(Loop.Outbox, 0, ControllerCrashed ? 0 : Loop.OutboxLength);

    public bool ControllerCrashed => Vehicle.World.SecondsTracked >= crashAt;

    public bool IsOver => nextMicros > endMicros || Escort is { HasArrived: true };

    /// <summary>Puts off the next tick, as a host that hangs does.</summary>
    public void Stall(double seconds) => nextMicros += Micros.From(seconds);

    /// <summary>Moves the world to the next tick, and runs that tick.</summary>
    public void Step()
    {
        long now = nextMicros;
        nextMicros += periodMicros;
        Vehicle.AdvanceTo(now);
        if (ControllerCrashed)
        {
            status =
                new() { Time = Micros.ToSeconds(now), Phase = FlightPhase.Done, Tube = status.Tube, Doubts = Doubts.NotTracking };
            status.PositionNed = status.ReferencePositionNed = Vehicle.Truth.PositionNed.ToFlight();
        }
        else
        {
            Tick(now);
        }

        double left = Vehicle.World.Airframe.Crashed ? AfterCrash
            : status.Phase != FlightPhase.Done ? Patience
            : Vehicle.Autopilot.Armed ? Aftermath : 0;
        endMicros = left < Patience ? Math.Min(endMicros, now + Micros.From(left)) : endMicros;
    }

    private void Tick(long now)
    {
        while (Vehicle.TryTransmit(out ArraySegment<byte> bytes) || Escort?.TryTransmit(now, out bytes) == true)
        {
            Loop.Receive(bytes.Array!, bytes.Offset, bytes.Count, now + ClockOffsetMicros);
            Traffic?.Heard(bytes, now);
        }

        Loop.Tick(now + ClockOffsetMicros);
        status = Loop.Status;
        stops.After(status);
        Vehicle.Receive(Sent);
        Escort?.Step(now, status, Sent);
        Traffic?.Sent(Sent, now);
        baseline?.Engaged = status.Phase == FlightPhase.Track;
        if (status.Phase == FlightPhase.Track)
        {
            Vehicle.World.BeginTracking();
        }

        if (adversary is not null && (status.Commanding || Vehicle.World.SecondsTracked < 0))
        {
            double error = (Vehicle.Truth.PositionNed.ToFlight() - status.ReferencePositionNed).Length;
            (Vector3D fast, Vector3D drift) = adversary.Next(Vehicle.World.SecondsTracked, error, Micros.ToSeconds(periodMicros));
            Vehicle.World.Wind.Steer(fast, drift);
            Vehicle.World.Air?.Steer(fast, drift);
        }
    }
}
