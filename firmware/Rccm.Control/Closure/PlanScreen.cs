namespace Rccm.Control;

/// <summary>
/// The closure of a plan that is to follow another in flight, a stretch at a time and with no allocation. The flight's tube is
/// fixed, so the plan must also keep to the vigour that sized it.
/// </summary>
internal sealed class PlanScreen : PieceWalk
{
    private readonly PlanClosure closure;
    private readonly Extent speeds, downSpeeds;
    private readonly bool hasPack;
    private double chargeAtPiece;

    /// <param name="certificate">Gives the envelope and the gains.</param>
    /// <param name="settings">As the controller has them.</param>
    /// <param name="speedLimit">The vehicle's.</param>
    public PlanScreen(OnboardCertificate certificate, ControllerSettings settings, double speedLimit)
    {
        closure = new PlanClosure(certificate, settings, capped: true);
        Vigour cap = settings.Vigour;
        speeds = new Extent(0, PortableMath.Min(speedLimit, cap.Speed));
        downSpeeds = settings.DownSpeeds;
        hasPack = settings.Pack != null;

        double drag = (settings.Drag.Rotor + (settings.Drag.Body * cap.Speed)) * cap.Speed;
        double level = cap.Acceleration + drag + closure.Budget.Allowed.SlowLevel;
        Drain = hasPack ? settings.Pack!.Drain(new Vec3(level, 0, certificate.Gravity).Length / certificate.Gravity) : 0;
    }

    /// <summary>The charge that a second takes, at the cap and into the strongest wind.</summary>
    public double Drain { get; }

    public double Tube => closure.Budget.Tube;

    /// <summary>What the last stretch that failed could not be shown to keep.</summary>
    public PlanLimit InTheWay { get; private set; }

    /// <summary>Whether this charge lasts for so many seconds and a landing from this point, and leaves the reserve.</summary>
    public bool Lasts(double charge, double seconds, in Vec3 endNed) =>
        !hasPack || charge - (Drain * (seconds + (PortableMath.Max(-endNed.Z, 0) / Discharge.LandingSpeed))) >= Pack.Reserve;

    /// <inheritdoc cref="PlanClosure.Weigh"/>
    public void Weigh(double weight) => closure.Weigh(weight);

    /// <summary>Starts on a piece that begins with this charge.</summary>
    public void Begin(TrajectoryPiece piece, double charge)
    {
        chargeAtPiece = charge;
        Begin(piece);
    }

    protected override bool Holds(PieceEnclosure stretch)
    {
        ReferencePoint middle = stretch.Middle;
        MotionRadii radii = stretch.Radii;
        PlanLimit limit = closure.Budget.Unfit != PlanLimit.None ? closure.Budget.Unfit
            : !speeds.Contains(middle.VelocityNed.Length + radii.Velocity) ? PlanLimit.Speed
            : !downSpeeds.Contains(Extent.Around(middle.VelocityNed.Z, radii.Velocity)) ? PlanLimit.VerticalSpeed
            : closure.Passed(middle, radii, chargeAtPiece - (Drain * stretch.End));
        InTheWay = limit == PlanLimit.None ? InTheWay : limit;
        return limit == PlanLimit.None;
    }
}
