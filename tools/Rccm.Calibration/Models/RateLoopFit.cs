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
    /// <summary>With a larger share of delay in D + L, the loop rings more than any that is flown.</summary>
    public const double MostDelayShare = 0.6;

    /// <summary>Bounds the trials of an unstable loop, in rad/s.</summary>
    private const double Runaway = 1e3;

    /// <summary>
    /// A command that is interpolated between samples already holds some of the feedback's answer to what happens next. Where the
    /// commands are nothing but such answers, that lengthens the fitted response by about this many of the gaps between samples.
    /// </summary>
    private const double LookAhead = 1.5;

    /// <summary>If the commands leave more of the rates' variance than this, they are only the feedback of a hover.</summary>
    private const double MostUnexplained = 0.9;

    private readonly PredictionErrorFit fit;
    private readonly double bias;

    private RateLoopFit(PredictionErrorFit fit, double bias) => (this.fit, this.bias) = (fit, bias);

    /// <summary>D + L, which is what the controller's prediction cancels. A log shows it more readily than either part.</summary>
    public Estimate Response => fit[0] with { Uncertainty = double.Hypot(fit[0].Uncertainty, bias) };

    /// <summary>D / (D + L).</summary>
    public Estimate DelayShare => fit[1];

    public Estimate Delay => fit.Of(values => values[0] * values[1]);

    public Estimate Lag => fit.Of(values => values[0] * (1 - values[1]));

    /// <summary>Null if the flights are too short, or nothing in them stirred the loop.</summary>
    /// <param name="flights">Each has an integral gain of its own, since one may have passed through an attitude target.</param>
    /// <param name="axes">The body axes that share one loop.</param>
    /// <param name="typicalResponse">A guess at D + L.</param>
    public static RateLoopFit? Run(IReadOnlyList<LoggedFlight> flights, Vec3[] axes, double typicalResponse)
    {
        Unknown[] unknowns =
        [
            new(typicalResponse, Spread: 2 * typicalResponse, Least: 2 * Stretch.Step, Most: 0.9), // D + L
            new(Guess: 0.3, Spread: 0.3, Least: 0.01, MostDelayShare),
            .. flights.Select(_ => new Unknown(Guess: 0.1, Spread: 0.3, Least: 0, Most: 0.6)), // k·τ
        ];
        List<double[]> flown = [];
        StretchErrors Model(Stretch stretch, int flight)
        {
            double[][] commands = [.. axes.Select(axis => Array.ConvertAll(stretch.Commands, each => each.RatesFrd.Dot(axis)))];
            double[][] rates = [.. axes.Select(axis => stretch.Frames(i => stretch.RatesFrd(i).Dot(axis)))];
            flown.AddRange(rates);
            return values => [.. commands.Zip(rates, (asked, seen) =>
                Errors(asked, seen, values[0], values[1], values[2 + flight], flights[flight].HasAttitudeTarget))];
        }

        StretchErrors[][] models =
            [.. flights.Select((each, k) => each.Stretches.Select(stretch => Model(stretch, k)).ToArray())];
        if (PredictionErrorFit.Run(unknowns, flights, models, FitTimes.Quick) is not { } fit)
        {
            return null;
        }

        double[] values = fit.Values;
        double left = Scatter.Within(models.SelectMany(each => each).SelectMany(errors => errors(values)));
        double unexplained = double.MinNumber(Math.Pow(left / Scatter.Within(flown), 2), 1);
        double gap = flights.Min(flight => flight.CommandGap);
        return unexplained < MostUnexplained ? new(fit, unexplained * LookAhead * gap) : null;
    }

    /// <param name="commands">For each step.</param>
    /// <param name="rates">For each frame.</param>
    /// <param name="response">D + L.</param>
    /// <param name="delayShare">D / (D + L).</param>
    /// <param name="integralShare">k·τ.</param>
    /// <param name="outerIntegral">The integral comes before the dead time, as ArduPilot's attitude target does.</param>
    private static double[] Errors(
        double[] commands, double[] rates, double response, double delayShare, double integralShare, bool outerIntegral)
    {
        const double H = Stretch.Step;
        double delay = response * delayShare, tau = response - (delay / 2), integralGain = integralShare / tau;
        double deadSteps = delay / 4 / H, decay = Math.Exp(-H / delay), unseen = outerIntegral ? delay / 4 : 0;
        int whole = (int)deadSteps;

        double rate = commands[0], acceleration = 0, integral = 0;
        double[] errors = Array.ConvertAll(rates, each => -each);
        for (int i = 0; i < Stretch.RunIn + (errors.Length * Stretch.FrameSteps); i++)
        {
            // The error is taken at the middle of the step, and the acceleration then follows it exactly.
            double command =
                double.Lerp(commands[Math.Max(i - whole, 0)], commands[Math.Max(i - whole - 1, 0)], deadSteps - whole);
            double error = command - (rate + (H / 2 * acceleration)), before = rate;
            double target = (error + (integralGain * (integral + (unseen * rate) + (H / 2 * error)))) / tau;
            rate = Math.Clamp(rate + (H * target) + (delay * (1 - decay) * (acceleration - target)), -Runaway, Runaway);
            acceleration = target + (decay * (acceleration - target));
            integral += H * error;
            if (i >= Stretch.RunIn)
            {
                errors[(i - Stretch.RunIn) / Stretch.FrameSteps] += (before + rate) / (2 * Stretch.FrameSteps);
            }
        }

        return errors;
    }
}
