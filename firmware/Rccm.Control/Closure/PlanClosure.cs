namespace Rccm.Control;

/// <summary>
/// Decides whether a plan's guarantee closes: whether at every instant, and not only at samples, its demand stays inside the
/// certificate's envelope and the vehicle's thrust, and its speed under the limit. Planning, checking and preflight all ask here.
/// </summary>
internal sealed class PlanClosure : PieceWalk
{
    /// <summary>In m/s, so that a plan may cruise at exactly the speed limit. No guarantee rests on that limit.</summary>
    private const double SpeedTolerance = 1e-6;

    private double speedLimit;
    private PlanLimit inTheWay;

    /// <param name="certificate">Gives the envelope and the tubes.</param>
    /// <param name="disturbanceBound">w̄, in m/s².</param>
    /// <param name="drag">The vehicle's drag.</param>
    /// <param name="thrustToWeight">The vehicle's full thrust over its weight.</param>
    public PlanClosure(OnboardCertificate certificate, double disturbanceBound, DragModel drag, double thrustToWeight)
    {
        Demand = new PlanDemand(certificate, disturbanceBound, drag);
        Envelope = certificate.Envelope;
        FullThrust = thrustToWeight * certificate.Gravity;
    }

    public PlanDemand Demand { get; }

    public OperatingBox Envelope { get; }

    /// <summary>In m/s².</summary>
    public double FullThrust { get; }

    public Breach Judge(Trajectory plan, double highestSpeed)
    {
        for (int i = 0; i < plan.PieceCount; i++)
        {
            Breach breach = Judge(plan.Piece(i), highestSpeed);
            if (!breach.Closes)
            {
                return new Breach(breach.Limit, plan.StartOf(i) + breach.Time);
            }
        }

        return default;
    }

    public Breach Judge(TrajectoryPiece piece, double highestSpeed)
    {
        speedLimit = highestSpeed;

        // Stands if the piece is too short to have a stretch at all.
        inTheWay = PlanLimit.ThrustRate;
        return Walk(piece, out double until) ? default : new Breach(inTheWay, until);
    }

    protected override bool Holds(PieceEnclosure stretch)
    {
        ReferencePoint middle = stretch.Middle;
        double velocityRadius = stretch.Radius(1);
        OperatingBox demand = Demand.Near(middle, velocityRadius, stretch.Radius(2), stretch.Radius(3));
        OperatingBox envelope = Envelope;
        PlanLimit limit =
            !new Extent(0, speedLimit + SpeedTolerance).Contains(middle.VelocityNed.Length + velocityRadius) ? PlanLimit.Speed
            : !envelope.Tau.Contains(demand.Tau) ? PlanLimit.Thrust
            : !envelope.Phi.Contains(demand.Phi) ? PlanLimit.Roll
            : !envelope.Theta.Contains(demand.Theta) ? PlanLimit.Pitch
            : !envelope.TauDot.Contains(demand.TauDot) ? PlanLimit.ThrustRate
            : !envelope.PhiDot.Contains(demand.PhiDot) ? PlanLimit.RollRate
            : !envelope.ThetaDot.Contains(demand.ThetaDot) ? PlanLimit.PitchRate
            : demand.Tau.High > FullThrust ? PlanLimit.VehicleThrust
            : PlanLimit.None;
        inTheWay = limit == PlanLimit.None ? inTheWay : limit;
        return limit == PlanLimit.None;
    }
}
