using Rccm.Calibration.Fitting;
using Rccm.Calibration.Logs;
using Rccm.Control;

namespace Rccm.Calibration.Models;

/// <summary>
/// Fits how the specific force along the thrust axis changes with the throttle u and the airspeed a:
/// <code>f = −F − (axial + body·|a|)·a_down − lift·a_level² + fade·t
/// lag·Ḟ = F₀·r·(1 + (slope − 1)·(r − 1)) − F,   r = u / mean u</code>
/// This is the vehicle file's thrust curve, written by its slope at the flight's mean throttle. The slope and the lag are those
/// with the battery's sag in them. The lift that rotors gain in level flight, and the fading of each flight's
/// battery, are fitted only to be set aside.
/// </summary>
internal sealed class ThrustFit
{
    /// <summary>In m/s: the error of an estimated rate of climb.</summary>
    private const double ClimbNoise = 0.1;

    /// <summary>The throttle moves by this share of itself in a hover, in answer to vibration.</summary>
    private const double ThrottleNoise = 0.01;

    /// <summary>
    /// Interpolation flattens a throttle that is logged slowly, and so steepens the fitted slope: by up to this share for each
    /// second between samples.
    /// </summary>
    private const double Smoothing = 1.5;

    /// <summary>Of a small multirotor, in 1/s.</summary>
    private const double TypicalAxial = 0.25;

    private readonly PredictionErrorFit fit;
    private readonly double throttleScatter, climbScatter, commandGap;

    private ThrustFit(PredictionErrorFit fit, IReadOnlyList<LoggedFlight> flights, StretchErrors[][] models)
    {
        (this.fit, commandGap) = (fit, flights.Min(flight => flight.CommandGap));
        Stretch[] stretches = [.. flights.SelectMany(flight => flight.Stretches)];
        Throttle = stretches.SelectMany(stretch => stretch.Commands).Average(command => command.Throttle);
        throttleScatter = Scatter.Within(stretches.Select(each => each.Frames(i => each.Commands[i].Throttle))) / Throttle;
        climbScatter = Scatter.Within(stretches.Select(each => each.Frames(i => each.VelocityNed[i].Z)));
        double[] values = fit.Values;
        Misfit = Scatter.Within(models.SelectMany(each => each).SelectMany(errors => errors(values)), averaged: 5);
    }

    /// <summary>The mean, at which the slope holds.</summary>
    public double Throttle { get; }

    /// <summary>The share by which thrust grows for each share of throttle: 1 if they are proportional, 2 for a square.</summary>
    public Estimate Slope =>
        new Estimate(fit[0].Value, double.Hypot(fit[0].Uncertainty, Smoothing * commandGap * fit[0].Value))
            .Diluted(typical: 1, ThrottleNoise, throttleScatter);

    public Estimate Lag => fit[1];

    public Estimate Axial => fit[2].Diluted(TypicalAxial, ClimbNoise, climbScatter);

    /// <summary>The root-mean-square acceleration over 0.1 s, in m/s², that the fit leaves unexplained.</summary>
    public double Misfit { get; }

    /// <summary>Null if the flights are too short.</summary>
    public static ThrustFit? Run(IReadOnlyList<LoggedFlight> flights, double bodyDrag)
    {
        Unknown[] unknowns =
        [
            new(Guess: 1.2, Spread: 1, Least: 0.1, Most: 3),
            new(Guess: 0.05, Spread: 0.1, Least: 1e-4, Most: 0.9),
            new(TypicalAxial, Spread: 1, Least: 0, Most: 10),
            new(Guess: 0, Spread: 0.03, Least: -0.3, Most: 0.3),
            .. flights.Select(_ => new Unknown(Guess: 0, Spread: 0.01, Least: -0.1, Most: 0.1)),
        ];
        StretchErrors[][] models = [.. flights.Select((flight, k) => Models(flight, k, bodyDrag))];
        return PredictionErrorFit.Run(unknowns, flights, models, FitTimes.Quick) is { } fit ? new(fit, flights, models) : null;
    }

    private static StretchErrors[] Models(LoggedFlight flight, int index, double bodyDrag)
    {
        // A link carries the velocity more often than the accelerometers, whose few samples alias the vibration.
        bool felt = flight.Stretches[0].ForceFrd is not null && flight.Record.ForceFrd.Count > flight.Record.VelocityNed.Count;
        double meanThrottle = flight.MeanThrottle;
        StretchErrors Model(Stretch stretch)
        {
            double[] ratios = Array.ConvertAll(stretch.Commands, command => command.Throttle / meanThrottle);
            double[] estimated = stretch.Frames(i => stretch.EstimatedForceFrd(i).Z);
            double[] forces = felt ? stretch.Frames(i => stretch.ForceFrd![i].Z) : estimated;
            Vec3[] velocities = stretch.AtFrames(stretch.VelocityNed);
            Vec3[] airs = [.. stretch.AtFrames(stretch.Attitude).Select((each, k) => each.ToFrd(velocities[k] - flight.WindNed))];
            return values =>
            {
                (double axial, double lift, double fade) = (values[2], values[3], values[4 + index] * Stretch.FrameSeconds);
                double[] curve = Curve(ratios, forces.Length, slope: values[0], lag: values[1]);
                double[] aerodynamic = Array.ConvertAll(
                    airs, air => ((axial + (bodyDrag * air.Length)) * air.Z) + (lift * ((air.X * air.X) + (air.Y * air.Y))));

                // F₀ is more than g in a tilted flight. It comes from the velocity, since accelerometers have a bias.
                double level = -(estimated.Average() + aerodynamic.Average()) / curve.Average();
                return [[.. forces.Select((force, k) => force + (level * curve[k]) + aerodynamic[k] - (fade * k))]];
            };
        }

        return [.. flight.Stretches.Select(Model)];
    }

    /// <summary>F / F₀ for each frame, from r for each step.</summary>
    private static double[] Curve(double[] ratios, int frames, double slope, double lag)
    {
        double[] curve = new double[frames];
        var rotors = new FirstOrderLag(lag, ratios[0]);
        for (int i = 0; i < Stretch.RunIn + (frames * Stretch.FrameSteps); i++)
        {
            double thrust = rotors.Follow(ratios[i] * (1 + ((slope - 1) * (ratios[i] - 1))));
            if (i >= Stretch.RunIn)
            {
                curve[(i - Stretch.RunIn) / Stretch.FrameSteps] += thrust / Stretch.FrameSteps;
            }
        }

        return curve;
    }
}
