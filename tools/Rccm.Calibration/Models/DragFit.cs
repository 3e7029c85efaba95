using Rccm.Calibration.Fitting;
using Rccm.Calibration.Logs;
using Rccm.Control;

namespace Rccm.Calibration.Models;

/// <summary>
/// Fits the drag in the rotors' plane. Thrust has no part in that plane, so the accelerometers feel the drag there directly,
/// and an error of 1° in the estimated tilt cannot pass for 0.17 m/s² of it:
/// <code>f = −(rotor + body·|a|)·a + bias,   a = v − wind, in the body's axes</code>
/// Each flight has its own steady, level wind. Only turning tells that from the bias, and gusts are left to the noise model.
/// </summary>
internal sealed class DragFit
{
    /// <summary>In seconds.</summary>
    private const double Window = 0.12;

    /// <summary>In m/s: the error of a satellite-aided estimate of level velocity.</summary>
    private const double VelocityNoise = 0.15;

    /// <summary>Of a small multirotor, in 1/s and 1/m.</summary>
    private const double TypicalRotor = 0.25, TypicalBody = 0.01;

    private readonly PredictionErrorFit fit;
    private readonly double scatter;

    private DragFit(PredictionErrorFit fit, double scatter) => (this.fit, this.scatter) = (fit, scatter);

    public Estimate Rotor => fit[0].Diluted(TypicalRotor, VelocityNoise, scatter);

    public Estimate Body => fit[1].Diluted(TypicalBody, VelocityNoise, scatter);

    /// <summary>Null if the flights are too short.</summary>
    /// <param name="flights">Each must know its level velocity.</param>
    /// <param name="body">The body's drag, or null to fit it too.</param>
    public static DragFit? Run(IReadOnlyList<LoggedFlight> flights, double? body)
    {
        Unknown wind = new(Guess: 0, Spread: 2, Least: -30, Most: 30);
        Unknown[] unknowns =
        [
            new(TypicalRotor, Spread: 1, Least: 0, Most: 10),
            body is { } known ? Unknown.Known(known) : new(TypicalBody, Spread: 0.03, Least: 0, Most: 1),
            .. Enumerable.Repeat(wind, 2 * flights.Count),
        ];
        StretchErrors[][] models = [.. flights.Select((each, k) => each.Stretches.Select(stretch => Model(stretch, k)).ToArray())];
        if (PredictionErrorFit.Run(unknowns, flights, models, Window) is not { } fit)
        {
            return null;
        }

        double Along(Func<Vec3, double> axis) => Scatter.Within(flights.SelectMany(flight => flight.Stretches)
            .Select(stretch => stretch.AtFrames(stretch.VelocityNed).Select(axis).ToArray()));
        return new DragFit(fit, double.Hypot(Along(velocity => velocity.X), Along(velocity => velocity.Y)));
    }

    /// <summary>The deceleration over speed, in 1/s, at an airspeed.</summary>
    public Estimate At(double speed) =>
        fit.Of(values => values[0] + (speed * values[1])).Diluted(TypicalRotor, VelocityNoise, scatter);

    public Vec3 WindNed(int flight) => WindNed(fit.Values, flight);

    private static Vec3 WindNed(double[] values, int flight) => new(values[2 + (2 * flight)], values[3 + (2 * flight)], 0);

    private static StretchErrors Model(Stretch stretch, int flight)
    {
        Vec3 Force(int step) => stretch.ForceFrd?[step] ?? stretch.EstimatedForceFrd(step);
        (double[] forward, double[] right) = (stretch.Frames(i => Force(i).X), stretch.Frames(i => Force(i).Y));
        (Quat[] attitude, Vec3[] velocity) = (stretch.AtFrames(stretch.Attitude), stretch.AtFrames(stretch.VelocityNed));
        return values =>
        {
            double[][] errors = [new double[forward.Length], new double[forward.Length]];
            for (int k = 0; k < forward.Length; k++)
            {
                Vec3 air = attitude[k].ToFrd(velocity[k] - WindNed(values, flight));
                Vec3 drag = -(values[0] + (values[1] * air.Length)) * air;
                (errors[0][k], errors[1][k]) = (drag.X - forward[k], drag.Y - right[k]);
            }

            return errors;
        };
    }
}
