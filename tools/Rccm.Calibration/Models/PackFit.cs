using Rccm.Calibration.Fitting;
using Rccm.Calibration.Logs;
using Rccm.Control;

namespace Rccm.Calibration.Models;

/// <summary>
/// Fits a battery's voltage to the work that it does. Current goes with thrust to the power 3/2, so with x for that power of the
/// thrust over the weight:
/// <code>V = resting − fall·t − sag·x,   I = hover current·x</code>
/// x is taken from the motion, and also from the current if there is a sensor for it, and the more certain sag is kept. Most of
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
    private const double LoadNoise = 0.05, TypicalSag = 0.02;

    /// <summary>Under this x the vehicle is on the ground.</summary>
    private const double LeastLoad = 0.25;

    private const int FewestReadings = 5;

    /// <summary>Null if the log has too few readings in flight.</summary>
    public static PackFit? Of(FlightRecord record)
    {
        if (Line.Of(record.Voltage, time => LoadAt(record, time)) is not { } volts)
        {
            return null;
        }

        Estimate? current = Line.Of(record.Current, time => LoadAt(record, time))?.InHover;
        current = current?.Value > LeastCurrent ? current : null;
        double ByCurrent(double time) =>
            double.IsNaN(LoadAt(record, time)) ? double.NaN : record.Current.Held(time) / current!.Value.Value;
        Line? byCurrent = current is null ? null : Line.Of(record.Voltage, ByCurrent);
        Estimate sag = new[] { volts, byCurrent }.OfType<Line>()
            .Select(line => line.PerLoad.Times(-1).Diluted(TypicalSag * volts.InHover.Value, LoadNoise, line.LoadScatter))
            .MinBy(each => each.Uncertainty);
        double resting = volts.InHover.Value + Math.Max(sag.Value, 0), fall = Math.Max(-volts.Change, 0);
        return new(resting + (fall / 2), resting - (fall / 2), sag, current);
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

    /// <summary>A reading as a linear function of x, and of the share of the flight that has passed.</summary>
    /// <param name="InHover">Half way through the flight.</param>
    /// <param name="PerLoad">Its slope against x.</param>
    /// <param name="Change">From the flight's start to its end.</param>
    /// <param name="LoadScatter">The standard deviation of x.</param>
    private sealed record Line(Estimate InHover, Estimate PerLoad, double Change, double LoadScatter)
    {
        public static Line? Of(Series<double> series, Func<double, double> loadAt)
        {
            (double Time, double Value, double Load)[] readings =
            [
                .. series.Times.Zip(series.Values, (time, value) => (time, value, Load: loadAt(time)))
                    .Where(reading => double.IsFinite(reading.Load)),
            ];
            double[] flying = [.. readings.Where(each => each.Load > LeastLoad).Select(each => each.Time)];
            if (flying.Length < FewestReadings || readings.Max(each => each.Value) is not (> 0 and var most))
            {
                return null;
            }

            double Passed(double time) => Math.Clamp((time - flying[0]) / (flying[^1] - flying[0]), 0, 1);
            double[] Errors(double[] values) => Array.ConvertAll(readings, each =>
                values[0] + (values[1] * (each.Load - 1)) + (values[2] * (Passed(each.Time) - 0.5)) - each.Value);
            var free = new Unknown(Guess: 0, Spread: 2 * most, Least: -10 * most, Most: 10 * most);
            int[] blocks = [.. readings.CountBy(each => Math.Floor(each.Time / BlockSeconds)).Select(block => block.Value)];
            var fit = new LeastSquares([free, free, free], Errors, blocks);
            return new(fit[0], fit[1], fit.Values[2], Scatter.Within([[.. readings.Select(each => each.Load)]]));
        }
    }
}
