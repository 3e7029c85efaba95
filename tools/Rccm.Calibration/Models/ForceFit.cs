using MathNet.Numerics.Statistics;
using Rccm.Calibration.Fitting;
using Rccm.Calibration.Logs;
using Rccm.Control;
using Rccm.Formats.Vehicles;

namespace Rccm.Calibration.Models;

/// <summary>The values that a <see cref="ForceFit"/> leaves as the starting vehicle has them.</summary>
[Flags]
internal enum Held
{
    None = 0,
    Expo = 1,
    Lag = 2,
    BodyDrag = 4,
}

/// <summary>
/// Fits thrust and drag to the mean acceleration over each tenth of a second:
/// <code>v̇ = g − F·down + drag(v − wind) + bias,   lag·Ḟ = g·share(u)/share(hover)·(V/V₀)ⁿ − F</code>
/// The wind is level and steady. The bias, from the accelerometers or a tilt of their mounting, is steady in the rotors' plane.
/// Both are fitted only to be set aside.
/// </summary>
internal sealed class ForceFit
{
    /// <summary>Residuals (three a window) in the second over which errors are taken to be related.</summary>
    private const int ResidualsPerBlock = 30;

    private const double FastestLag = 1e-4;

    /// <summary>In m/s: the error of a satellite-aided estimate of velocity, level and upright.</summary>
    private const double LevelNoise = 0.15, UprightNoise = 0.1;

    /// <summary>The throttle moves by this much in a hover, in answer to gusts and to noise.</summary>
    private const double ThrottleNoise = 0.007;

    /// <summary>Of a small multirotor, in 1/s and 1/m.</summary>
    private const double TypicalDrag = 0.2, TypicalBodyDrag = 0.01;

    private readonly IReadOnlyList<Stretch> stretches;
    private readonly Window[][] windows;
    private readonly double referenceVoltage, throttleScatter;
    private readonly Held held;
    private readonly Vec3 scatter;
    private readonly LeastSquares fit;

    /// <param name="stretches">The flight.</param>
    /// <param name="start">Its values are the guesses.</param>
    /// <param name="referenceVoltage">V₀.</param>
    /// <param name="voltagePower">n, or null to fit it too.</param>
    /// <param name="held">What is not fitted.</param>
    public ForceFit(
        IReadOnlyList<Stretch> stretches, Vehicle start, double referenceVoltage, double? voltagePower, Held held = Held.None)
    {
        (this.stretches, this.referenceVoltage, this.held, windows) = (stretches, referenceVoltage, held, Window.Cut(stretches));
        scatter = Scatter.Of([.. stretches.SelectMany(stretch => stretch.VelocityNed)]);
        double[] throttles = [.. stretches.SelectMany(stretch => stretch.Commands).Select(command => command.Throttle)];
        throttleScatter = throttles.PopulationStandardDeviation();
        Unknown wind = new(Guess: 0, Spread: 3, Least: -30, Most: 30), bias = new(Guess: 0, Spread: 1, Least: -10, Most: 10);
        Unknown[] unknowns =
        [
            new(throttles.Average(), Spread: 0.3, Least: 0.05, Most: 0.95),
            held.HasFlag(Held.Expo) ? Unknown.Known(start.Thrust.Expo) : new(start.Thrust.Expo, Spread: 0.7, Least: 0, Most: 1),
            held.HasFlag(Held.Lag)
                ? Unknown.Known(Math.Max(start.Rotors.Lag, FastestLag))
                : new(Math.Max(start.Rotors.Lag, 0.02), Spread: 0.1, Least: FastestLag, Most: 0.9),
            new(start.Drag.Rotor, Spread: 1, Least: 0, Most: 10),
            new(start.Drag.Axial, Spread: 1, Least: 0, Most: 10),
            held.HasFlag(Held.BodyDrag) ? Unknown.Known(start.Drag.Body) : new(start.Drag.Body, Spread: 0.05, Least: 0, Most: 1),
            wind, wind, bias, bias,
            voltagePower is { } known ? Unknown.Known(known) : new(Guess: 0, Spread: 3, Least: -4, Most: 4),
        ];
        fit = new LeastSquares(unknowns, Residuals, ResidualsPerBlock);
    }

    public Estimate Hover => fit[0];

    /// <summary>Null if it was held, as are the others below.</summary>
    public Estimate? Expo => held.HasFlag(Held.Expo) ? null : Diluted(fit[1], typical: 1, ThrottleNoise / throttleScatter);

    public Estimate? Lag => held.HasFlag(Held.Lag) ? null : fit[2];

    public Estimate RotorDrag => Diluted(fit[3], TypicalDrag, LevelNoise / scatter.LevelLength);

    public Estimate AxialDrag => Diluted(fit[4], TypicalDrag, UprightNoise / scatter.Z);

    public Estimate? BodyDrag =>
        held.HasFlag(Held.BodyDrag) ? null : Diluted(fit[5], TypicalBodyDrag, LevelNoise / scatter.Length);

    public Estimate VoltagePower => fit[10];

    /// <summary>The root-mean-square acceleration, in m/s², that the fit leaves unexplained.</summary>
    public double Misfit => Math.Sqrt(3 * fit.MeanSquare);

    /// <summary>
    /// Noise in a cause draws its fitted effect towards zero, by the noise's share of the variance, and no residual shows that.
    /// So a hover, in which nearly all of the velocity is noise, would claim with confidence that there is no drag.
    /// </summary>
    private static Estimate Diluted(Estimate slope, double typical, double noiseOverScatter) =>
        slope with { Uncertainty = slope.Uncertainty + (Math.Max(slope.Value, typical) * noiseOverScatter * noiseOverScatter) };

    private double[] Residuals(double[] values)
    {
        var curve = new ThrustCurve(values[0], values[1]);
        var drag = new DragModel(values[3], values[4], values[5]);
        var wind = new Vec3(values[6], values[7], 0);
        List<double> residuals = [];
        foreach ((Stretch stretch, Window[] its) in stretches.Zip(windows))
        {
            double[] thrust = stretch.Thrust(curve, lag: values[2], referenceVoltage, voltagePower: values[10]);
            foreach (Window window in its)
            {
                Vec3 sum = Vec3.Zero;
                for (int i = window.Start; i < window.Start + Window.Steps; i++)
                {
                    Vec3 down = FlightRecord.Blend(stretch.Attitude[i].DownNed, stretch.Attitude[i + 1].DownNed, 0.5);
                    sum += drag.AccelerationNed(stretch.VelocityNed[i] - wind, down) - (thrust[i] * down);
                }

                Vec3 steady = new Vec3(0, 0, Window.Gravity) + (values[8] * window.Forward) + (values[9] * window.Right);
                Vec3 residual = steady + (sum / Window.Steps) - window.Acceleration;
                residuals.AddRange(residual.X, residual.Y, residual.Z);
            }
        }

        return [.. residuals];
    }
}
