namespace Rccm.Control;

/// <summary>
/// Decides whether a plan's guarantee closes: whether at every instant, and not only at samples, its demand stays within the
/// controller's limits, the envelope and the vehicle's thrust, and its speed under the limit. Planning, checking and preflight
/// all ask here.
/// </summary>
internal sealed class PlanClosure : PieceWalk
{
    /// <summary>In m/s, so that a plan may cruise at exactly the speed limit. No guarantee rests on that limit.</summary>
    private const double SpeedTolerance = 1e-6;

    private double speedLimit;
    private PlanLimit inTheWay;

    /// <param name="certificate">Gives the envelope and the gains.</param>
    /// <param name="settings">The vehicle, the conditions and the plan's vigour, as the controller will have them.</param>
    /// <param name="capped">Whether the plan is still being made, and must keep to that vigour.</param>
    public PlanClosure(OnboardCertificate certificate, ControllerSettings settings, bool capped = false)
    {
        Budget = new TubeBudget(certificate, settings);
        Demand = certificate.CoversLoop
            ? new LoopDemand(certificate, settings, Budget, capped)
            : new ModelDemand(certificate, Budget.Allowed.WholeWind, settings.Drag);
        FullThrust = settings.MaxThrust;
    }

    public TubeBudget Budget { get; }

    public PlanDemand Demand { get; }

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
        return !Budget.CoversLead ? new Breach(PlanLimit.Lead, 0)
            : Walk(piece, out double until) ? default
            : new Breach(inTheWay, until);
    }

    /// <summary>The first limit, other than the speed, that a motion within the radii of the point could pass.</summary>
    public PlanLimit Passed(in ReferencePoint point, in MotionRadii radii)
    {
        OperatingBox demand = Demand.Near(point, radii);
        PlanLimit limit = Demand.FirstPassed(demand);
        return limit != PlanLimit.None ? limit
            : demand.Tau.High > FullThrust ? PlanLimit.VehicleThrust
            : Demand.Strain(point, radii, out limit) > 1 ? limit
            : PlanLimit.None;
    }

    protected override bool Holds(PieceEnclosure stretch)
    {
        ReferencePoint middle = stretch.Middle;
        MotionRadii radii = stretch.Radii;
        PlanLimit limit = new Extent(0, speedLimit + SpeedTolerance).Contains(middle.VelocityNed.Length + radii.Velocity)
            ? Passed(middle, radii)
            : PlanLimit.Speed;
        inTheWay = limit == PlanLimit.None ? inTheWay : limit;
        return limit == PlanLimit.None;
    }
}
