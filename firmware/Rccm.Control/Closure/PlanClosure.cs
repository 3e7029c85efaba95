namespace Rccm.Control;

/// <summary>
/// Decides whether a plan's guarantee closes: whether at every instant, and not only at samples, its demand stays within the
/// controller's limits, the envelope and the thrust that the battery has left, and its speeds under the vehicle's limits.
/// Planning, checking and preflight all ask here.
/// </summary>
internal sealed class PlanClosure : PieceWalk
{
    /// <summary>In m/s, so that a plan may cruise at exactly the speed limit. No guarantee rests on that limit.</summary>
    private const double SpeedTolerance = 1e-6;

    /// <summary><see cref="ChargeNeeded"/> is found to this much.</summary>
    private const double ChargeStep = 0.02;

    /// <summary>The share of the weight that the estimate of thrust wanders by.</summary>
    private const double Unweighable = 0.01;

    private readonly ControllerSettings settings;
    private readonly AxisRate rate = new();
    private readonly double gravity, charge;
    private double speedLimit, chargeAtPiece, drain;
    private PlanLimit inTheWay;

    /// <param name="certificate">Gives the envelope and the gains.</param>
    /// <param name="settings">The vehicle, the conditions and the plan's vigour, as the controller will have them.</param>
    /// <param name="capped">Whether the plan is still being made, and must keep to that vigour.</param>
    /// <param name="charge">At which whatever is less than a whole plan is judged.</param>
    public PlanClosure(OnboardCertificate certificate, ControllerSettings settings, bool capped = false, double charge = 1)
    {
        this.settings = settings;
        this.charge = charge;
        gravity = certificate.Gravity;
        Budget = new TubeBudget(certificate, settings);
        Demand = certificate.CoversLoop
            ? new LoopDemand(certificate, settings, Budget, capped)
            : new ModelDemand(certificate, Budget.Allowed.WholeWind, settings.Drag);
        FullThrust =
            settings.Pack is null ? settings.MaxThrust : gravity * settings.Pack.LoadAt(charge, settings.MaxThrust / gravity);
    }

    public TubeBudget Budget { get; }

    public PlanDemand Demand { get; }

    /// <summary>In m/s².</summary>
    public double FullThrust { get; }

    /// <summary>Of the plan that was last judged. All zero without a pack.</summary>
    public Discharge Discharge { get; private set; }

    /// <summary>The least that this plan may start with, for its endurance and for its thrust.</summary>
    public double ChargeNeeded { get; private set; }

    /// <summary>The vehicle's weight over what the allowances cover. It is 1 until the vehicle is weighed as heavier.</summary>
    public double Weight { get; private set; } = 1;

    /// <summary>From now on, judges a vehicle that has been weighed at this many times its file.</summary>
    public void Weigh(double weight) => Weight = PortableMath.Max(weight / (1 + Budget.Allowed.SpareWeight), 1);

    /// <summary>
    /// Whether the plan that last closed still does on the weight. This allocates nothing and takes no time, since it asks for
    /// the plan's peak of thrust at the charge that its end leaves.
    /// </summary>
    public bool StillCloses(double peakThrust, double duration, double chargeNow)
    {
        // Current goes with thrust to the power 3/2.
        double thirst = Weight * PortableMath.Sqrt(Weight), left = chargeNow - (thirst * Discharge.Rate * duration);
        return Weight <= 1 + Unweighable
            || (Has(peakThrust, left) && (settings.Pack is null || left - (thirst * Discharge.Landing) >= Pack.Reserve));
    }

