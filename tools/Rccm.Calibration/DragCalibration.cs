using Rccm.Calibration.Fitting;
using Rccm.Calibration.Logs;
using Rccm.Calibration.Models;
using Rccm.Control;
using Rccm.Formats.Vehicles;

namespace Rccm.Calibration;

/// <summary>The drag in the rotors' plane, and the wind of each flight. The fit of thrust finds the axial drag.</summary>
/// <param name="Rotor">In 1/s.</param>
/// <param name="Body">In 1/m.</param>
/// <param name="Error">Of the two together at <see cref="Speed"/>, in 1/s.</param>
/// <param name="Flights">Each with its wind.</param>
internal sealed record DragCalibration(Verdict Rotor, Verdict Body, double Error, IReadOnlyList<LoggedFlight> Flights)
{
    /// <summary>The airspeed, in m/s, at which the error of drag is taken.</summary>
    public const double Speed = 5;

    /// <summary>
    /// In 1/s. Logs of large frames show 0.15 to 0.2, and small racers have up to 0.55. PX4's simulated one has 1.
    /// </summary>
    private static Quantity LinearDrag { get; } = new(Usual: new(0.05, 0.55), Possible: new(0, 2), Negligible: 0.03);

    /// <summary>In 1/s. Logs show 0.1 to 0.35.</summary>
    public static Quantity AxialDrag { get; } = LinearDrag with { Usual = new(0.05, 0.45) };

    private static Quantity BodyDrag { get; } = new(Usual: new(0, 0.02), Possible: new(0, 0.2), Negligible: 0.004);

    /// <summary>If the whole drag is known to within the default tolerance, its division does not matter.</summary>
    public bool IsSettled => Rotor.Evidence == Evidence.Shown && Error <= new Tolerances().Drag * Level;

    private double Level => Rotor.Value + (Speed * Body.Value);

    public static DragCalibration Run(IReadOnlyList<LoggedFlight> all, Vehicle start, FindingList findings)
    {
        List<LoggedFlight> flights = [.. all.Where(flight => flight.Record.KnowsLevelMotion)];
        (Drag kept, double tolerance) = (start.Drag, start.Tolerances.Values.Drag);
        double? KeptError(double value) => findings.IfMeasured(vehicle => vehicle.Drag.Rotor, tolerance * value);

        // Few flights are fast enough to tell the two apart. The rotors' drag is then fitted beside the body's that is written.
        DragFit? free = DragFit.Run(flights, body: null);

        // Noise in the velocity flattens the drag at low speeds, as a square law would. So a high, rough fit is no evidence.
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

        LoggedFlight InWind(LoggedFlight flight) => settled is not null && flights.IndexOf(flight) is >= 0 and int k
            ? flight with { WindNed = settled.WindNed(k) }
            : flight;
        return new(rotor, body, error, [.. all.Select(InWind)]);
    }

    /// <summary>Notes the three keys, and returns what to write.</summary>
    public Drag AddTo(FindingList findings, Verdict axial) => new(
        findings.Add("drag.rotor", Rotor, FlightAdvice.ToAndFro), findings.Add("drag.axial", axial, FlightAdvice.UpAndDown),
        IsSettled && Body.Evidence != Evidence.Shown
            ? findings.Add(
                "drag.body", Body with { Evidence = Evidence.Derived },
                $"the log shows only rotor + {Speed}·body, {Level:F2} ± {Error:F2}, which is enough")
            : findings.Add("drag.body", Body, FlightAdvice.SlowAndFast));

    /// <summary>
    /// The share by which the drag may be wrong. An error along the axis counts against the larger of the two drags, since that
    /// is what bounds the wind's effect in any direction.
    /// </summary>
    public double Tolerance(Verdict axial)
    {
        double upright = axial.Value + (Speed * Body.Value);
        double Share(double error, double of) => error <= LinearDrag.Negligible ? 0 : error / Math.Max(of, LinearDrag.Negligible);
        return Math.Max(Share(Error, Level), Share(axial.Error, Math.Max(Level, upright)));
    }
}
