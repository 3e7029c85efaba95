using Rccm.Control;

namespace Rccm.Flight;

/// <summary>Gives the reference for each phase: up from the ground, over to the plan, along it, and a hover at its end.</summary>
internal sealed class Navigator
{
    /// <summary>The lowest that a take-off climbs before it moves sideways, in metres.</summary>
    private const double LowestTakeOff = 0.5;

    private const double FastestTransit = 3;

    /// <summary>Below this speed, in m/s, a vehicle needs no braking, and a plan counts as starting from rest.</summary>
    private const double AtRest = 0.3;

    /// <summary>The longest wait, at the start of the plan, for the loop to settle. The monitor judges what follows.</summary>
    private const double LongestSettling = 3 * LoopProof.SettlingTime;

    private readonly PlacedPlan plan;
    private readonly StateTracker state;
    private readonly Transit transit;
    private readonly double holdTime;
    private FlightPhase phase;
    private double start;
    private double heading;
    private bool braking;
    private ReferencePoint reference;

    public Navigator(PlacedPlan plan, StateTracker state, VehicleProfile vehicle, double holdTime)
    {
        this.plan = plan;
        this.state = state;
        this.holdTime = holdTime;
        transit = new Transit(PortableMath.Clamp(vehicle.SpeedLimit, AtRest, FastestTransit));
    }

    public ReferencePoint Reference => reference;

    /// <summary>Starts from the vehicle's own motion.</summary>
    public void TakeOver()
    {
        heading = state.Attitude.Heading;
        reference = ReferencePoint.Hold(state.PositionNed, heading);
        reference.VelocityNed = state.VelocityNed;
    }

    /// <summary>Begins a phase at the present reference.</summary>
    public void Begin(FlightPhase next, double now)
    {
        phase = next;
        start = now;
        braking = next == FlightPhase.Enter && reference.VelocityNed.Length > AtRest;
        if (next == FlightPhase.TakeOff)
        {
            Vec3 from = reference.PositionNed;
            double down = PortableMath.Min(OnPlan(0).PositionNed.Z, from.Z - LowestTakeOff);
            transit.Join(reference, ReferencePoint.Hold(new Vec3(from.X, from.Y, down), heading));
        }
        else if (braking)
        {
            transit.Brake(reference);
        }
        else if (next == FlightPhase.Enter)
        {
            transit.Join(reference, OnPlan(0));
        }
    }

    public void Advance(double now)
    {
        if (braking && now - start >= transit.Duration)
        {
            reference = transit.Sample(transit.Duration);
            Begin(FlightPhase.Enter, now);
        }

        reference = phase switch
        {
            FlightPhase.TakeOff or FlightPhase.Enter => transit.Sample(now - start),
            FlightPhase.Track => OnPlan(now - start),
            _ => OnPlan(double.MaxValue),
        };
    }

    /// <param name="now">The time of this tick.</param>
    /// <param name="settled">Whether the theorem applies.</param>
    public bool IsFinished(double now, bool settled)
    {
        double elapsed = now - start;
        return phase switch
        {
            FlightPhase.TakeOff => elapsed >= transit.Duration,
            FlightPhase.Enter => !braking && elapsed >= transit.Duration
                && (settled || elapsed >= transit.Duration + LongestSettling || OnPlan(0).VelocityNed.Length > AtRest),
            FlightPhase.Track => elapsed >= plan.Duration,
            _ => elapsed >= holdTime,
        };
    }

    private ReferencePoint OnPlan(double seconds)
    {
        ReferencePoint point = plan.Sample(seconds);
        point.Yaw = plan.HasYaw ? point.Yaw : heading;
        return point;
    }
}
