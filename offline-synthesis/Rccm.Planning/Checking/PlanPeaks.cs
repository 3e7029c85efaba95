using Rccm.Planning.Geometry;

namespace Rccm.Planning.Checking;

/// <summary>How much a plan asks for, to show to people. These figures come from samples, and no verdict rests on them.</summary>
/// <param name="Length">Of the path.</param>
/// <param name="Speed">The highest.</param>
/// <param name="TiltDeg">The largest angle between the thrust and the vertical, in the plan alone.</param>
/// <param name="Demand">The plan with the wind and with its tubes.</param>
/// <param name="SpareClearance">The least gap between the tube, with the vehicle at its edge, and an obstacle or limit.</param>
internal sealed record PlanPeaks(double Length, double Speed, double TiltDeg, OperatingBox Demand, double? SpareClearance)
{
    private const int SamplesPerPiece = 48;

    public static PlanPeaks Of(Trajectory plan, PlanningProblem problem)
    {
        (plan, problem) = (PlanCheck.AsFlown(plan), problem.For(plan));
        Vec3 last = plan.Sample(0).PositionNed;
        double length = 0, speed = 0, upright = 1, distance = double.MaxValue;
        (Shaft? up, Shaft? down) = Shaft.Of(plan, problem);
        OperatingBox demand = problem.Closure.Demand.Near(plan.Sample(0), default);
        foreach (ReferencePoint point in plan.Pieces().SelectMany(piece => piece.Samples(SamplesPerPiece)))
        {
            (length, last) = (length + last.DistanceTo(point.PositionNed), point.PositionNed);
            speed = Math.Max(speed, point.VelocityNed.Length);
            NominalPoint nominal = NominalPoint.From(point, problem.Certificate.Gravity, problem.Drag, default, default);
            upright = Math.Min(upright, nominal.State.Axis.DownNed.Z);
            if (problem.Obstacles.All.Count > 0 && !Shaft.AnyHolds(Aabb.Around(last), up, down))
            {
                Contact? nearer =
                    distance < double.MaxValue ? problem.Obstacles.Nearest(last, distance) : problem.Obstacles.Nearest(last);
                distance = nearer?.Distance ?? distance;
            }

            demand = Union(demand, problem.Closure.Demand.Near(point, default));
        }

        double tilt = double.RadiansToDegrees(Math.Acos(Math.Clamp(upright, -1, 1)));
        return new(length, speed, tilt, demand, distance < double.MaxValue ? distance - problem.Inflation : null);
    }

    private static OperatingBox Union(in OperatingBox a, in OperatingBox b)
    {
        static Extent Both(Extent x, Extent y) => new(Math.Min(x.Low, y.Low), Math.Max(x.High, y.High));
        return new OperatingBox
        {
            Tau = Both(a.Tau, b.Tau),
            Phi = Both(a.Phi, b.Phi),
            Theta = Both(a.Theta, b.Theta),
            TauDot = Both(a.TauDot, b.TauDot),
            PhiDot = Both(a.PhiDot, b.PhiDot),
            ThetaDot = Both(a.ThetaDot, b.ThetaDot),
        };
    }
}
