using Rccm.Control;

namespace Rccm.Formats.Tuning;

/// <summary>
/// Searches for the loop with the narrowest tube that leaves one vehicle room for a manoeuvre in one wind, and does not shake it.
/// A polynomial metric keeps the feedback that it was designed with, so only its observers are fitted. The search works on
/// estimates and needs no trust: whatever it finds is then proved.
/// </summary>
internal sealed class LoopFit
{
    /// <summary>In rad/s. Gusts and the plan come on top of it, and a flight can be rougher than its log.</summary>
    private const double MostShaking = 0.44;

    /// <summary>
    /// The percent of clearance that one percent of a limit is worth: where the manoeuvre needs it, and where it only wants it.
    /// </summary>
    private const double NeededPrice = 20, WantedPrice = 0.6;

    /// <summary>
    /// In metres. What counts is the whole distance from obstacles, of which a vehicle's size and its position error take about
    /// this much. So the last centimetres of a narrow tube are worth little.
    /// </summary>
    private const double Berth = 0.3;

    /// <summary>In metres. To narrow a tube much below this is not worth a slower flight.</summary>
    private const double NarrowEnough = 0.12;

    /// <summary>Each starting loop that is tried after the certificate's own is slower by this factor.</summary>
    private const double Slower = 0.75;

    private const int Starts = 5, Limits = 3;

    /// <summary>
    /// A vehicle whose noise was never measured may be as rough as <see cref="Typical"/>. A loop that would shake such a one is
    /// chosen only where each factor of e in that shaking narrows the tube by this many metres, as it does in a strong wind.
    /// </summary>
    private const double TubePerShaking = 0.2;

    /// <summary>Measured on PX4's own simulator, which is about as rough as a physical vehicle on satellite navigation.</summary>
    private static readonly NoiseSpectra Typical = new(
        [0.17, 0.14, 0.16, 0.14, 0.18, 0.23, 0.32, 0.45, 0.6, 0.69, 0.53, 0.2],
        [0.2, 0.13, 0.1, 0.04, 0.016, 0.008, 0.008, 0.03, 0.017, 0.014, 0.01, 0.005],
        [0.003, 0.003, 0.005, 0.006, 0.015, 0.044, 0.046, 0.04, 0.047, 0.05, 0.039, 0.015], seconds: 130, speed: 4.6,
        acceleration: 2.4);

    private readonly OnboardCertificate law;
    private readonly ControllerSettings settings, wanted;
    private readonly Manoeuvre manoeuvre;
    private readonly RobustAnalysis analysis;
    private readonly double room;

    /// <param name="law">Gives the leash, the envelope and the loop to start from.</param>
    /// <param name="flight">Gives the vehicle and the wind.</param>
    /// <param name="manoeuvre">What must fit.</param>
    /// <param name="spare">The share of each limit that is left over.</param>
    public LoopFit(OnboardCertificate law, LoopChoice flight, Manoeuvre manoeuvre, double spare)
    {
        (this.law, this.manoeuvre, room) = (law, manoeuvre, 1 - spare);
        settings = flight.Vehicle.Settings(law.Gravity, flight.Conditions, manoeuvre.Needed.Vigour);
        wanted = flight.Vehicle.Settings(law.Gravity, flight.Conditions, manoeuvre.Wanted.Vigour);
        settings.Period = wanted.Period = flight.Period;
        analysis = new RobustAnalysis(new VehicleSet(settings, law.Gravity), settings.Noise, law.Gravity);
    }

    /// <summary>
    /// The law in its best loop, and a merit that is lower for a better one. With no stable loop, it keeps its own.
    /// </summary>
    public (OnboardCertificate Certificate, double Merit) Run()
    {
        var search = new PenaltySearch(
            Figures, [NeededPrice, .. Enumerable.Repeat(NeededPrice, Limits), .. Enumerable.Repeat(WantedPrice, Limits)]);
        var bare = new PlanClosure(law.With(law.Loop, LoopProof.None(0)), settings);
        double[]? first = Enumerable.Range(0, bare.Budget.Unfit == PlanLimit.Lead ? 0 : Starts)
            .Select(i => LoopShape.PointOf(law.Gains, Math.Pow(Slower, i)))
            .Select(point => (Point: point, Figures: Figures(point))).Where(each => each.Figures is not null)
            .OrderBy(each => search.Merit(each.Figures!)).Select(each => each.Point).FirstOrDefault();
        if (first is null)
        {
            return (law, double.PositiveInfinity);
        }

        // No loop helps a manoeuvre that leaves the law's own envelope.
        double strain = manoeuvre.Needed.Points.Max(point => bare.Demand.Strain(point, manoeuvre.Needed.Radii, out _));
        (double[] best, double merit) = search.From(first, law.Flat is null ? LoopShape.Observers : LoopShape.All);
        return (law.With(GainsAt(best)), merit + (NeededPrice * Math.Log(Math.Max(strain, 1))));
    }

    private LoopGains GainsAt(double[] point) =>
        LoopShape.GainsAt(point, law.Flat is null ? law.Gains.Feedback : null, law.Gains.Leash);

    /// <summary>The logarithms of the tube, and of the share that is taken of each limit. Null for an unstable loop.</summary>
    private double[]? Figures(double[] point)
    {
        LoopGains gains = GainsAt(point);
        if (analysis.Estimate(gains) is not { Holds: true } estimate)
        {
            return null;
        }

        PlanClosure Under(ControllerSettings each) =>
            new(law.With(gains, estimate), each, charge: manoeuvre.ChargeLeft(needed: each == settings));
        PlanClosure closure = Under(wanted);
        double tube = double.Hypot(closure.Budget.AboutEstimate, NarrowEnough);
        double feared = settings.Noise is null && !manoeuvre.IsTight
            ? analysis.EstimateNoise(gains, Typical)[(int)LoopOutput.Jerk] / law.Gravity
            : 0;
        return
        [
            Math.Log(Berth + tube + (TubePerShaking * Math.Log(Math.Max(feared / MostShaking, 1)))),
            Math.Log((closure.Budget.Shaking + 1e-9) / MostShaking),
            .. Shares(Under(settings), manoeuvre.Needed), .. Shares(closure, manoeuvre.Wanted),
        ];
    }

    private double[] Shares(PlanClosure closure, Manoeuvre.Motion motion)
    {
        var demand = (LoopDemand)closure.Demand;
        Vec3[] shares = [.. motion.Points.Select(point => demand.Shares(point, motion.Radii, closure.FullThrust))];
        Func<Vec3, double>[] limits = [each => each.X, each => each.Y, each => each.Z];
        return [.. limits.Select(limit => Math.Log(shares.Max(limit) / room))];
    }
}