    /// <summary>From a full pack. A plan that outlasts it fails for that, whatever else is wrong.</summary>
    public Breach Judge(Trajectory plan, double highestSpeed)
    {
        Discharge = settings.Pack is null
            ? default
            : new Discharge(plan, settings.Pack, settings.Drag, gravity, Budget.Allowed.SlowLevel);
        ChargeNeeded = Pack.Reserve + Discharge.Landing + (Discharge.Rate * plan.Duration);
        if (ChargeNeeded > 1)
        {
            return new Breach(PlanLimit.Endurance, PortableMath.Max(plan.Duration - ((ChargeNeeded - 1) / Discharge.Rate), 0));
        }

        for (int i = 0; i < plan.PieceCount; i++)
        {
            Breach breach = JudgeRaisingCharge(plan.Piece(i), highestSpeed, Discharge.Rate * plan.StartOf(i));
            breach = Earlier(breach, plan.Piece(i).Down, plan.Piece(i).Duration, settings.DownSpeeds, PlanLimit.VerticalSpeed);
            breach = Earlier(breach, plan.Piece(i).Yaw, plan.Piece(i).Duration, settings.YawRates, PlanLimit.YawRate);
            if (!breach.Closes)
            {
                return new Breach(breach.Limit, plan.StartOf(i) + breach.Time);
            }
        }

        return default;
    }

    /// <summary>For a planner, which keeps to the limits on climb, descent and yaw by itself.</summary>
    public Breach Judge(TrajectoryPiece piece, double highestSpeed) => Judge(piece, highestSpeed, charge, 0);

    /// <summary>The first limit, other than the speed, that a motion within the radii of the point could pass.</summary>
    public PlanLimit Passed(in ReferencePoint point, in MotionRadii radii) => Passed(point, radii, charge);

    /// <summary>The same at another charge.</summary>
    public PlanLimit Passed(in ReferencePoint point, in MotionRadii radii, double chargeLeft)
    {
        OperatingBox demand = Demand.Near(point, radii);
        PlanLimit limit = Demand.FirstPassed(demand);
        return limit != PlanLimit.None ? limit
            : !Has(demand.Tau.High, chargeLeft) ? PlanLimit.VehicleThrust
            : Demand.Strain(point, radii, out limit) > 1 ? limit
            : PlanLimit.None;
    }

    protected override bool Holds(PieceEnclosure stretch)
    {
        ReferencePoint middle = stretch.Middle;
        MotionRadii radii = stretch.Radii;
        PlanLimit limit = new Extent(0, speedLimit + SpeedTolerance).Contains(middle.VelocityNed.Length + radii.Velocity)
            ? Passed(middle, radii, chargeAtPiece - (drain * stretch.End))
            : PlanLimit.Speed;
        inTheWay = limit == PlanLimit.None ? inTheWay : limit;
        return limit == PlanLimit.None;
    }

    private bool Has(double thrust, double chargeLeft) => Weight * thrust <= settings.MaxThrust
        && (settings.Pack is null
            || settings.Pack.ChargeFor(Weight * thrust / gravity, settings.MaxThrust / gravity) <= chargeLeft);

    private Breach JudgeRaisingCharge(TrajectoryPiece piece, double highestSpeed, double used)
    {
        Breach breach = Judge(piece, highestSpeed, ChargeNeeded - used, Discharge.Rate);
        while (breach.Limit == PlanLimit.VehicleThrust && settings.Pack is not null && ChargeNeeded < 1)
        {
            ChargeNeeded = PortableMath.Min(ChargeNeeded + ChargeStep, 1);
            breach = Judge(piece, highestSpeed, ChargeNeeded - used, Discharge.Rate);
        }

        return breach;
    }

    private Breach Judge(TrajectoryPiece piece, double highestSpeed, double chargeAtStart, double chargePerSecond)
    {
        speedLimit = highestSpeed;
        chargeAtPiece = chargeAtStart;
        drain = chargePerSecond;

        // Stands if the piece is too short to have a stretch at all.
        inTheWay = PlanLimit.ThrustRate;
        return Budget.Unfit != PlanLimit.None ? new Breach(Budget.Unfit, 0)
            : Walk(piece, out double until) ? default
            : new Breach(inTheWay, until);
    }

    private Breach Earlier(in Breach breach, double[] axis, double duration, in Extent allowed, PlanLimit limit) =>
        !rate.Keeps(axis, duration, allowed.Widened(SpeedTolerance), out double until) && (breach.Closes || until < breach.Time)
            ? new Breach(limit, until)
            : breach;
}
