using Rccm.Control;

namespace Rccm.Flight;

/// <summary>The part of preflight that needs no autopilot: the certificate's proof and digest, and the plan's closure.</summary>
internal sealed class FileChecks
{
    public const string ModelOnly = "the certificate is proved for the model only, without lag or observers, so no tick is "
        + "certified. `rccm verify --refine -o FILE` brings it up to date.";

    /// <summary>In metres: what a plan file's rounding can add to a tube.</summary>
    private const double Rounding = 1e-4;

    private readonly Trajectory plan;

    /// <summary>In m/s²: the most thrust that the plan can ask for, if it closes.</summary>
    private readonly double peakThrust;

    /// <summary>With no conditions, those that the plan was made for. The period is the seconds between ticks.</summary>
    public FileChecks(
        OnboardCertificate certificate, Trajectory plan, VehicleProfile vehicle, FlightConditions? conditions,
        double period = ControllerSettings.UsualPeriod)
    {
        if (!certificate.IsProved)
        {
            Findings |= Findings.Unproved;
            WhyUnproved = "The certificate has no proof, or no longer matches its digest: it was edited or damaged. "
                + "Make it again with `rccm synth`, or with `rccm verify --refine`.";
        }

        Settings = vehicle.Settings(certificate.Gravity, conditions ?? plan.Terms.Conditions, Vigour.Of(plan));
        Settings.Period = period;
        this.plan = plan;
        Closure = new PlanClosure(certificate, Settings);
        Breach breach = Closure.Judge(plan, vehicle.SpeedLimit);
        ChargeNeeded = breach.Closes ? Closure.ChargeNeeded : Pack.Reserve;
        peakThrust = breach.Closes ? new ThrustPeak(Closure.Demand).Of(plan) : 0;
        if (!breach.Closes)
        {
            Findings |= Findings.PlanDoesNotClose;
            WhyOpen = "The plan does not close. At " + Wording.Number(breach.Time, 2) + " s " + breach.Words + ". "
                + (breach.Cure.Length > 0 ? breach.Cure : "`rccm check --retime` slows it until it does.");
        }

        // A plan that names no tube has room for that of its own conditions at most.
        Tube = Closure.Budget.Tube;
        ControllerSettings own = vehicle.Settings(certificate.Gravity, plan.Terms.Conditions, Settings.Vigour);
        own.Period = period;
        double room = plan.Terms.Tube > 0 ? plan.Terms.Tube : new TubeBudget(certificate, own).Tube;
        if (Tube > room + Rounding)
        {
            WhyTooWide = "the plan has room for a tube of " + Wording.Number(room, 3) + " m, so the wider tube of "
                + Wording.Number(Tube, 3) + " m may reach its obstacles. Plan again for these conditions.";
        }
    }

    public Findings Findings { get; }

    /// <summary>What the controller is to fly with.</summary>
    public ControllerSettings Settings { get; }

    public PlanClosure Closure { get; }

    /// <summary>The least share of the battery's charge to take off with.</summary>
    public double ChargeNeeded { get; }

    /// <summary>In metres.</summary>
    public double Tube { get; }

    public string WhyUnproved { get; } = "";

    public string WhyOpen { get; } = "";

    /// <summary>Empty unless the tube is wider than the plan has room for.</summary>
    public string WhyTooWide { get; } = "";

    /// <summary>
    /// Judges closure again, on a vehicle that has been weighed at this many times its file. True if the plan closed before, and
    /// now does not.
    /// </summary>
    public bool IsTooHeavy(double weight, double charge)
    {
        Closure.Weigh(weight);
        return peakThrust > 0 && !Closure.StillCloses(peakThrust, plan.Duration, charge);
    }

    public StopSearch NewStopSearch() => new(plan, Closure, Settings.Vigour, Settings.Period);
}
