using Rccm.Control;

namespace Rccm.Flight;

/// <summary>
/// A curve of degree 7 that joins two reference points with no step in position, velocity, acceleration or jerk.
/// </summary>
internal sealed class Transit
{
    /// <summary>About 12° of tilt, or a fifth of the weight: well inside any envelope.</summary>
    private const double Acceleration = 2;

    /// <summary>Stopping is more urgent: about 17° of tilt.</summary>
    private const double Braking = 3;

    /// <summary>In m/s and rad/s, unless the vehicle's own limits are lower.</summary>
    private const double Fastest = 3, TurnRate = 0.8;

    private const double Shortest = 1;

    // A unit move in unit time, from rest to rest, peaks at this speed and this acceleration. Losing unit speed, and turning
    // through a unit angle, peak at the rate of a cubic step.
    private const double PeakSpeed = 2.1875, PeakAcceleration = 7.52, PeakStepRate = 1.5;

    private readonly TrajectoryPiece piece = new(1, new double[8], new double[8], new double[8], new double[4]);
    private readonly VehicleProfile vehicle;
    private ReferencePoint end;

    public Transit(VehicleProfile vehicle) => this.vehicle = vehicle;

    public double Duration { get; private set; }

    /// <summary>Plans the way between two points, slowly enough to keep within the limits.</summary>
    public void Join(in ReferencePoint from, in ReferencePoint to)
    {
        double distance = (to.PositionNed - from.PositionNed).Length;
        double turn = PortableMath.WrapPi(to.Yaw - from.Yaw);
        double duration = PortableMath.Max(Shortest, PeakSpeed * distance / PortableMath.Min(Fastest, vehicle.SpeedLimit));
        double drop = to.PositionNed.Z - from.PositionNed.Z;
        duration = PortableMath.Max(duration, PeakSpeed * drop / (drop < 0 ? -vehicle.ClimbLimit : vehicle.DescentLimit));
        duration = PortableMath.Max(duration, PortableMath.Sqrt(PeakAcceleration * distance / Acceleration));
        duration =
            PortableMath.Max(duration, PeakStepRate * PortableMath.Abs(turn) / PortableMath.Min(TurnRate, vehicle.YawRateLimit));
        duration = PortableMath.Max(duration, 2 * PeakSpeed * to.VelocityNed.Length / Acceleration);
        Fit(from, to, duration, turn);
    }

    /// <summary>Plans a stop along the line of flight.</summary>
    public void Brake(in ReferencePoint from)
    {
        double duration = PortableMath.Max(Shortest, PeakStepRate * from.VelocityNed.Length / Braking);
        Fit(from, ReferencePoint.Hold(from.PositionNed.Plus(duration / 2, from.VelocityNed), from.Yaw), duration, 0);
    }

    /// <summary>After the end it is a hover there.</summary>
    public ReferencePoint Sample(double seconds) =>
        seconds < Duration ? piece.Sample(seconds) : ReferencePoint.Hold(end.PositionNed, end.Yaw);

    /// <summary>Fills in one axis of such a curve that lasts t seconds.</summary>
    public static void FitAxis(double[] c, Vec3 axis, in ReferencePoint from, in ReferencePoint to, double t)
    {
        c[0] = axis.Dot(from.PositionNed);
        c[1] = axis.Dot(from.VelocityNed);
        c[2] = axis.Dot(from.AccelerationNed) / 2;
        c[3] = axis.Dot(from.JerkNed) / 6;

        // What the cubic above leaves to be made up at the end, in the time s = t / duration.
        double p = axis.Dot(to.PositionNed) - (c[0] + (t * (c[1] + (t * (c[2] + (t * c[3]))))));
        double v = t * (axis.Dot(to.VelocityNed) - (c[1] + (t * ((2 * c[2]) + (3 * t * c[3])))));
        double a = t * t * (axis.Dot(to.AccelerationNed) - ((2 * c[2]) + (6 * t * c[3])));
        double j = t * t * t * (axis.Dot(to.JerkNed) - (6 * c[3]));

        // Hermite interpolation on s⁴ … s⁷.
        double t4 = t * t * t * t;
        c[4] = ((35 * p) - (15 * v) + (2.5 * a) - (j / 6)) / t4;
        c[5] = ((-84 * p) + (39 * v) - (7 * a) + (j / 2)) / (t4 * t);
        c[6] = ((70 * p) - (34 * v) + (6.5 * a) - (j / 2)) / (t4 * t * t);
        c[7] = ((-20 * p) + (10 * v) - (2 * a) + (j / 6)) / (t4 * t * t * t);
    }

    private void Fit(in ReferencePoint from, in ReferencePoint to, double duration, double turn)
    {
        Duration = duration;
        end = to;
        FitAxis(piece.North, new Vec3(1, 0, 0), from, to, duration);
        FitAxis(piece.East, new Vec3(0, 1, 0), from, to, duration);
        FitAxis(piece.Down, new Vec3(0, 0, 1), from, to, duration);

        // ψ = ψ₀ + turn·(3s² − 2s³)
        piece.Yaw[0] = from.Yaw;
        piece.Yaw[2] = 3 * turn / (duration * duration);
        piece.Yaw[3] = -2 * turn / (duration * duration * duration);
    }
}
