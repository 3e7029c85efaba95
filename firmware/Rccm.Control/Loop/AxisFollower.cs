namespace Rccm.Control;

/// <summary>
/// Makes body rates that turn the thrust axis as the commanded thrust vector turns, and steers the heading, which has no effect
/// on the translation. It corrects the axis that the vehicle is already bound to reach, and not the one that it has (a Smith
/// predictor), so the correction adds nothing while the rate loop keeps to its model.
/// </summary>
internal sealed class AxisFollower
{
    /// <summary>Rate per radian between the two axes, in 1/s.</summary>
    private const double Gain = 15;

    /// <summary>
    /// The gyro's share in the rate behind the lag; the rest is the model's. With half, a rate loop several times quicker than
    /// the vehicle file says goes into a limit cycle. With none, one that is slower loses its damping.
    /// </summary>
    public const double GyroShare = 0.25;

    /// <summary>A long tick lowers the gain to this share of its inverse, past which the correction would ring.</summary>
    private const double LongestStep = 0.5;

    /// <summary>Yaw rate per radian of heading error, in 1/s. It leaves 50° of phase margin on PX4's slow yaw loop.</summary>
    private const double YawGain = 2;

    /// <summary>In rad/s. Yaw is the weakest axis, and a hard demand takes thrust from the others.</summary>
    public const double FastestYaw = 2;

    private readonly DelayModel delayModel = new();
    private readonly double fastestTilt;
    private Vec3 tilting;

    public AxisFollower(double fastestTilt) => this.fastestTilt = fastestTilt;

    /// <summary>Whether the last command was cut short.</summary>
    public bool IsLimited { get; private set; }

    /// <summary>The part of the last command, in rad/s, that made up for the rate loop's straying from its model.</summary>
    public Vec3 CorrectionNed { get; private set; }

    /// <summary>Rate per radian between the two axes, in 1/s, at ticks of this length.</summary>
    public static double GainAt(double dt) => dt * Gain > LongestStep ? LongestStep / dt : Gain;

    public void Reset(in Vec3 ratesFrd, double lag)
    {
        tilting = new Vec3(ratesFrd.X, ratesFrd.Y, 0);
        delayModel.Lag = lag;
        delayModel.Reset(tilting);
    }

    /// <summary>
    /// The rate about the body's down axis. Like a turn about the vertical, it fades with tilt; and it takes no share of roll and
    /// pitch rates, as holding the heading exactly would, because the yaw axis is too weak to follow them.
    /// </summary>
    public static double YawRate(in Quat attitude, in ReferencePoint reference)
    {
        double rate = reference.YawRate + (YawGain * PortableMath.WrapPi(reference.Yaw - attitude.Heading));
        return PortableMath.Clamp(rate, -FastestYaw, FastestYaw) * PortableMath.Max(attitude.DownNed.Z, 0);
    }

    /// <summary>The roll and pitch rates for a thrust vector and its rate, given the state as it was sampled.</summary>
    public Vec3 Step(in StateEstimate seen, in Vec3 force, in Vec3 forceRate, in LoopDelays delays, double dt)
    {
        delayModel.Advance(tilting, dt);
        DelayModel.Progress model = delayModel.Behind(delays.DeadTime);
        Vec3 turn = model.ToCome.Plus(GyroShare * delays.Lag, seen.RatesFrd - model.Reached);
        Quat bound = seen.Attitude.Advanced(new Vec3(turn.X, turn.Y, delays.Lead * seen.RatesFrd.Z), 1);

        // Past a right angle the cross product shrinks again, and a vehicle on its back must still turn at full rate.
        double size = force.Length, gain = GainAt(dt);
        Vec3 axis = force / size, miss = bound.DownNed.Cross(axis);
        miss = bound.DownNed.Dot(axis) >= 0 ? miss
            : miss.LengthSquared > 0 ? miss / miss.Length
            : bound.ToNed(new Vec3(1, 0, 0));
        CorrectionNed = gain * miss;

        Vec3 ratesFrd = bound.ToFrd((axis.Cross(forceRate) / size) + CorrectionNed), wanted = new(ratesFrd.X, ratesFrd.Y, 0);
        IsLimited = wanted.LengthSquared > fastestTilt * fastestTilt;
        tilting = wanted.Limited(fastestTilt);
        delayModel.Amend(tilting);
        return tilting;
    }
}
