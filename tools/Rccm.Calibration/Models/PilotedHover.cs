using MathNet.Numerics.Statistics;
using Rccm.Calibration.Fitting;
using Rccm.Calibration.Logs;

namespace Rccm.Calibration.Models;

/// <summary>The hover command from a flight under a pilot: what the autopilot asked for while the vehicle hung still.</summary>
internal static class PilotedHover
{
    private const double SlowestClimb = 0.2, SlowestDrift = 1.5;
    private const double LongestGap = 0.5;
    private const int FewestSamples = 10;

    public static Estimate? From(FlightRecord record)
    {
        double[] still =
        [
            .. record.ReportedThrottle.Times
                .Where(time => record.VelocityNed.GapAt(time) < LongestGap && record.Flying.Held(time))

                // In Offboard, PX4 goes on reporting the thrust of the mode before.
                .Where(time => record.Facts.IsArduPilot || !record.Engaged.Between(time, (before, after, _) => before || after))
                .Where(time => record.VelocityNed.Held(time) is { Length: < SlowestDrift, Z: > -SlowestClimb and < SlowestClimb })
                .Select(record.ReportedThrottle.Held),
        ];
        return still.Length < FewestSamples ? null : new Estimate(still.Median(), still.InterquartileRange() / 2);
    }
}
