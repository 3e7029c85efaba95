using Rccm.Control;
using Rccm.Flight;
using Rccm.Mavlink;

namespace Rccm.Calibration.Logs;

/// <summary>
/// A step of the estimate that the vehicle's own motion does not explain, and that the flight code would take for a jump. A log
/// may hold only one sample in ten, so the step is first found with the inertial sensors, and then put to the flight code as it
/// would have arrived over a link.
/// </summary>
/// <param name="Time">Of the first sample after it.</param>
/// <param name="Distance">In metres.</param>
/// <param name="Speed">In m/s.</param>
/// <param name="Angle">In radians.</param>
internal readonly record struct EstimateJump(double Time, double Distance, double Speed, double Angle)
{
    /// <summary>In m, m/s and rad: far below any jump. Smaller changes between two samples are not examined.</summary>
    private const double LeastDistance = 0.05, LeastSpeed = 0.5, LeastAngle = 0.05;

    /// <summary>In m/s²: what a vehicle may have done between two samples, if no accelerometer says.</summary>
    private const double HardestAcceleration = 40;

    /// <summary>In seconds, between two states on a link.</summary>
    private const double LinkStep = 0.008;

    private const int Substeps = 20;

    public static Series<EstimateJump> FindAll(FlightRecord record)
    {
        var jumps = new Series<EstimateJump>();
        foreach (EstimateJump step in OfMotion(record).Concat(OfAttitude(record)).Where(IsJump).OrderBy(step => step.Time))
        {
            jumps.Add(step.Time, step);
        }

        return jumps;
    }

    private static IEnumerable<(double From, double To)> Intervals<T>(Series<T> series) =>
        series.Times.Zip(series.Times.Skip(1)).Where(pair => pair.Second - pair.First < UsableFlight.LongestGap);

    private static IEnumerable<double> Midpoints(double from, double to) =>
        Enumerable.Range(0, Substeps).Select(i => double.Lerp(from, to, (i + 0.5) / Substeps));

    private static IEnumerable<EstimateJump> OfMotion(FlightRecord record)
    {
        foreach ((double from, double to) in Intervals(record.VelocityNed))
        {
            (Vec3 before, Vec3 after, double dt) = (record.VelocityNed.Held(from), record.VelocityNed.Held(to), to - from);
            Vec3 moved = (record.PositionNed.Held(to) - record.PositionNed.Held(from)).Plus(-dt / 2, before + after);
            double distance = record.KnowsLevelMotion ? moved.Length : Math.Abs(moved.Z), speed = (after - before).Length;
            if (distance > LeastDistance || speed > LeastSpeed)
            {
                bool felt = record.KnowsLevelMotion && record.Attitude.Count > 0 && record.ForceFrd.GapAt(from) < dt;
                speed = felt
                    ? Midpoints(from, to).Aggregate(after - before, (left, time) => left.Plus(-dt / Substeps, Felt(time))).Length
                    : Math.Max(speed - (HardestAcceleration * dt), 0);
                yield return new(to, distance, speed, 0);
            }
        }

        Vec3 Felt(double time) => Stretch.GravityNed
            + record.Attitude.Between(time, FlightRecord.Blend).ToNed(record.ForceFrd.Between(time, FlightRecord.Blend));
    }

    private static IEnumerable<EstimateJump> OfAttitude(FlightRecord record)
    {
        Series<Vec3> rates = InertialFill.FastestRates(record);
        foreach ((double from, double to) in rates.Count > 0 ? Intervals(record.Attitude) : [])
        {
            (Quat before, Quat after) = (record.Attitude.Held(from), record.Attitude.Held(to));
            if (Stretch.Turn(before, after).Length > LeastAngle && rates.GapAt(from) < UsableFlight.LongestGap)
            {
                Quat turned = Midpoints(from, to).Aggregate(
                    before, (sum, time) => sum.Advanced(rates.Between(time, FlightRecord.Blend), (to - from) / Substeps));
                yield return new(to, 0, 0, Stretch.Turn(turned, after).Length);
            }
        }
    }

    private static bool IsJump(EstimateJump step)
    {
        // The position always moves a little, since the flight code passes over one that is frozen.
        var state = new StateSamples();
        var sample = new Odometry { TimeUsec = 1, FrameId = MavFrame.LocalNed, ChildFrameId = MavFrame.LocalNed, QW = 1 };
        state.On(sample, 0);
        (sample.X, sample.Vy) = ((float)(step.Distance + 1e-6), (float)Math.Min(step.Speed, 100));
        (sample.QW, sample.QZ) = ((float)Math.Cos(step.Angle / 2), (float)Math.Sin(step.Angle / 2));
        sample.TimeUsec += (ulong)(LinkStep * 1e6);
        state.On(sample, LinkStep);
        return Math.Max(state.MotionJumpAt, state.AttitudeJumpAt) > Timeouts.Never;
    }
}
