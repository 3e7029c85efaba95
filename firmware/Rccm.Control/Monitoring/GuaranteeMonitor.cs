namespace Rccm.Control;

/// <summary>
/// Decides whether the theorem applies on a tick: whether each of its conditions holds, and has held for long enough that
/// whatever came before has died away. So it objects when the wind rises, and not only when the tube is reached.
/// </summary>
internal sealed class GuaranteeMonitor : LoopMonitor
{
    /// <summary>
    /// The share of the starting box that the measured errors may take. The rest is for what cannot be measured.
    /// </summary>
    private const double MeasuredShare = 0.5;

    private readonly DisturbanceMonitor disturbance;
    private readonly NoiseMonitor velocityNoise, positionNoise, tiltNoise;
    private readonly double tilt, velocityInnovation, positionInnovation, unevenTicks, fastestPole, period;
    private GuaranteeFaults remembered;
    private double held;

    public GuaranteeMonitor(OnboardCertificate certificate, ControllerSettings settings, TubeBudget budget)
    {
        // On the model each tube goes with the root of the energy, so this leaves room for both of these errors at once.
        TubeGains model = certificate.Tubes;
        double perAcceleration = PortableMath.Max(model.Acceleration, model.Attitude.X);
        double bound = (budget.AboutEstimate / model.Position)
            + (budget.Proof.Holds ? budget.Peak(LoopOutput.Acceleration) / perAcceleration : 0);
        EnergyBound = bound * bound * certificate.Mu / certificate.Lambda;
        disturbance = new DisturbanceMonitor(budget, settings.Noise);
        velocityNoise = new NoiseMonitor(budget, LoopOutput.VelocityInnovation);
        positionNoise = new NoiseMonitor(budget, LoopOutput.PositionInnovation);
        tiltNoise = new NoiseMonitor(budget, LoopOutput.TiltResidual);
        tilt = budget.TiltResidual;
        velocityInnovation = budget.Peak(LoopOutput.VelocityInnovation);
        positionInnovation = budget.Peak(LoopOutput.PositionInnovation);
        unevenTicks = budget.UnevenTicks;
        fastestPole = PortableMath.Max(certificate.Gains.Smoothing, certificate.Gains.Feedback.Z);
        period = settings.Period;
    }

    /// <summary>
    /// For the first tick. A vehicle that starts on its reference, with no guess of the wind, has nothing to settle.
    /// </summary>
    public override void Begin(in PredictedError error, bool guessed)
    {
        disturbance.Reset();
        velocityNoise.Reset();
        positionNoise.Reset();
        tiltNoise.Reset();
        remembered = GuaranteeFaults.Settling;
        held = !guessed && IsInBox(error, LoopProof.TrimmedShare) ? LoopProof.SettlingTime : 0;
    }

    /// <summary>Starts the wait again. The cause is reported until it is over.</summary>
    public override void Interrupt(GuaranteeFaults cause)
    {
        remembered = (held < LoopProof.SettlingTime ? remembered : 0) | cause;
        held = 0;
    }

    public override GuaranteeFaults Judge(Predictor predictor, LeashedLaw law, in Vec3 jerkStep, GuaranteeFaults found, double dt)
    {
        DisturbanceObserver wind = predictor.Wind, offset = predictor.Offset;
        bool calm = disturbance.Update(predictor, dt) && IsWithin(wind.Innovation, velocityInnovation) && !wind.IsLimited;
        bool steady = IsWithin(offset.Innovation, positionInnovation) && !offset.IsLimited;
        bool quiet = velocityNoise.Update(wind.Innovation, dt) & positionNoise.Update(offset.Innovation, dt)
            & tiltNoise.Update(predictor.TiltResidual, dt);

        // The proof has the hold of one period. Over a longer tick, a chord misses a curve by dt²/8 times its second derivative,
        // which is its rate times the fastest pole at most.
        bool smooth = IsWithin(PortableMath.Max(dt - period, 0) * fastestPole / 8 * jerkStep, unevenTicks);
        bool captured = IsInBox(predictor.Error, 1)
            && IsWithin(disturbance.DisturbanceNed - wind.Disturbance, MeasuredShare * LoopProof.StartWind)
            && IsWithin(wind.Innovation, MeasuredShare * LoopProof.StartInnovation)
            && IsWithin(offset.Innovation, MeasuredShare * LoopProof.StartInnovation);
        found |= (calm ? 0 : GuaranteeFaults.WindOutsideConditions)
            | (IsWithin(predictor.TiltResidual, tilt) ? 0 : GuaranteeFaults.RateLoopOutsideConditions)
            | (steady ? 0 : GuaranteeFaults.EstimateOutsideConditions)
            | (quiet ? 0 : GuaranteeFaults.NoiseOutsideConditions)
            | (smooth && (captured || held > 0) ? 0 : GuaranteeFaults.Settling);

        held += dt;
        if (found != GuaranteeFaults.None)
        {
            Interrupt(found);
        }

        IsSettled = held >= LoopProof.SettlingTime;
        return held < LoopProof.SettlingTime ? remembered : GuaranteeFaults.None;
    }

    private static bool IsWithin(in Vec3 vector, double limit) => vector.LengthSquared <= limit * limit;

    private static bool IsInBox(in PredictedError error, double share) =>
        IsWithin(error.Position, share * LoopProof.StartPosition) && IsWithin(error.Velocity, share * LoopProof.StartVelocity)
        && IsWithin(error.Acceleration, share * LoopProof.StartAcceleration);
}
