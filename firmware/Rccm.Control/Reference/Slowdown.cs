namespace Rccm.Control;

/// <summary>
/// A stop along a plan's own path. The plan's clock s is slowed until it stands: ṡ = 1 − 10u³ + 15u⁴ − 6u⁵, with u going
/// from 0 to 1 over the stop. So velocity, acceleration and jerk take no step, and the plan goes on by half its duration.
/// </summary>
internal readonly struct Slowdown
{
    /// <summary>The peaks of the first four derivatives of ṡ by u.</summary>
    public const double Peak2 = 1.875, Peak3 = 5.7736, Peak4 = 60, Peak5 = 360;

    /// <summary>In seconds since the plan began, and in seconds.</summary>
    public readonly double Start, Duration;

    public Slowdown(double start, double duration)
    {
        Start = start;
        Duration = duration;
    }

    public double End => Start + Duration;

    /// <summary>Where along the plan the reference is, so many seconds after the plan began.</summary>
    public double PlanTime(double seconds)
    {
        double u = PortableMath.Min((seconds - Start) / Duration, 1);
        return u <= 0 ? seconds : Start + (Duration * u * (1 - (u * u * u * (2.5 - (u * (3 - u))))));
    }

    /// <summary>The reference at a time, from the plan's own at <see cref="PlanTime"/> of that.</summary>
    public ReferencePoint Apply(in ReferencePoint plan, double seconds) =>
        seconds <= Start ? plan : seconds >= End ? ReferencePoint.Hold(plan.PositionNed, plan.Yaw) : RatesAt(seconds).Chain(plan);

    /// <summary>
    /// Balls that hold the reference throughout a stretch of the stop, from balls that hold the plan meanwhile.
    /// </summary>
    public ReferencePoint Enclose(in ReferencePoint plan, in MotionRadii planRadii, double from, double to, out MotionRadii radii)
    {
        double d = Duration, half = (to - from) / (2 * d);
        Rates rates = RatesAt((from + to) / 2);
        var spread = new Rates(half * Peak2, half * Peak3 / d, half * Peak4 / (d * d), half * Peak5 / (d * d * d));

        // The chain rule is a polynomial with positive coefficients, so it moves by no more than it does on the sizes.
        var sizes = new ReferencePoint
        {
            VelocityNed = Size(plan.VelocityNed, planRadii.Velocity),
            AccelerationNed = Size(plan.AccelerationNed, planRadii.Acceleration),
            JerkNed = Size(plan.JerkNed, planRadii.Jerk),
            SnapNed = Size(plan.SnapNed, planRadii.Snap),
        };
        ReferencePoint near = rates.Size(default).Chain(sizes), far = rates.Size(spread).Chain(sizes);
        radii = new MotionRadii(
            far.VelocityNed.Y - near.VelocityNed.X, far.AccelerationNed.Y - near.AccelerationNed.X,
            far.JerkNed.Y - near.JerkNed.X, far.SnapNed.Y - near.SnapNed.X);
        return rates.Chain(plan);
    }

    /// <summary>The length of a ball's centre, as x, and the greatest length in the ball, as y.</summary>
    private static Vec3 Size(in Vec3 centre, double radius) => new(centre.Length, centre.Length + radius, 0);

    private Rates RatesAt(double seconds)
    {
        double d = Duration, u = (seconds - Start) / d, both = u * (1 - u);
        return new Rates(
            1 - (u * u * u * (10 - (u * (15 - (6 * u))))), -30 * both * both / d, -60 * both * (1 - (2 * u)) / (d * d),
            -60 * (1 - (6 * both)) / (d * d * d));
    }

    /// <summary>The first four derivatives of the plan's clock.</summary>
    private readonly struct Rates
    {
        private readonly double s1, s2, s3, s4;

        public Rates(double s1, double s2, double s3, double s4)
        {
            this.s1 = s1;
            this.s2 = s2;
            this.s3 = s3;
            this.s4 = s4;
        }

        public Rates Size(in Rates more) => new(
            PortableMath.Abs(s1) + more.s1, PortableMath.Abs(s2) + more.s2, PortableMath.Abs(s3) + more.s3,
            PortableMath.Abs(s4) + more.s4);

        /// <summary>Faà di Bruno's formula.</summary>
        public ReferencePoint Chain(in ReferencePoint p) => new()
        {
            PositionNed = p.PositionNed,
            VelocityNed = s1 * p.VelocityNed,
            AccelerationNed = (s1 * s1 * p.AccelerationNed).Plus(s2, p.VelocityNed),
            JerkNed = (s1 * s1 * s1 * p.JerkNed).Plus(3 * s1 * s2, p.AccelerationNed).Plus(s3, p.VelocityNed),
            SnapNed = (s1 * s1 * s1 * s1 * p.SnapNed).Plus(6 * s1 * s1 * s2, p.JerkNed)
                .Plus((3 * s2 * s2) + (4 * s1 * s3), p.AccelerationNed).Plus(s4, p.VelocityNed),
            Yaw = p.Yaw,
            YawRate = s1 * p.YawRate,
        };
    }
}
