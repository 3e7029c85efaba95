namespace Rccm.Control;

/// <summary>
/// The tubes of one flight: each allowance times its proved peak gain, summed. The planner, the check, preflight and the
/// controller all ask here. A certificate that is proved for the model only gives the wind's part alone.
/// </summary>
internal sealed class TubeBudget
{
    /// <summary>
    /// <see cref="Interpolation"/> at its least, and per m/s of noise in the velocity, which is what roughens the jerk.
    /// </summary>
    private const double LeastInterpolation = 0.2, InterpolationPerNoise = 11;

    /// <summary>In metres: for the rounding of these sums, and the position's own noise.</summary>
    private const double Remnant = 0.002;

    public readonly Allowances Allowed;

    /// <summary>
    /// In m/s³. Between ticks the commanded jerk is a straight line, which may miss the linear feedback by this much.
    /// </summary>
    public readonly double Interpolation;

    /// <summary>The parts of the position tube, in metres.</summary>
    public readonly double Wind, Vehicle, RateLoop, Estimator, Law, Start, PositionError;

    /// <summary>Whether the vehicle's lag and delay, with the link's latency, are within what was proved.</summary>
    public readonly bool CoversLead;

    /// <inheritdoc cref="FlightConditions.HasPositionError"/>
    public readonly bool HasPositionError;

    /// <summary>With the longest latency that is allowed.</summary>
    public readonly LoopDelays Slowest;

    private readonly LoopProof? proof;
    private readonly double[] sizes = new double[LoopProof.Inputs];
    private readonly double shortestLead;

    public TubeBudget(OnboardCertificate certificate, ControllerSettings settings)
    {
        Tolerances off = settings.Tolerances;
        Allowed = new Allowances(settings, certificate.Gravity);
        Interpolation = PortableMath.Max(LeastInterpolation, InterpolationPerNoise * off.VelocityNoise);
        Slowest = new LoopDelays(settings.Lead, settings.RateDelay, off.Latency, 0);
        PositionError = PortableMath.Max(settings.Conditions.PositionError, 0);
        HasPositionError = settings.Conditions.HasPositionError;
        shortestLead = settings.Lead + settings.RateDelay;
        proof = certificate.Loop;
        CoversLead = Slowest.Lead <= (proof is null ? LoopProof.UsualLongestLead : proof.LongestLead);
        if (proof is null)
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
        sizes[(int)LoopInput.Departure] = proof.Gains.Leash + Interpolation;
        sizes[(int)LoopInput.Start] = 1;

        double perFast = PositionGain(LoopInput.Fast), perDrift = PositionGain(LoopInput.Drift);
        Wind = (perFast * Allowed.FastWind) + (perDrift * Allowed.DriftWind);
        Vehicle = (perFast * Allowed.FastVehicle) + (perDrift * Allowed.DriftVehicle);
        RateLoop = Part(LoopInput.Tilt);
        Estimator =
            Part(LoopInput.VelocityNoise) + Part(LoopInput.PositionNoise) + Part(LoopInput.Offset) + Part(LoopInput.OffsetDrift);
        Law = Part(LoopInput.Departure);
        Start = Part(LoopInput.Start) + Remnant;
    }

    /// <summary>The radius within which the estimate stays.</summary>
    public double AboutEstimate => Wind + Vehicle + RateLoop + Estimator + Law + Start;

    /// <summary>The radius within which the true vehicle's centre stays.</summary>
    public double Tube => AboutEstimate + PositionError;

    /// <summary>The most that an output of the loop can be.</summary>
    public double Peak(LoopOutput output)
    {
        double sum = 0;
        for (int input = 0; input < sizes.Length; input++)
        {
            sum += sizes[input] * Gain(output, (LoopInput)input);
        }

        return sum;
    }

    private double Part(LoopInput input) => sizes[(int)input] * PositionGain(input);

    /// <summary>The predicted position holds the commands on their way as well, which come to at most m·(|α| + L·|ŵ′|).</summary>
    private double PositionGain(LoopInput input) => Gain(LoopOutput.Position, input) + (Slowest.Moment
        * (Gain(LoopOutput.Lean, input) + (Slowest.Lead * proof!.Gains.Wind * Gain(LoopOutput.VelocityInnovation, input))));

    /// <summary>Over all latencies. It is convex in the lead, and so largest at one end.</summary>
    private double Gain(LoopOutput output, LoopInput input) =>
        PortableMath.Max(proof!.Peak(output, input, shortestLead), proof.Peak(output, input, Slowest.Lead));
}
