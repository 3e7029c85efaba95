using Rccm.Calibration.Logs;
using Rccm.Control;
using Rccm.Flight;

namespace Rccm.Calibration;

/// <summary>Something in a log on which <c>rccm-flight</c> would have handed the vehicle back to its autopilot.</summary>
/// <param name="Log">Its path.</param>
/// <param name="Time">The seconds since the log's first estimate.</param>
/// <param name="Fault">As the flight service names it.</param>
/// <param name="Detail">What happened the first time.</param>
/// <param name="Count">How many times this fault arose in the log.</param>
internal sealed record Incident(string Log, double Time, string Fault, string Detail, int Count)
{
    /// <summary>The flight service's limits of charge and of tilt, and the seconds for which a fault must last.</summary>
    private const double LowCharge = 0.15, Upset = 75 * Math.PI / 180, Persistent = 1;

    /// <summary>Those that arose in the air, in order of time.</summary>
    public static IEnumerable<Incident> FindAll(FlightRecord record)
    {
        IEnumerable<(double Time, string Fault, string Detail)> When<T>(
            Series<T> series, Func<T, bool> holds, double seconds, string fault, string detail) =>
            Onsets(record, series, holds, seconds).Select(time => (time, fault, detail));

        IEnumerable<(double Time, string Fault, string Detail)> all =
        [
            .. record.Jumps.Values.Select(jump => (jump.Time, "estimate jumped", Describe(jump, record))),
            .. When(record.HasPosition, known => !known, Persistent, "estimator failed", "it had no estimate of its position"),
            .. When(record.Failsafe, active => active, 0, "autopilot failsafe", "one of the autopilot's own failsafes acted"),
            .. When(record.Charge, share => share < LowCharge, Persistent, "battery is low", "under 15% was left"),
            .. When(record.Attitude, attitude => attitude.Tilt > Upset, 0, "tracking lost", "the vehicle tilted past 75°"),
            .. Silences(record).Select(each => (each.Time, "state lost", $"no state came for {each.Seconds:F2} s")),
        ];
        return all.Where(each => IsAirborne(record, each.Time)).OrderBy(each => each.Time).GroupBy(each => each.Fault).Select(
            same => new Incident(
                record.Source, Math.Round(same.First().Time - record.Airborne.Times[0], 1), same.Key, same.First().Detail,
                same.Count()));
    }

    private static bool IsAirborne(FlightRecord record, double time) => record.Airborne.Count > 0 && record.Airborne.Held(time);

    /// <summary>The times at which something has held in the air for so many seconds, once each time that it begins.</summary>
    private static IEnumerable<double> Onsets<T>(FlightRecord record, Series<T> series, Func<T, bool> holds, double seconds)
    {
        (double since, bool told) = (double.NaN, false);
        foreach ((double time, T value) in series.Times.Zip(series.Values))
        {
            bool now = holds(value) && IsAirborne(record, time);
            (since, told) = now ? (double.MinNumber(since, time), told) : (double.NaN, false);
            if (!told && time - since >= seconds)
            {
                told = true;
                yield return time;
            }
        }
    }

    /// <summary>Only a link's own record shows them. A gap in an autopilot's log is its logger's.</summary>
    private static IEnumerable<(double Time, double Seconds)> Silences(FlightRecord record) =>
        record.IsOnboard || record.Airborne.TypicalGap() > Timeouts.FreshState / 2
            ? []
            : record.Airborne.Times.Zip(record.Airborne.Times.Skip(1), (before, after) => (Time: before, Seconds: after - before))
                .Where(gap => gap.Seconds > Timeouts.State);

    private static string Describe(EstimateJump jump, FlightRecord record)
    {
        string step = jump.Angle > 0 ? $"the attitude was reset by {jump.Angle * 180 / Math.PI:F0}°"
            : $"the position was reset by {jump.Distance:F2} m and the velocity by {jump.Speed:F1} m/s";
        Series<Vec3> positions = record.PositionNed;
        return positions.Count == 0
            ? step
            : $"{step}, {positions.Values[0].Z - positions.Held(jump.Time).Z:F1} m above where the log began";
    }
}
