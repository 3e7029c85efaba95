using Rccm.Calibration.Fitting;
using Rccm.Calibration.Logs;
using Rccm.Calibration.Models;
using Rccm.Formats.Vehicles;

namespace Rccm.Calibration;

/// <summary>Finds the throttle that carries the weight on a full pack.</summary>
internal static class HoverCalibration
{
    /// <summary>Flights whose hover throttles differ by more than this share did not carry the same load.</summary>
    private const double SameLoad = 0.1;

    private static readonly Quantity Hover = new(Usual: new(0.1, 0.8), Possible: new(0.05, 0.95), Negligible: 0);

    /// <param name="flights">Those whose commands explain their motion, and those with no commands.</param>
    /// <param name="vehicle">With everything else that was fitted.</param>
    /// <param name="battery">What the logs show of it.</param>
    /// <param name="findings">Takes the warnings.</param>
    public static Verdict Run(
        IEnumerable<LoggedFlight> flights, Vehicle vehicle, BatteryCalibration battery, FindingList findings)
    {
        Estimate[] each = [.. flights.Select(flight => Of(flight, vehicle, battery)).OfType<Estimate>()];
        Estimate[] shown = [.. each.Where(estimate => Hover.IsShown(estimate))];
        if (shown.Length == 0)
        {
            return Hover.Judge(each.Length > 0 ? each.MinBy(estimate => estimate.Uncertainty) : null, vehicle.Thrust.Hover, 0);
        }

        // The heaviest flight has the least thrust to spare.
        (Estimate highest, double lowest) = (shown.MaxBy(estimate => estimate.Value), shown.Min(estimate => estimate.Value));
        if (highest.Value > (1 + SameLoad) * lowest)
        {
            findings.Warn($"The logs hover at throttles from {lowest:F2} to {highest.Value:F2}, and the highest is written. "
                + "Check that they are of one vehicle with one load.");
        }

        return Hover.Judge(highest, vehicle.Thrust.Hover, 0);
    }

    private static Estimate? Of(LoggedFlight flight, Vehicle vehicle, BatteryCalibration battery)
    {
        if (flight.Stretches.Count == 0)
        {
            return flight.Record.IsOnboard ? null : PilotedHover.From(flight.Record);
        }

        Estimate share = ForceBalance.HoverShare(flight, vehicle).Times(Math.Pow(battery.VoltageShare(flight), 2));
        double throttle = vehicle.Thrust.Command(share.Value);
        return new Estimate(throttle, vehicle.Thrust.Command(share.Value + share.Uncertainty) - throttle);
    }
}
