using Rccm.Calibration.Fitting;
using Rccm.Calibration.Logs;
using Rccm.Control;

namespace Rccm.Calibration.Models;

/// <summary>
/// Fits the drag in the rotors' plane. Thrust has no part in that plane, so the accelerometers feel the drag there directly,
/// and an error of 1° in the estimated tilt cannot pass for 0.17 m/s² of it:
/// <code>f = −(rotor + body·|a|)·a + bias,   a = v − wind, in the body's axes</code>
/// Each flight has its own steady, level wind. Only turning tells that from the bias.
/// <para>
/// A gust moves the vehicle along with it, which hides drag, and a drag that is too low understates what wind can do. If all of
/// the slow errors were such gusts, the truth would be the reverse regression, of the velocity on the force. So the estimate
/// spans the two regressions.
/// </para>
/// </summary>
internal sealed class DragFit
{
    /// <summary>In m/s: the error of a satellite-aided estimate of level velocity.</summary>
    private const double VelocityNoise = 0.15;

    /// <summary>Of a small multirotor, in 1/s and 1/m.</summary>
    private const double TypicalRotor = 0.25, TypicalBody = 0.01;

    /// <summary>In 1/s. A simulated vehicle may have none, and the reverse regression would then divide by zero.</summary>
    private const double LeastDrag = 0.02;

    /// <summary>In m/s: the uncertainty within which a wind is shown.</summary>
    private const double WindPrecision = 1.5;

    /// <summary>The frames over which an error is averaged to leave the gusts and not the vibration: a second.</summary>
    private const int GustFrames = 50;

    /// <summary>
    /// A pilot's moves are as slow as the gusts and as predictable, so a noise model would take them both. There is none, and the
    /// blocks are as long as a gust.
    /// </summary>
    private static readonly FitTimes Times = new(Window: 0.12, Memory: 0, Block: 3);

    private readonly PredictionErrorFit fit;
    private readonly double scatter, gustiness;

    /// <param name="fit">Of the forward regression.</param>
    /// <param name="scatter">Of the level velocity, in m/s.</param>
    /// <param name="gustiness">Of the slow errors, in m/s².</param>
    private DragFit(PredictionErrorFit fit, double scatter, double gustiness) =>
        (this.fit, this.scatter, this.gustiness) = (fit, scatter, gustiness);

    public Estimate Rotor => At(0);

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
        StretchErrors[][] models =
            [.. flights.Select((each, k) => each.Stretches.Select(stretch => Model(stretch, k)).ToArray())];
        if (PredictionErrorFit.Run(unknowns, flights, models, Times) is not { } fit)
        {
            return null;
        }

        double Along(Func<Vec3, double> axis) => Scatter.Within(flights.SelectMany(flight => flight.Stretches)
            .Select(stretch => stretch.AtFrames(stretch.VelocityNed).Select(axis).ToArray()));
        double[] values = fit.Values;
        double slow = Scatter.Robust(models.SelectMany(each => each).SelectMany(errors => errors(values))
            .SelectMany(Gusts));
        return new DragFit(fit, double.Hypot(Along(velocity => velocity.X), Along(velocity => velocity.Y)), Math.Sqrt(2) * slow);
    }

    /// <summary>The deceleration over speed, in 1/s, at an airspeed.</summary>
    public Estimate At(double speed)
    {
        Estimate forward = fit.Of(values => values[0] + (speed * values[1]));
        double flown = Math.Max(fit[0].Value + (2 * scatter * fit[1].Value), LeastDrag);
        double hidden = Math.Pow(gustiness / Math.Max(scatter, VelocityNoise), 2) / flown;
        return new Estimate(forward.Value + (hidden / 2), double.Hypot(forward.Uncertainty, hidden / 2))
            .Diluted(TypicalRotor, VelocityNoise, scatter);
    }

    /// <summary>Zero unless the flight shows it, so that a steady disturbance which may not be wind counts as a bias.</summary>
    public Vec3 WindNed(int flight) =>
        double.Hypot(fit[2 + (2 * flight)].Uncertainty, fit[3 + (2 * flight)].Uncertainty) < WindPrecision
            ? WindNed(fit.Values, flight)
            : Vec3.Zero;

    private static IEnumerable<double> Gusts(double[] errors)
    {
        double mean = errors.Average();
        return errors.Chunk(GustFrames).Select(run => run.Average() - mean);
    }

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
