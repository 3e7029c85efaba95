using Rccm.Calibration.Fitting;
using Rccm.Calibration.Logs;
using Rccm.Calibration.Models;
using Rccm.Control;
using Rccm.Formats.Vehicles;

namespace Rccm.Calibration;

/// <summary>Finds the delays and lags of the autopilot's rate loops.</summary>
internal sealed class RateLoopCalibration(FlightRecord record, IReadOnlyList<Stretch> stretches, FindingList findings)
{
    private const double LeastExplainedShare = 0.6;
    private const double Negligible = FindingList.NegligibleTime;

    public RateLoop Run(RateLoop start)
    {
        RateLoop typical = RateLoop.Px4Stock;
        (double delay, double lag) = Fit(
            "", [new(1, 0, 0), new(0, 1, 0)], typical.Delay + typical.Lag, (start.Delay, start.Lag), "roll and pitch briskly");
        (double yawDelay, double yawLag) = Fit(
            "yaw_", [new(0, 0, 1)], typical.YawDelay + typical.YawLag, (start.YawDelay, start.YawLag), "turn left and right");
        return new RateLoop(delay, lag, yawDelay, yawLag);
    }

    private (double, double) Fit(string prefix, Vec3[] axes, double typical, (double Delay, double Lag) kept, string advice)
    {
        // ArduPilot's own log has the rates as they left its attitude loop, and a link has them as they entered it.
        bool outerIntegral = record.Facts.IsArduPilot && !record.IsOnboard;
        RateLoopFit? fit = stretches.Count > 0 ? new RateLoopFit(stretches, axes, typical, outerIntegral) : null;
        fit = fit?.ExplainedShare >= LeastExplainedShare && FindingList.IsShown(fit.Response, Negligible) ? fit : null;
        (Estimate? delay, Estimate? lag) = (Sampling.Widened(record, fit?.Delay), Sampling.Widened(record, fit?.Lag));
        if (fit is not null && !(FindingList.IsShown(delay, Negligible) && FindingList.IsShown(lag, Negligible)))
        {
            // The sum is what the controller needs, so it is kept, and only its division is a guess.
            kept = (FindingList.Rounded(fit.Delay.Value), FindingList.Rounded(fit.Lag.Value));
            advice = $"the log shows only {prefix}delay + {prefix}lag, {fit.Response.Value:F3} ± {fit.Response.Uncertainty:F3}";
            (delay, lag) = (null, null);
        }

        return (
            findings.Take($"rate_loop.{prefix}delay", delay, Negligible, kept.Delay, advice, delay),
            findings.Take($"rate_loop.{prefix}lag", lag, Negligible, kept.Lag, advice, lag));
    }
}
