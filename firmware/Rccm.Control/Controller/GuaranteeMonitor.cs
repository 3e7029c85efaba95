namespace Rccm.Control;

/// <summary>
/// Decides whether the theorem applies on a tick: whether each of its conditions holds, and has held for long enough that
/// whatever came before has died away. So it objects when the wind rises, and not only when the tube is reached.
/// </summary>
internal sealed class GuaranteeMonitor
{
    /// <summary>
    /// The share of the starting box that the measured errors may take. The rest is for what cannot be measured.
    /// </summary>
    private const double MeasuredShare = 0.5;

    public readonly PushWatch Push;

    private readonly double tilt, velocitySurprise, positionSurprise, interpolation, fastestPole;
    private GuaranteeFaults remembered;
    private double held;

    public GuaranteeMonitor(TubeBudget budget, LoopGains gains)
    {
        Push = new PushWatch(budget.Allowed);
        tilt = budget.Allowed.Tilt;
        velocitySurprise = budget.Peak(LoopOutput.VelocitySurprise);
        positionSurprise = budget.Peak(LoopOutput.PositionSurprise);
        interpolation = budget.Interpolation;
        fastestPole = PortableMath.Max(gains.Smoothing, gains.Feedback.Z);
    }

    /// <summary>
    /// For the first tick. A vehicle that starts on its reference, with no guess of the wind, has nothing to settle.
    /// </summary>
    public void Begin(in PredictedError error, bool guessed)
    {
        Push.Reset();
        remembered = GuaranteeFaults.Settling;
        held = !guessed && IsInBox(error, LoopProof.TrimmedShare) ? LoopProof.SettlingTime : 0;
    }

    /// <summary>Starts the wait again. The cause is reported until it is over.</summary>
    public void Interrupt(GuaranteeFaults cause)
    {
        remembered = (held < LoopProof.SettlingTime ? remembered : 0) | cause;
        held = 0;
    }

    /// <param name="predictor">After its step.</param>
    /// <param name="error">What it gave.</param>
    /// <param name="jerkStep">By how much the commanded jerk has changed since the last tick.</param>
    /// <param name="found">What the controller has found itself.</param>
    /// <param name="dt">The time since the last tick.</param>
    public GuaranteeFaults Judge(Predictor predictor, in PredictedError error, in Vec3 jerkStep, GuaranteeFaults found, double dt)
    {
        Observer wind = predictor.Wind, offset = predictor.Offset;
        bool calm = Push.Update(wind.MeasuredExcess, dt) && IsWithin(wind.Surprise, velocitySurprise) && !wind.IsLimited;
        bool steady = IsWithin(offset.Surprise, positionSurprise) && !offset.IsLimited;

        // A chord misses a curve by dt²/8 times its second derivative, which is its rate times the fastest pole at most.
        bool smooth = IsWithin(dt * fastestPole / 8 * jerkStep, interpolation);
        bool captured = IsInBox(error, 1)
            && IsWithin(Push.PushNed - wind.Excess, MeasuredShare * LoopProof.StartWind)
            && IsWithin(wind.Surprise, MeasuredShare * LoopProof.StartSurprise)
            && IsWithin(offset.Surprise, MeasuredShare * LoopProof.StartSurprise);
        found |= (calm ? 0 : GuaranteeFaults.WindOutsideConditions)
            | (IsWithin(predictor.TiltResidual, tilt) ? 0 : GuaranteeFaults.RateLoopOutsideConditions)
            | (steady ? 0 : GuaranteeFaults.EstimateOutsideConditions)
            | (smooth && (captured || held > 0) ? 0 : GuaranteeFaults.Settling);

        held += dt;
        if (found != GuaranteeFaults.None)
        {
            Interrupt(found);
        }

        return held < LoopProof.SettlingTime ? remembered : GuaranteeFaults.None;
    }

    private static bool IsWithin(in Vec3 vector, double limit) => vector.LengthSquared <= limit * limit;

    private static bool IsInBox(in PredictedError error, double share) =>
        IsWithin(error.Position, share * LoopProof.StartPosition) && IsWithin(error.Velocity, share * LoopProof.StartVelocity)
        && IsWithin(error.Lean, share * LoopProof.StartLean);
}
