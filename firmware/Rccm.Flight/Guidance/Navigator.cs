using Rccm.Control;

namespace Rccm.Flight;

/// <summary>Gives the reference for each phase: up from the ground, over to the plan, along it, and a hover at its end.</summary>
internal sealed class Navigator
{
    /// <summary>The lowest that a take-off climbs before it moves sideways, in metres.</summary>
    private const double LowestTakeOff = 0.5;

    /// <summary>The same where the plan starts at a take-off point, and the vehicle is not on that.</summary>
    private const double LowestCrossing = 1.5;

    /// <summary>After a stop, the seconds for which the vehicle catches up with its reference before it is handed over.</summary>
    private const double Dwell = 0.5;

    /// <summary>Below this speed, in m/s, a vehicle needs no braking, and a plan counts as starting from rest.</summary>
    private const double AtRest = 0.3;

    /// <summary>The longest wait, at the start of the plan, for the loop to settle. The monitor judges what follows.</summary>
    private const double LongestSettling = 3 * LoopProof.SettlingTime;

    private readonly PlacedPlan plan;
    private readonly StateTracker state;
    private readonly Transit transit;
    private readonly StopSearch search;
    private readonly ChargeWatch battery;
    private readonly double holdTime, drain;
    private FlightPhase phase;
    private double start;
    private double heading;
    private bool braking;
    private bool stopping;
    private ReferencePoint reference;

    public Navigator(PlacedPlan plan, Connection link, VehicleProfile vehicle, FileChecks files, double holdTime)
    {
        this.plan = plan;
        this.holdTime = holdTime;
        state = link.State;
        battery = link.Battery;
        transit = new Transit(vehicle);
        search = files.NewStopSearch();
        drain = files.Closure.Discharge.Rate;
    }

    public ReferencePoint Reference => reference;

    /// <summary>Seconds along the plan. They slow down in a stop.</summary>
    public double PlanTime { get; private set; }

    /// <summary>Whether a stop has begun for which the tube was not sized.</summary>
    public bool StopsHard => HasStop && search.IsHarder && PlanTime >= search.Stop.Start;

    public PlacedPlan Plan => plan;

    /// <summary>In a guided flight, what sets the heading once the first plan has been left.</summary>
    public Turn? Turn { get; set; }

    /// <summary>
    /// The plan time until which the plan's end is held in the Track phase, so that another plan can follow. With
    /// <see cref="Extent.Huge"/>, that goes on until something stops the flight.
    /// </summary>
    public double Lingers { get; set; }

    public bool IsStopping => stopping;

    private bool IsOpenEnded => Lingers == Extent.Huge;

    private bool HasStop => search.State == StopState.Found;

    /// <summary>The seconds into the phase at which a stop that was asked for has brought the reference to rest.</summary>
    private double StopEnd => HasStop ? search.Stop.End : stopping && IsOpenEnded ? plan.Duration : Extent.Huge;

    /// <summary>Stops along the plan, as soon as a stop is found that keeps its limits.</summary>
    public void Brake() => stopping = true;

    /// <summary>Whether that stop is over, or there will be none. One that is the flight's own end is never over.</summary>
    public bool HasBraked(double now) => search.State == StopState.None || now - start >= StopEnd + Dwell;

    public bool IsAtRest(double now) => phase == FlightPhase.Hold || now - start >= StopEnd;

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
            double down = PortableMath.Min(OnPlan(0).PositionNed.Z, from.Z - Climb(from));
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
            FlightPhase.Track => Track(now - start),
            _ => OnPlan(double.MaxValue),
        };
        Turn?.Apply(ref reference, PlanTime, now);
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
            FlightPhase.Track => elapsed >= plan.Duration && !HasStop && !IsOpenEnded && (stopping || elapsed >= Lingers),
            _ => elapsed >= holdTime,
        };
    }

    /// <summary>
    /// The least. The vehicle has already left the ground, so to a plan's own take-off it climbs by whatever is left.
    /// </summary>
    private double Climb(Vec3 fromNed) =>
        plan.IsOffPad(fromNed) ? LowestCrossing : plan.TakesOff ? LowestTakeOff / 2 : LowestTakeOff;

    private ReferencePoint Track(double elapsed)
    {
        if (stopping)
        {
            search.Step(elapsed, battery.LeftAfter(drain * elapsed));
        }

        PlanTime = HasStop ? search.Stop.PlanTime(elapsed) : elapsed;
        return HasStop ? search.Stop.Apply(OnPlan(PlanTime), elapsed) : OnPlan(elapsed);
    }

    private ReferencePoint OnPlan(double seconds)
    {
        ReferencePoint point = plan.Sample(seconds);
        point.Yaw = plan.HasYaw ? point.Yaw : heading;
        return point;
    }
}
