using Rccm.Calibration.Fitting;
using Rccm.Calibration.Logs;
using Rccm.Calibration.Models;
using Rccm.Formats.Vehicles;

namespace Rccm.Calibration;

/// <summary>The delays and lags of the autopilot's rate loops.</summary>
/// <param name="Loop">What to write.</param>
/// <param name="Response">On the delay plus the lag of roll and pitch.</param>
internal sealed record RateLoopCalibration(RateLoop Loop, Verdict Response)
{
    /// <summary>In seconds: from a tuned racer to a large frame on stock gains.</summary>
    private static readonly Quantity Tilting = new(Usual: new(0.035, 0.145), Possible: new(0.003, 0.3), Sampling.NegligibleTime);

    private static readonly Quantity Yawing = new(Usual: new(0.08, 0.6), Possible: new(0.003, 0.9), Sampling.NegligibleTime);

    private static readonly Quantity Part = Yawing with { Possible = new(0, 0.9) };

    private static readonly Quantity DelayShare =
        new(Usual: new(0.2, 0.55), Possible: new(0.1, RateLoopFit.MostDelayShare), Negligible: 0.05);

    public static RateLoopCalibration Run(IReadOnlyList<LoggedFlight> flights, Vehicle start, FindingList findings)
    {
        (RateLoop kept, RateLoop typical) = (start.RateLoop, RateLoop.Px4Stock);
        (double, double, Verdict) Fit(
            string prefix, Quantity quantity, RateLoopFit? fit, (double Delay, double Lag) old, double? oldError, string advice)
        {
            Verdict sum = quantity.Judge(Sampling.Widened(flights, fit?.Response), old.Delay + old.Lag, oldError);
            (Verdict delay, Verdict lag) = Divide(sum, fit, old, flights);
            advice = sum.Evidence == Evidence.Shown
                ? $"the log shows only {prefix}delay + {prefix}lag, {sum.Value:F3} ± {sum.Uncertainty:F3}, which is enough"
                : advice;
            string key = $"rate_loop.{prefix}";
            return (findings.Add($"{key}delay", delay, advice), findings.Add($"{key}lag", lag, advice), sum);
        }

        double? keptError = findings.IfMeasured(
            each => (each.RateLoop.Delay, each.RateLoop.Lag), start.Tolerances.Values.Lag * (kept.Delay + kept.Lag));
        (double delay, double lag, Verdict response) = Fit(
            "", Tilting, RateLoopFit.Run(flights, [new(1, 0, 0), new(0, 1, 0)], typical.Delay + typical.Lag),
            (kept.Delay, kept.Lag), keptError, FlightAdvice.RollAndPitch);

        // No guarantee rests on the yaw loop, so the starting vehicle's stays unless the log shows it or refutes it.
        (double yawDelay, double yawLag, _) = Fit(
            "yaw_", Yawing, RateLoopFit.Run(flights, [new(0, 0, 1)], typical.YawDelay + typical.YawLag),
            (kept.YawDelay, kept.YawLag), 0, FlightAdvice.Turns);
        return new(new RateLoop(delay, lag, yawDelay, yawLag), response);
    }

    /// <summary>The sum is what the controller needs most, so it is kept even where its division is only a guess.</summary>
    private static (Verdict Delay, Verdict Lag) Divide(
        Verdict sum, RateLoopFit? fit, (double Delay, double Lag) old, IReadOnlyList<LoggedFlight> flights)
    {
        if (sum.Evidence == Evidence.Kept)
        {
            return (sum with { Value = old.Delay }, sum with { Value = old.Lag });
        }

        (Estimate? delay, Estimate? lag) = (Sampling.Widened(flights, fit?.Delay), Sampling.Widened(flights, fit?.Lag));
        if (sum.Evidence == Evidence.Shown && Part.IsShown(delay) && Part.IsShown(lag))
        {
            return (Part.Judge(delay, 0, null), Part.Judge(lag, 0, null));
        }

        double share = DelayShare.Judge(sum.Evidence == Evidence.Typical ? null : fit?.DelayShare, 0, null).Value;
        Verdict whole = sum.Evidence == Evidence.Shown ? sum with { Evidence = Evidence.Derived } : sum;
        return (whole with { Value = share * sum.Value }, whole with { Value = (1 - share) * sum.Value });
    }
}
