using Rccm.Calibration.Fitting;
using Rccm.Calibration.Logs;
using Rccm.Control;

namespace Rccm.Calibration.Models;

/// <summary>
/// Fits the rate loop that a vehicle file's delay D and lag L stand for, by running the logged commands through it:
/// <code>ω̇ = α,   D·α̇ = (e + k·∫e)/τ − α,   e = command(t − D/4) − ω,   τ = L + D/2</code>
/// The integral gain k is fitted only so that PX4's overshoot, or ArduPilot's attitude target, is not mistaken for lag.
/// </summary>
internal sealed class RateLoopFit
{
    /// <summary>A rate is compared every 10 ms, and errors are taken to be related for a second.</summary>
    private const int Stride = 5, ComparisonsPerBlock = 100;

    /// <summary>Bounds the trials of an unstable loop, in rad/s.</summary>
    private const double Runaway = 1e3;

    private readonly IReadOnlyList<Stretch> stretches;
    private readonly Vec3[] axes;
    private readonly bool outerIntegral;
    private readonly LeastSquares fit;

    /// <param name="stretches">The flight.</param>
    /// <param name="axes">The body axes that share one loop.</param>
    /// <param name="typicalResponse">A guess at D + L.</param>
    /// <param name="outerIntegral">The integral comes before the dead time, as ArduPilot's attitude target does.</param>
    public RateLoopFit(IReadOnlyList<Stretch> stretches, Vec3[] axes, double typicalResponse, bool outerIntegral)
    {
        (this.stretches, this.axes, this.outerIntegral) = (stretches, axes, outerIntegral);
        Unknown[] unknowns =
        [
            new(typicalResponse, Spread: 2 * typicalResponse, Least: 2 * Stretch.Step, Most: 0.9), // D + L
            new(Guess: 0.3, Spread: 0.3, Least: 0.01, Most: 0.8), // D / (D + L)
            new(Guess: 0.1, Spread: 0.3, Least: 0, Most: 0.6), // k·τ
        ];
        fit = new LeastSquares(unknowns, Residuals, ComparisonsPerBlock * axes.Length);
        double power = stretches.SelectMany(stretch => stretch.RatesFrd)
            .Average(rates => axes.Average(axis => Math.Pow(rates.Dot(axis), 2)));
        ExplainedShare = power > 0 ? 1 - (fit.MeanSquare / power) : 0;
    }

    /// <summary>D + L, which is what the controller's lead cancels. A log shows it more readily than either part.</summary>
    public Estimate Response => fit[0];

    public Estimate Delay => fit.Of(values => values[0] * values[1]);

    public Estimate Lag => fit.Of(values => values[0] * (1 - values[1]));

    /// <summary>The share of the rates' mean square that the commands account for.</summary>
    public double ExplainedShare { get; }

    private double[] Residuals(double[] values)
    {
        double delay = values[0] * values[1];
        double tau = values[0] - (delay / 2);
        List<double> residuals = [];
        foreach (Stretch stretch in stretches)
        {
            double[][] perAxis = [.. axes.Select(axis => Simulate(stretch, axis, delay, tau, values[2] / tau))];
            for (int i = 0; i < perAxis[0].Length * perAxis.Length; i++)
            {
                residuals.Add(perAxis[i % perAxis.Length][i / perAxis.Length]);
            }
        }

        return [.. residuals];
    }

    private double[] Simulate(Stretch stretch, Vec3 axis, double delay, double tau, double integralGain)
    {
        const double H = Stretch.Step;
        double deadSteps = delay / 4 / H, decay = Math.Exp(-H / delay);
        int whole = (int)deadSteps;
        double CommandAt(int i) => stretch.Commands[Math.Max(i, 0)].RatesFrd.Dot(axis);

        double rate = stretch.RatesFrd[0].Dot(axis), acceleration = 0, integral = 0;
        List<double> residuals = [];
        for (int i = 0; i < stretch.Length; i++)
        {
            if (i >= Stretch.RunIn && i % Stride == 0)
            {
                residuals.Add(rate - stretch.RatesFrd[i].Dot(axis));
            }

            // The error is taken at the middle of the step, and the acceleration then follows it exactly.
            double error =
                double.Lerp(CommandAt(i - whole), CommandAt(i - whole - 1), deadSteps - whole) - (rate + (H / 2 * acceleration));
            double unseenTurn = outerIntegral ? delay / 4 * rate : 0;
            double target = (error + (integralGain * (integral + unseenTurn + (H / 2 * error)))) / tau;
            rate = Math.Clamp(rate + (H * target) + (delay * (1 - decay) * (acceleration - target)), -Runaway, Runaway);
            acceleration = target + (decay * (acceleration - target));
            integral += H * error;
        }

        return [.. residuals];
    }
}
