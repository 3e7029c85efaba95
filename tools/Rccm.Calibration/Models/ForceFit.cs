using Rccm.Calibration.Fitting;
using Rccm.Calibration.Logs;
using Rccm.Control;
using Rccm.Formats.Vehicles;

namespace Rccm.Calibration.Models;

/// <summary>
/// Fits thrust and drag to how the velocity changed over each tenth of a second:
/// <code>v̇ = g − F·down + drag(v − wind) + bias,   lag·Ḟ = g·share(u)/share(hover)·(V/V₀)ⁿ − F</code>
/// The wind and the bias, which a tilt of the estimate causes, are level and steady, and are fitted only to be set aside.
/// </summary>
internal sealed class ForceFit
{
    private const double Gravity = 9.80665;

    /// <summary>
    /// Steps in a window, and residuals (three a window) in the second over which errors are taken to be related.
    /// </summary>
    private const int Window = 50, ResidualsPerBlock = 30;

    private const double FastestLag = 1e-4;

    private readonly IReadOnlyList<Stretch> stretches;
    private readonly double referenceVoltage;
    private readonly LeastSquares fit;

    /// <param name="stretches">The flight.</param>
    /// <param name="start">Its values are the guesses.</param>
    /// <param name="referenceVoltage">V₀.</param>
    /// <param name="voltagePower">n, or null to fit it too.</param>
    public ForceFit(IReadOnlyList<Stretch> stretches, Vehicle start, double referenceVoltage, double? voltagePower)
    {
        (this.stretches, this.referenceVoltage) = (stretches, referenceVoltage);
        Unknown wind = new(Guess: 0, Spread: 3, Least: -30, Most: 30), bias = new(Guess: 0, Spread: 1, Least: -10, Most: 10);
        Unknown[] unknowns =
        [
            new(stretches.SelectMany(stretch => stretch.Commands).Average(command => command.Throttle), 0.3, 0.05, 0.95),
            new(start.Thrust.Expo, Spread: 0.7, Least: 0, Most: 1),
            new(Math.Max(start.Rotors.Lag, 0.02), Spread: 0.1, Least: FastestLag, Most: 0.9),
            new(start.Drag.Rotor, Spread: 1, Least: 0, Most: 10),
            new(start.Drag.Axial, Spread: 1, Least: 0, Most: 10),
            new(start.Drag.Body, Spread: 0.05, Least: 0, Most: 1),
            wind, wind, bias, bias,
            voltagePower is { } known ? new(known, Spread: 1e-3, known, known) : new(Guess: 0, Spread: 3, Least: -4, Most: 4),
        ];
        fit = new LeastSquares(unknowns, Residuals, ResidualsPerBlock);
    }

    public Estimate Hover => fit[0];

    public Estimate Expo => fit[1];

    public Estimate Lag => fit[2];

    public Estimate RotorDrag => fit[3];

    public Estimate AxialDrag => fit[4];

    public Estimate BodyDrag => fit[5];

    public Estimate VoltagePower => fit[10];

    /// <summary>The root-mean-square acceleration, in m/s², that the fit leaves unexplained.</summary>
    public double Misfit => Math.Sqrt(3 * fit.MeanSquare);

    private double[] Residuals(double[] values)
    {
        var curve = new ThrustCurve(values[0], values[1]);
        var drag = new DragModel(values[3], values[4], values[5]);
        Vec3 wind = new(values[6], values[7], 0), steady = new(values[8], values[9], Gravity);
        List<double> residuals = [];
        foreach (Stretch stretch in stretches)
        {
            double[] thrust = Thrust(stretch, curve, lag: values[2], voltagePower: values[10]);
            for (int start = Stretch.RunIn; start + Window < stretch.Length; start += Window)
            {
                Vec3 sum = Vec3.Zero;
                for (int i = start; i < start + Window; i++)
                {
                    Vec3 down = FlightRecord.Blend(stretch.DownNed[i], stretch.DownNed[i + 1], 0.5);
                    sum += drag.AccelerationNed(stretch.VelocityNed[i] - wind, down) - (thrust[i] * down);
                }

                Vec3 measured = (stretch.VelocityNed[start + Window] - stretch.VelocityNed[start]) / (Window * Stretch.Step);
                Vec3 residual = steady + (sum / Window) - measured;
                residuals.AddRange(residual.X, residual.Y, residual.Z);
            }
        }

        return [.. residuals];
    }

    /// <summary>F, as its mean over each step.</summary>
    private double[] Thrust(Stretch stretch, ThrustCurve curve, double lag, double voltagePower)
    {
        double decay = Math.Exp(-Stretch.Step / lag), meanDecay = lag / Stretch.Step * (1 - decay);
        double full = Gravity * curve.ThrustToWeight, thrust = Gravity;
        double[] means = new double[stretch.Length];
        for (int i = 0; i < means.Length; i++)
        {
            double supply = stretch.Voltage is null ? 1 : Math.Pow(stretch.Voltage[i] / referenceVoltage, voltagePower);
            double target = full * curve.Share(stretch.Commands[i].Throttle) * supply;
            means[i] = target + (meanDecay * (thrust - target));
            thrust = target + (decay * (thrust - target));
        }

        return means;
    }
}
