namespace Rccm.Control;

/// <summary>How hard a plan is flown. Errors of thrust, drag and lag grow with it, and so does the tube.</summary>
internal sealed class Vigour
{
    /// <summary>In m/s² and m/s³.</summary>
    public const double BriskAcceleration = 3, BriskJerk = 5;

    /// <summary>In rad/s: the fastest yaw that the planner or a guide asks for. Yaw takes thrust from the other axes.</summary>
    public const double UsualYawRate = 0.8;

    private const int SamplesPerPiece = 32;

    /// <summary>The peaks, in m/s, m/s² and m/s³.</summary>
    public readonly double Speed, Acceleration, Jerk;

    /// <summary>The largest step in jerk, at either end or between two pieces. No vehicle with lag can follow one.</summary>
    public readonly double JerkStep;

    /// <summary>The peak, in rad/s. A disturbance that is fixed to the body turns with it.</summary>
    public readonly double YawRate;

    public Vigour(double speed, double acceleration, double jerk, double jerkStep = 0, double yawRate = 0)
    {
        YawRate = yawRate;
        JerkStep = jerkStep;
        Speed = speed;
        Acceleration = acceleration;
        Jerk = jerk;
    }

    /// <summary>
    /// What the planner asks of a vehicle that has room for it, and what is assumed of a reference with no plan.
    /// </summary>
    public static Vigour Brisk(double speed) => new(speed, BriskAcceleration, BriskJerk);

    /// <summary>With a share of that acceleration. As on one path flown more slowly, jerk goes with its power 3/2.</summary>
    public static Vigour Eased(double speed, double share, double yawRate) =>
        new(speed, share * BriskAcceleration, share * PortableMath.Sqrt(share) * BriskJerk, 0, yawRate);

    /// <summary>
    /// From samples. They size the allowances, which the monitor holds the flight to, and no proof rests on them.
    /// A plan that states a cap counts as no gentler than that.
    /// </summary>
    public static Vigour Of(Trajectory plan)
    {
        Vigour cap = plan.Terms.Cap ?? new Vigour(0, 0, 0);
        double speed = cap.Speed * cap.Speed, acceleration = cap.Acceleration * cap.Acceleration, jerk = cap.Jerk * cap.Jerk;
        double step = 0, yawRate = plan.Terms.Cap == null ? 0 : UsualYawRate;
        Vec3 before = default;
        for (int i = 0; i < plan.PieceCount; i++)
        {
            TrajectoryPiece piece = plan.Piece(i);
            for (int k = 0; k <= SamplesPerPiece; k++)
            {
                ReferencePoint point = piece.Sample(piece.Duration * k / SamplesPerPiece);
                speed = PortableMath.Max(speed, point.VelocityNed.LengthSquared);
                acceleration = PortableMath.Max(acceleration, point.AccelerationNed.LengthSquared);
                jerk = PortableMath.Max(jerk, point.JerkNed.LengthSquared);
                yawRate = PortableMath.Max(yawRate, PortableMath.Abs(point.YawRate));
                step = k == 0 ? PortableMath.Max(step, (point.JerkNed - before).Length) : step;
                before = point.JerkNed;
            }
        }

        return new Vigour(
            PortableMath.Sqrt(speed), PortableMath.Sqrt(acceleration), PortableMath.Sqrt(jerk),
            PortableMath.Max(step, before.Length), yawRate);
    }
}
