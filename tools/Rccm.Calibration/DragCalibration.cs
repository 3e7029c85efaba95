using Rccm.Calibration.Fitting;
using Rccm.Calibration.Logs;
using Rccm.Calibration.Models;
using Rccm.Formats.Vehicles;

namespace Rccm.Calibration;

/// <summary>The drag in the rotors' plane, and the wind of each flight. The fit of thrust finds the drag along their axis.</summary>
/// <param name="Rotor">In 1/s.</param>
/// <param name="Body">In 1/m.</param>
/// <param name="Error">Of the two together at <see cref="Speed"/>, in 1/s.</param>
/// <param name="Flights">Each with its wind.</param>
internal sealed record DragCalibration(Verdict Rotor, Verdict Body, double Error, IReadOnlyList<LoggedFlight> Flights)
{
    /// <summary>The airspeed, in m/s, at which the error of drag is taken.</summary>
    public const double Speed = 5;

    /// <summary>
    /// In 1/s. Logs of vehicles from 2 to 10 kg show about 0.2 and small racers have about 0.4. PX4's simulated one has 1.
    /// </summary>
    public static Quantity LinearDrag { get; } = new(Usual: new(0.05, 0.45), Possible: new(0, 2), Negligible: 0.03);

    private static Quantity BodyDrag { get; } = new(Usual: new(0, 0.02), Possible: new(0, 0.2), Negligible: 0.004);

    public static DragCalibration Run(IReadOnlyList<LoggedFlight> all, Vehicle start, FindingList findings)
    {
        List<LoggedFlight> flights = [.. all.Where(flight => flight.Record.KnowsLevelMotion)];
        (Drag kept, double tolerance) = (start.Drag, start.Tolerances.Values.Drag);
        double? KeptError(double value) => findings.IfMeasured(vehicle => vehicle.Drag.Rotor, tolerance * value);

        // Few flights are fast enough to tell the two apart. The rotors' drag is then fitted beside the body's that is written.
        DragFit? free = DragFit.Run(flights, body: null);

        // Noise in the velocity flattens the drag at low speeds, as a square law would. So a rough fit that is high is no evidence.
        Estimate? square = BodyDrag.IsShown(free?.Body) || free?.Body.Value < BodyDrag.Usual.High ? free?.Body : null;
        Verdict body = BodyDrag.Judge(square, kept.Body, KeptError(kept.Body));
        DragFit? settled = free is null || body.Evidence == Evidence.Shown ? free : DragFit.Run(flights, body.Value);
        Verdict rotor = LinearDrag.Judge(settled?.Rotor, kept.Rotor, KeptError(kept.Rotor));

        double error = rotor.Error + (Speed * body.Error);
        if (free?.At(Speed) is { } total)
        {
            // Both bound the error, unless the free fit refutes what is written.
            double written = rotor.Value + (Speed * body.Value);
            Interval seen = Interval.About(total.Value, Quantity.Margin * total.Uncertainty);
            error = seen.Contains(written) ? Math.Min(error, seen.ErrorOf(written)) : seen.ErrorOf(written);
        }

        LoggedFlight InWind(LoggedFlight flight) =>
            settled is not null && flights.IndexOf(flight) is >= 0 and int k ? flight with { WindNed = settled.WindNed(k) } : flight;
        return new(rotor, body, error, [.. all.Select(InWind)]);
    }

    /// <summary>
    /// The share by which the drag may be wrong. An error along the axis counts against the larger of the two drags, since that
    /// is what bounds the wind's effect in any direction.
    /// </summary>
    public double Tolerance(Verdict axial)
    {
        double level = Rotor.Value + (Speed * Body.Value), upright = axial.Value + (Speed * Body.Value);
        double Share(double error, double of) => error <= LinearDrag.Negligible ? 0 : error / Math.Max(of, LinearDrag.Negligible);
        return Math.Max(Share(Error, level), Share(axial.Error, Math.Max(level, upright)));
    }
}
