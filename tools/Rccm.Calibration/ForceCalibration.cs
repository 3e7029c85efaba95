using Rccm.Calibration.Fitting;
using Rccm.Calibration.Logs;
using Rccm.Calibration.Models;
using Rccm.Formats.Vehicles;

namespace Rccm.Calibration;

/// <summary>Finds the thrust curve, the rotors' lag and the drag.</summary>
internal sealed class ForceCalibration(FlightRecord record, IReadOnlyList<Stretch> stretches, Vehicle start, FindingList findings)
{
    // Errors smaller than these change nothing in flight.
    private const double NegligibleExpo = 0.1, NegligibleDrag = 0.03, NegligibleBodyDrag = 0.003;

    /// <summary>Beyond this unexplained acceleration, in m/s², the commands were not what flew the vehicle.</summary>
    private const double WorstMisfit = 2;

    /// <summary>The starting vehicle, with what was found.</summary>
    public Vehicle Run()
    {
        (ForceFit? free, ForceFit? settled) = stretches.Count > 0 && ThrustIsDirect() ? Fit() : default;
        Estimate? hover = stretches.Count > 0 || record.IsOnboard ? settled?.Hover : PilotedHover.From(record);
        hover = hover is { Value: > 0.05 and < 0.95 } ? hover : null;

        // A value is shown only if it is so with everything else free.
        double Take(string key, Func<ForceFit, Estimate?> of, double negligible, double kept, string advice) =>
            findings.Take(key, free is null ? null : of(free), negligible, kept, advice, settled is null ? null : of(settled));

        return start with
        {
            Thrust = new ThrustCurve(
                findings.Take("thrust.hover", free?.Hover ?? hover, 0, start.Thrust.Hover, "hover", hover),
                Take("thrust.expo", fit => fit.Expo, NegligibleExpo, start.Thrust.Expo, "climb and descend hard")),
            Rotors = start.Rotors with
            {
                Lag = Take("rotors.lag", Lag, FindingList.NegligibleTime, start.Rotors.Lag, "change the thrust quickly"),
            },
            Drag = new Drag(
                Take("drag.rotor", fit => Seen(fit.RotorDrag), NegligibleDrag, start.Drag.Rotor, "fly to and fro in calm air"),
                Take("drag.axial", fit => Seen(fit.AxialDrag), NegligibleDrag, start.Drag.Axial, "climb and descend at 2 m/s"),
                Take("drag.body", fit => Seen(fit.BodyDrag), NegligibleBodyDrag, start.Drag.Body, "fly both slowly and fast")),
        };
    }

    private Estimate? Lag(ForceFit fit) => Sampling.Widened(record, fit.Lag);

    private Estimate? Seen(Estimate? drag) => record.KnowsLevelMotion ? drag : null;

    private bool ThrustIsDirect()
    {
        const int ThrustIsThrust = 8;
        if (!record.Facts.IsArduPilot || record.IsOnboard)
        {
            return true;
        }

        IReadOnlyDictionary<string, double> parameters = record.Facts.Parameters;
        bool known = parameters.TryGetValue("GUID_OPTIONS", out double options)
            & parameters.TryGetValue("ATC_ANGLE_BOOST", out double boost);
        bool direct = boost == 0 && (!parameters.ContainsKey("GUID_OPTIONS") || ((int)options & ThrustIsThrust) != 0);
        if (!direct || !known)
        {
            findings.Warn("ArduPilot takes a thrust command as it is only if GUID_OPTIONS has 8 and ATC_ANGLE_BOOST is 0. "
                + (direct ? "The log does not show both, so they are assumed." : "This flight had other values."));
        }

        return direct;
    }

    /// <summary>
    /// Thrust goes with the square of the voltage unless the autopilot corrects for that. Only if the log clearly shows that it
    /// does is the hover command carried over to a full pack.
    /// </summary>
    /// <returns>The fit of everything, and the fit of the rest once what the log says nothing of is left as it was.</returns>
    private (ForceFit? Free, ForceFit? Settled) Fit()
    {
        double volts = stretches[0].Voltage?.Average() ?? 1;
        Estimate power = record.Voltage.Count > 0
            ? new ForceFit(stretches, start, volts, voltagePower: null).VoltagePower
            : default;
        bool sags = power.Value - power.Uncertainty > 1;
        Battery? pack = sags && volts <= start.Battery?.FullVoltage && volts >= 0.95 * start.Battery.EmptyVoltage
            ? start.Battery
            : null;
        ForceFit Holding(Held held) => new(stretches, start, pack?.ReferenceVoltage ?? volts, sags ? 2 : 0, held);

        ForceFit free = Holding(Held.None);
        if (!(free.Misfit < WorstMisfit))
        {
            findings.Warn($"The thrust commands do not explain the motion: {free.Misfit:F1} m/s² is left over.");
            return default;
        }

        if (pack != start.Battery)
        {
            findings.Warn("thrust.hover holds for this flight's voltage, not for the full pack of [battery]: "
                + (sags ? $"{volts:F1} V is another pack's." : "thrust was not seen to follow the voltage."));
        }

        // Noise in the velocity flattens the drag at low speeds, as a square law would. So a rough body drag is no evidence.
        Held unknown = (FindingList.Replaces(free.Expo, NegligibleExpo, start.Thrust.Expo) ? 0 : Held.Expo)
            | (FindingList.Replaces(Lag(free), FindingList.NegligibleTime, start.Rotors.Lag) ? 0 : Held.Lag)
            | (FindingList.IsShown(Seen(free.BodyDrag), NegligibleBodyDrag) ? 0 : Held.BodyDrag);
        return (free, unknown == Held.None ? free : Holding(unknown));
    }
}
