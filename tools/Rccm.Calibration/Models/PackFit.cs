using Rccm.Calibration.Fitting;
using Rccm.Calibration.Logs;
using Rccm.Control;

namespace Rccm.Calibration.Models;

/// <summary>
/// Fits a battery's voltage to the work that it does. Current goes with thrust to the power 3/2, so with x for that power of the
/// thrust over the weight:
/// <code>V = resting − fall·∫x dt − sag·x,   I = hover current·x</code>
/// The thrust is taken from the motion and not from a current sensor, which many vehicles lack and many more misread. Most of
/// the evidence is the step between standing on the ground and hovering.
/// </summary>
/// <param name="HighestResting">The voltage without load, when the log began.</param>
/// <param name="LowestResting">The same, when it ended.</param>
/// <param name="Sag">The volts that a hover takes: the resistance times the hover current.</param>
/// <param name="HoverCurrent">Null if no current was measured.</param>
internal sealed record PackFit(double HighestResting, double LowestResting, Estimate Sag, Estimate? HoverCurrent)
{
    /// <summary>In seconds: the thrust at a reading is its mean over so long on either side.</summary>
    private const double Reach = 0.1;

    /// <summary>In seconds. Errors are taken to be related for so long.</summary>
    private const double BlockSeconds = 1;

    /// <summary>In A. A sensor that reads less in a hover is not connected.</summary>
    private const double LeastCurrent = 0.5;

    /// <summary>The error of x, and the sag that is usual as a share of the voltage.</summary>
    private const double LoadNoise = 0.03, TypicalSag = 0.04;

    private const int FewestReadings = 5;

    /// <summary>Null if the log has too few readings in flight.</summary>
    public static PackFit? Of(FlightRecord record)
    {
        (double Time, double Volts, double Load)[] readings =
        [
            .. record.Voltage.Times.Zip(record.Voltage.Values, (time, volts) => (time, volts, Load: LoadAt(record, time)))
                .Where(reading => double.IsFinite(reading.Load)),
        ];
        double[] flying = [.. readings.Where(each => each.Load > 0).Select(each => each.Time)];
        if (flying.Length < FewestReadings)
        {
            return null;
        }

        // The share of the flight that has passed stands for ∫x dt, which cannot be followed where x is not known.
        double Spent(double time) => Math.Clamp((time - flying[0]) / (flying[^1] - flying[0]), 0, 1);
        double mean = readings.Average(each => each.Volts);
        Unknown[] unknowns =
        [
            new(mean, Spread: mean, Least: 0, Most: 2 * mean),
            new(Guess: 0, Spread: 0.2 * mean, Least: 0, Most: mean),
            new(TypicalSag * mean, Spread: 0.1 * mean, Least: 0, Most: mean),
        ];
        var fit = new LeastSquares(
            unknowns,
            values => [.. readings.Select(each => values[0] - (values[1] * Spent(each.Time)) - (values[2] * each.Load) - each.Volts)],
            [.. readings.CountBy(each => Math.Floor(each.Time / BlockSeconds)).Select(block => block.Value)]);
        Estimate sag = fit[2].Diluted(TypicalSag * mean, LoadNoise, Scatter.Within([[.. readings.Select(each => each.Load)]]));
        return new(fit.Values[0], fit.Values[0] - fit.Values[1], sag, CurrentOf(record));
    }

    private static Estimate? CurrentOf(FlightRecord record)
    {
        (double Time, double Amperes, double Load)[] readings =
        [
            .. record.Current.Times.Zip(record.Current.Values, (time, amperes) => (time, amperes, Load: LoadAt(record, time)))
                .Where(reading => reading.Load > 0),
        ];
        if (readings.Length < FewestReadings || readings.Average(each => each.Amperes) is not (> LeastCurrent and var mean))
        {
            return null;
        }

        return new LeastSquares(
            [new(mean, Spread: mean, Least: 0, Most: 10 * mean)],
            values => [.. readings.Select(each => (values[0] * each.Load) - each.Amperes)],
            [.. readings.CountBy(each => Math.Floor(each.Time / BlockSeconds)).Select(block => block.Value)])[0];
    }

    /// <summary>x, or NaN where it is not known: near the ground, or on it with the motors driven.</summary>
    private static double LoadAt(FlightRecord record, double time)
    {
        if (record.VelocityNed.GapAt(time) > 2 * UsableFlight.LongestGap)
        {
            return double.NaN;
        }

        if (!record.Flying.Held(time - Reach) || !record.Flying.Held(time + Reach))
        {
            bool driven = record.Commands.GapAt(time) < UsableFlight.LongestGap && !record.Commands.Held(time).IsIdle;
            return record.Airborne.Between(time, (before, after, _) => before || after) || driven ? double.NaN : 0;
        }

        Vec3 change = record.VelocityNed.Between(time + Reach, FlightRecord.Blend)
            - record.VelocityNed.Between(time - Reach, FlightRecord.Blend);
        return Math.Pow(((change / (2 * Reach)) - Stretch.GravityNed).Length / Stretch.Gravity, 1.5);
    }
}
