using Rccm.Control;
using Rccm.Mavlink;

namespace Rccm.Flight;

/// <summary>
/// The newest motion and attitude that the autopilot has sent. Impossible and repeated samples are dropped, and each sample
/// is compared with the one before, because ArduPilot does not say when its estimate is reset.
/// </summary>
internal sealed class StateSamples
{
    private const double FarthestPosition = 1e6, FastestSpeed = 200, FastestTurn = 100;

    /// <summary>A stamp this far behind the last is from a clock that restarted, not from a frame that was overtaken.</summary>
    private const double ClockRestart = 1;

    /// <summary>ArduPilot cuts its stamps to whole milliseconds.</summary>
    private const double HalfMillisecond = 0.0005;

    // A step larger than base + growth·dt, beyond what the reported velocity or rates explain, is a jump. The growths allow for
    // an offset in velocity, an acceleration of 4 g and a reversal of the rates while samples were missing.
    private const double PositionJump = 0.12, PositionJumpGrowth = 1.5;
    private const double VelocityJump = 1, VelocityJumpGrowth = 40;
    private const double AttitudeJump = 0.14, AttitudeJumpGrowth = 3;

    /// <summary>A smaller step than a jump, from this size on, is flown through but counts as a reset.</summary>
    private const double PositionStep = 0.02;

    /// <summary>The seconds by which the stamps of two samples may disagree with the time between them.</summary>
    private const double StampJitter = 0.003;

    /// <summary>At this speed a position that does not change in any digit is frozen, whatever its stamp says.</summary>
    private const double ClearlyMoving = 0.2;

    private int resetCounter = -1;

    /// <summary>
    /// Set in flight, where no real estimate is ever the same twice. Without it a frozen estimator would show a perfect hover.
    /// </summary>
    public bool MustChange { get; set; }

    /// <summary>On the autopilot's clock, in seconds.</summary>
    public double MotionStamp { get; private set; } = Timeouts.Never;

    public double AttitudeStamp { get; private set; } = Timeouts.Never;

    public int MotionCount { get; private set; }

    public int AttitudeCount { get; private set; }

    public Vec3 PositionNed { get; private set; }

    public Vec3 VelocityNed { get; private set; }

    public Quat Attitude { get; private set; } = Quat.Identity;

    public Vec3 RatesFrd { get; private set; }

    // On our clock: when each of these was last seen.
    public double InvalidAt { get; private set; } = Timeouts.Never;

    public double ResetAt { get; private set; } = Timeouts.Never;

    public double MotionJumpAt { get; private set; } = Timeouts.Never;

    public double AttitudeJumpAt { get; private set; } = Timeouts.Never;

    public void On(in Odometry message, double now)
    {
        Quat attitude = new(message.QW, message.QX, message.QY, message.QZ);
        Vec3 position = new(message.X, message.Y, message.Z), velocity = new(message.Vx, message.Vy, message.Vz);
        Vec3 rates = new(message.Rollspeed, message.Pitchspeed, message.Yawspeed);
        bool bodyVelocity = message.ChildFrameId == MavFrame.BodyFrd || message.ChildFrameId == MavFrame.BodyNed;
        bool framesKnown = IsLocal(message.FrameId) && (bodyVelocity || message.ChildFrameId == message.FrameId);
        if (!framesKnown || !IsPossible(position, velocity) || !IsPossible(attitude, rates))
        {
            InvalidAt = now;
            return;
        }

        double stamp = message.TimeUsec * 1e-6;
        if (Follows(stamp, AttitudeStamp))
        {
            ResetAt = resetCounter >= 0 && resetCounter != message.ResetCounter ? now : ResetAt;
            resetCounter = message.ResetCounter;
        }

        attitude = attitude.Normalized();
        Take(stamp, attitude, rates, now);
        Take(stamp, position, bodyVelocity ? attitude.ToNed(velocity) : velocity, now);
    }

    public void On(in LocalPositionNed message, double now)
    {
        Vec3 position = new(message.X, message.Y, message.Z), velocity = new(message.Vx, message.Vy, message.Vz);
        if (IsPossible(position, velocity))
        {
            Take((message.TimeBootMs * 1e-3) + HalfMillisecond, position, velocity, now);
        }
        else
        {
            InvalidAt = now;
        }
    }

    public void On(in AttitudeQuaternion message, double now)
    {
        Quat attitude = new(message.Q1, message.Q2, message.Q3, message.Q4);
        Vec3 rates = new(message.Rollspeed, message.Pitchspeed, message.Yawspeed);
        if (IsPossible(attitude, rates))
        {
            Take((message.TimeBootMs * 1e-3) + HalfMillisecond, attitude.Normalized(), rates, now);
        }
        else
        {
            InvalidAt = now;
        }
    }

    private static bool IsLocal(MavFrame frame) => frame == MavFrame.LocalNed || frame == MavFrame.LocalFrd;

    private static bool IsWithin(Vec3 vector, double limit) => vector.IsFinite && vector.LengthSquared < limit * limit;

    private static bool IsPossible(Vec3 position, Vec3 velocity) =>
        IsWithin(position, FarthestPosition) && IsWithin(velocity, FastestSpeed);

    private static bool IsPossible(Quat attitude, Vec3 rates) => attitude.IsAttitude && IsWithin(rates, FastestTurn);

    private static bool Follows(double stamp, double last) => stamp > last || stamp < last - ClockRestart;

    private void Take(double stamp, Vec3 position, Vec3 velocity, double now)
    {
        Vec3 moved = position - PositionNed;
        bool frozen = moved.LengthSquared == 0
            && (!IsWithin(velocity, ClearlyMoving) || (MustChange && (velocity - VelocityNed).LengthSquared == 0));
        if (!Follows(stamp, MotionStamp) || frozen)
        {
            return;
        }

        double dt = PortableMath.Abs(stamp - MotionStamp);
        double step =
            moved.Plus(-dt / 2, velocity + VelocityNed).Length - (PositionJumpGrowth * dt) - (StampJitter * velocity.Length);
        bool jumped = step > PositionJump || !IsWithin(velocity - VelocityNed, VelocityJump + (VelocityJumpGrowth * dt));
        if (MotionCount++ > 0 && (jumped || step > PositionStep))
        {
            ResetAt = now;
            MotionJumpAt = jumped ? now : MotionJumpAt;
        }

        MotionStamp = stamp;
        PositionNed = position;
        VelocityNed = velocity;
    }

    private void Take(double stamp, Quat attitude, Vec3 rates, double now)
    {
        if (!Follows(stamp, AttitudeStamp))
        {
            return;
        }

        // The vector part of a small turn is half its angle.
        double dt = PortableMath.Min(PortableMath.Abs(stamp - AttitudeStamp), ClockRestart);
        Quat innovation = Attitude.Advanced(rates + RatesFrd, dt / 2).Conjugate().Times(attitude);
        bool explained =
            IsWithin(new Vec3(innovation.X, innovation.Y, innovation.Z), (AttitudeJump + (AttitudeJumpGrowth * dt)) / 2);
        if (AttitudeCount++ > 0 && !explained)
        {
            AttitudeJumpAt = ResetAt = now;
        }

        AttitudeStamp = stamp;
        Attitude = attitude;
        RatesFrd = rates;
    }
}
