using Rccm.Planning.Geometry;
using Rccm.Planning.Scenes;

namespace Rccm.Planning.Splines;

/// <summary>
/// How far one instant of a plan goes towards and past the limits that <see cref="PlanClosure"/> holds it to: the sum of the
/// squared excesses, each as a share of the room that a hover has. It guides the search, and proves nothing.
/// </summary>
internal sealed class LimitPenalty
{
    /// <summary>The share of each limit's room that is kept free, for the peaks between samples.</summary>
    public const double Margin = 0.025;

    /// <summary>The step of the difference quotients, in m/s, m/s² and m/s³.</summary>
    private const double Nudge = 1e-6;

    /// <summary>A motion does not give its snap, so room is left for this many times its jerk, per second.</summary>
    private const double SnapPerJerk = 2;

    private readonly PlanDemand demand;
    private readonly OperatingBox envelope, hover;
    private readonly double hoverStrain;

    public LimitPenalty(PlanClosure closure)
    {
        (demand, envelope) = (closure.Demand, closure.Demand.Allowed);
        envelope.Tau = new Extent(envelope.Tau.Low, Math.Min(envelope.Tau.High, closure.FullThrust));
        (hover, hoverStrain) = (demand.Near(default, default), demand.Strain(default, default, out _));
    }

    /// <summary>For a motion of position, velocity, acceleration and jerk.</summary>
    public double Of(ReadOnlySpan<Vec3> motion, Pace pace, double margin = Margin) =>
        OfEnvelope(motion, margin, out _) + Square(SpeedExcess(motion[1], pace, margin))
        + Square(VerticalExcess(motion[1], pace, margin));

    /// <summary>The same, adding its gradient with respect to the motion.</summary>
    public double Of(Span<Vec3> motion, Pace pace, Span<Vec3> gradient)
    {
        double value = OfEnvelope(motion, Margin, out bool ofRates);
        double speedExcess = SpeedExcess(motion[1], pace, Margin), verticalExcess = VerticalExcess(motion[1], pace, Margin);
        gradient[1] = gradient[1].Plus(2 * speedExcess / pace.Speed, motion[1].UnitOr(Vec3.Zero))
            .Plus(-2 * verticalExcess / pace.VerticalFor(motion[1]), Space.UpNed);
        for (int order = 1; value > 0 && order <= (ofRates ? 3 : 2); order++)
        {
            Vec3 kept = motion[order];
            foreach (Vec3 axis in Space.Axes)
            {
                motion[order] = kept.Plus(Nudge, axis);
                gradient[order] = gradient[order].Plus((OfEnvelope(motion, Margin, out _) - value) / Nudge, axis);
            }

            motion[order] = kept;
        }

        return value + Square(speedExcess) + Square(verticalExcess);
    }

    private static double Square(double x) => x * x;

    private static double SpeedExcess(Vec3 velocity, Pace pace, double margin) =>
        Math.Max(0, (velocity.Length / pace.Speed) - 1 + margin);

    private static double VerticalExcess(Vec3 velocity, Pace pace, double margin) =>
        Math.Max(0, (velocity.Z / pace.VerticalFor(velocity)) - 1 + margin);

    private static double Excess(Extent asked, Extent allowed, Extent atHover, double margin) =>
        Square(Math.Max(0, ((asked.High - allowed.High) / (allowed.High - atHover.High)) + margin))
        + Square(Math.Max(0, ((asked.Low - allowed.Low) / (allowed.Low - atHover.Low)) + margin));

    private double OfEnvelope(ReadOnlySpan<Vec3> motion, double margin, out bool ofRates)
    {
        var point = new ReferencePoint { VelocityNed = motion[1], AccelerationNed = motion[2], JerkNed = motion[3] };
        var radii = new MotionRadii(0, 0, 0, SnapPerJerk * motion[3].Length);
        OperatingBox box = demand.Near(point, radii);
        double rates = Square(Math.Max(0, ((demand.Strain(point, radii, out _) - 1) / (1 - hoverStrain)) + margin))
            + Excess(box.TauDot, envelope.TauDot, hover.TauDot, margin)
            + Excess(box.PhiDot, envelope.PhiDot, hover.PhiDot, margin)
            + Excess(box.ThetaDot, envelope.ThetaDot, hover.ThetaDot, margin);
        ofRates = rates > 0;
        return box.Tau.IsLimited
            ? rates + Excess(box.Tau, envelope.Tau, hover.Tau, margin) + Excess(box.Phi, envelope.Phi, hover.Phi, margin)
                + Excess(box.Theta, envelope.Theta, hover.Theta, margin)
            : double.PositiveInfinity;
    }
}
