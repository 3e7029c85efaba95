namespace Rccm.Control;

/// <summary>
/// The tubes of one flight. Each bounded cause adds its allowance times its proved peak gain, and the vehicle's measured noise
/// adds its root mean square times a margin. The planner, the check, preflight and the controller all ask here. Where nothing
/// is proved of the loop, the tube is the model's, which has the wind's part alone.
/// </summary>
internal sealed class TubeBudget
{
    /// <summary>In rad/s: the most that the measured noise may command of roll and pitch rate, as a root mean square.</summary>
    public const double MostShaking = 0.48;

    /// <summary>
    /// <see cref="UnevenTicks"/> at its least; per m/s of bounded noise in the velocity; and per m/s³ of jerk that the measured
    /// noise commands. Noise is what roughens the jerk.
    /// </summary>
    private const double LeastUneven = 0.2, UnevenPerNoise = 11, UnevenPerJerk = 0.15;

    /// <summary>
    /// The share of the noise's margin that is kept between the commands and their limits while every bounded cause is at its
    /// worst too. Building codes combine independent loads in the same way. The position keeps all of its margin regardless.
    /// </summary>
    private const double Accompanying = 0.7;

    /// <summary>In metres: for the rounding of these sums, and the position's own noise.</summary>
    private const double Remnant = 0.002;

    public readonly Allowances Allowed;

    public readonly LoopProof Proof;

    /// <summary>In m/s³. The proof is of even ticks, and over a longer one the jerk may miss the feedback by this much.</summary>
    public readonly double UnevenTicks;

    /// <summary>The parts of the position tube that are proved from bounds, in metres.</summary>
    public readonly double Wind, Vehicle, RateLoop, Estimator, Law, Start;

    /// <summary>The part that is measured, and the part that the user states.</summary>
    public readonly double Noise, PositionError;

    /// <summary>How many root mean squares of the measured noise are allowed for. Zero if it was never measured.</summary>
    public readonly double NoiseMargin;

    /// <summary>The root mean square of the roll and pitch rate that the measured noise commands, in rad/s.</summary>
    public readonly double Shaking;

    /// <summary>What keeps this loop from flying any plan on this vehicle, if anything does.</summary>
    public readonly PlanLimit Unfit;

    /// <inheritdoc cref="FlightConditions.HasPositionError"/>
    public readonly bool HasPositionError;

    /// <summary>With the longest latency that is allowed.</summary>
    public readonly LoopDelays Slowest;

    private readonly double[] sizes = new double[LoopProof.Inputs];

    public TubeBudget(OnboardCertificate certificate, ControllerSettings settings)
    {
        Tolerances off = settings.Tolerances;
        Allowed = new Allowances(settings, certificate.Gravity);
        Slowest = new LoopDelays(settings.Lead, settings.RateDelay, off.Latency, 0);
        PositionError = PortableMath.Max(settings.Conditions.PositionError, 0);
        HasPositionError = settings.Conditions.HasPositionError;
        bool tooSlow = Slowest.Lead > LoopProof.LongestLead;
        Proof = certificate.Proof ?? ProofCache.Of(certificate, settings, marginOnly: tooSlow);
        Shaking = NoiseOf(LoopOutput.Jerk) / certificate.Gravity;
        Unfit = tooSlow ? PlanLimit.Lead
            : certificate.CoversLoop && !Proof.Holds ? PlanLimit.Stability
            : Shaking > MostShaking ? PlanLimit.Shaking
            : PlanLimit.None;
        UnevenTicks = PortableMath.Max(
            LeastUneven, (UnevenPerNoise * off.VelocityNoise) + (UnevenPerJerk * NoiseOf(LoopOutput.Jerk)));
        if (!Proof.Holds)
        {
            Wind = Allowed.WholeWind * certificate.PositionGain;
            return;
        }

        sizes[(int)LoopInput.Fast] = Allowed.Fast;
        sizes[(int)LoopInput.Drift] = Allowed.Drift;
        sizes[(int)LoopInput.Tilt] = Allowed.Tilt;
        sizes[(int)LoopInput.VelocityNoise] = off.VelocityNoise;
        sizes[(int)LoopInput.PositionNoise] = off.PositionNoise;
        sizes[(int)LoopInput.Offset] = off.Offset;
        sizes[(int)LoopInput.OffsetDrift] = off.OffsetDrift;
        sizes[(int)LoopInput.Departure] = certificate.Gains.Leash + UnevenTicks;
        sizes[(int)LoopInput.Start] = 1;
        NoiseMargin = settings.Noise == null ? 0 : settings.Noise.Margin(settings.Vigour);

        double perFast = Proof.Peak(LoopOutput.Position, LoopInput.Fast);
        double perDrift = Proof.Peak(LoopOutput.Position, LoopInput.Drift);
        Wind = (perFast * Allowed.FastWind) + (perDrift * Allowed.DriftWind);
        Vehicle = (perFast * Allowed.FastVehicle) + (perDrift * Allowed.DriftVehicle);
        RateLoop = Part(LoopInput.Tilt);
        Estimator =
            Part(LoopInput.VelocityNoise) + Part(LoopInput.PositionNoise) + Part(LoopInput.Offset) + Part(LoopInput.OffsetDrift);
        Law = Part(LoopInput.Departure);
        Start = Part(LoopInput.Start) + Remnant;
        Noise = NoiseMargin * NoiseOf(LoopOutput.Position);
    }

    /// <summary>The radius within which the estimate stays.</summary>
    public double AboutEstimate => Wind + Vehicle + RateLoop + Estimator + Law + Start + Noise;

    /// <summary>The radius within which the true vehicle's centre stays.</summary>
    public double Tube => AboutEstimate + PositionError;

    /// <summary>The most that the tilt residual may be, in m/s².</summary>
    public double TiltResidual => Proof.Holds ? Peak(LoopOutput.TiltResidual) : Allowed.Tilt;

    /// <summary>The most that an output of the loop can be.</summary>
    public double Peak(LoopOutput output) => BoundedPeak(output) + (NoiseMargin * NoiseOf(output));

    /// <summary>The room that a plan must leave a command, so that no limit cuts in.</summary>
    public double Room(LoopOutput output) =>
        PortableMath.Max(BoundedPeak(output) + (Accompanying * NoiseMargin * NoiseOf(output)), NoiseMargin * NoiseOf(output));

    /// <summary>The part of a peak which the bounded causes give.</summary>
    public double BoundedPeak(LoopOutput output)
    {
        double sum = Proof.Holds ? 0 : Extent.Huge;
        for (int input = 0; input < sizes.Length && Proof.Holds; input++)
        {
            sum += sizes[input] * Proof.Peak(output, (LoopInput)input);
        }

        return sum;
    }

    /// <summary>The root mean square that the measured noise gives an output.</summary>
    public double NoiseOf(LoopOutput output) => Proof.Noise[(int)output];

    private double Part(LoopInput input) => sizes[(int)input] * Proof.Peak(LoopOutput.Position, input);
}
