using MathNet.Numerics;
using Rccm.Calibration.Logs;
using Rccm.Calibration.Models;
using Rccm.Control;
using Rccm.Formats.Vehicles;

namespace Rccm.Calibration.Noise;

/// <summary>
/// The three residuals of <see cref="NoiseSpectra"/> over one stretch, as a controller on the link would have seen them. They are
/// in north-east-down, and each has had its mean removed.
/// </summary>
/// <param name="Disturbance">In m/s².</param>
/// <param name="Axial">The part of the disturbance that lies along the thrust axis.</param>
/// <param name="Offset">In m/s.</param>
/// <param name="Rate">In rad/s: an angular velocity, at right angles to the thrust axis.</param>
/// <param name="BiasFrd">The mean of the disturbance in the body's axes, which has been taken out of it too.</param>
internal sealed record Residuals(Vec3[] Disturbance, Vec3[] Axial, Vec3[] Offset, Vec3[] Rate, Vec3 BiasFrd)
{
    /// <summary>In seconds: a tick of the controller.</summary>
    public const double Step = 2 * Stretch.Step;

    /// <summary>The steps between two states that PX4 sends. At that rate, vibration aliases into lower bands.</summary>
    private const int Px4LinkSteps = 5;

    /// <summary>The share a second by which the gain of thrust may drift: three times what a battery does.</summary>
    private const double FastestGainDrift = 0.001;

    /// <summary>The stock gain of ArduPilot's attitude loop, in 1/s.</summary>
    private const double StockAngleGain = 4.5;

    public double Seconds => Disturbance.Length * Step;

    public static Residuals Of(LoggedFlight flight, Stretch stretch, Vehicle vehicle)
    {
        bool px4Onboard = flight.Record is { IsOnboard: true, Facts.IsArduPilot: false };
        Vec3[] velocity = stretch.VelocityNed, position = stretch.PositionNed;
        Vec3[] disturbance = Disturbances(stretch, vehicle, flight.WindNed, px4Onboard ? AsSent(velocity) : velocity);
        Vec3[] modelled = ModelledRates(flight, stretch, vehicle.RateLoop);
        Vec3 Rate(int i)
        {
            Vec3 flown = stretch.RatesFrd(i);
            return stretch.Attitude[i].ToNed(new Vec3(flown.X, flown.Y, 0) - modelled[i]);
        }

        Vec3[] Ticks(Func<int, Vec3> at) => [.. Enumerable.Range(0, (stretch.Length - Stretch.RunIn) / 2)
            .Select(k => (at(Stretch.RunIn + (2 * k)) + at(Stretch.RunIn + (2 * k) + 1)) / 2)];

        // What is fixed to the body is no noise, though it swings round as the vehicle yaws. tolerance.bias allows for it.
        Vec3 bias = Mean(Ticks(i => stretch.Attitude[i].ToFrd(disturbance[i])));
        Vec3[] noise = Centred(Ticks(i => disturbance[i] - stretch.Attitude[i].ToNed(new Vec3(bias.X, bias.Y, 0))));
        return new(
            noise,
            [.. noise.Zip(Ticks(i => stretch.Attitude[i].DownNed), (each, axis) => each.Dot(axis) * axis)],
            Centred(Ticks(i => ((position[i + 1] - position[i]) / Stretch.Step) - ((velocity[i] + velocity[i + 1]) / 2))),
            Centred(Ticks(Rate)),
            bias);
    }

    private static Vec3 Mean(Vec3[] signal) => signal.Aggregate(Vec3.Zero, (sum, each) => sum + each) / signal.Length;

    private static Vec3[] Centred(Vec3[] signal)
    {
        Vec3 mean = Mean(signal);
        return Array.ConvertAll(signal, each => each - mean);
    }

    private static Vec3[] AsSent(Vec3[] signal) => [.. signal.Select((each, i) => i - (i % Px4LinkSteps) is var sent
        && sent + Px4LinkSteps < signal.Length
            ? FlightRecord.Blend(signal[sent], signal[sent + Px4LinkSteps], (double)(i - sent) / Px4LinkSteps)
            : each)];

    /// <summary>The flight code learns one gain of thrust, slowly. A straight line stands in for that here.</summary>
    private static Vec3[] Disturbances(Stretch stretch, Vehicle vehicle, Vec3 windNed, Vec3[] velocityNed)
    {
        var balance = new ForceBalance(stretch, vehicle, windNed);
        (double Time, double Share)[] hovers = [.. balance.HoverShares()];
        (double[] times, double[] shares) = ([.. hovers.Select(each => each.Time)], [.. hovers.Select(each => each.Share)]);
        (double middle, double share) = (times.Average(), shares.Average());
        double drift = Math.Clamp(times.Length > 1 ? Fit.Line(times, shares).B / share : 0, -FastestGainDrift, FastestGainDrift);
        double Gain(int step) => Stretch.Gravity / (share * (1 + (drift * ((step * Stretch.Step) - middle))));
        Vec3 Unexplained(int step) => balance.NeededNed(step, velocityNed).Plus(-Gain(step), balance.ThrustNed(step));
        return [.. Enumerable.Range(0, stretch.Length).Select(Unexplained)];
    }

    /// <summary>
    /// The commanded roll and pitch rates behind the delay and the lag. ArduPilot adds its attitude loop's correction to a
    /// command from a link. The flight code takes that out beforehand by the same model, so it is put back here.
    /// </summary>
    private static Vec3[] ModelledRates(LoggedFlight flight, Stretch stretch, RateLoop loop)
    {
        double[] Axis(Func<Vec3, double> part, string parameter)
        {
            double gain =
                flight.HasAttitudeTarget ? flight.Record.Facts.Parameters.GetValueOrDefault(parameter, StockAngleGain) : 0;
            (double late, double trail) = (loop.Delay / Stretch.Step, 0);
            var lag = new FirstOrderLag(loop.Lag, part(stretch.Commands[0].RatesFrd));
            (double[] lagged, double[] rates) = (new double[stretch.Length], new double[stretch.Length]);
            for (int i = 0; i < rates.Length; i++)
            {
                double command = part(stretch.Commands[i].RatesFrd);
                lagged[i] = lag.Follow(command + (gain * trail));
                rates[i] = double.Lerp(lagged[Math.Max(i - (int)late, 0)], lagged[Math.Max(i - (int)late - 1, 0)], late % 1);
                trail = Math.Clamp(trail + (Stretch.Step * (command - rates[i])), -Math.PI, Math.PI);
            }

            return rates;
        }

        (double[] roll, double[] pitch) = (Axis(rates => rates.X, "ATC_ANG_RLL_P"), Axis(rates => rates.Y, "ATC_ANG_PIT_P"));
        return [.. roll.Zip(pitch, (x, y) => new Vec3(x, y, 0))];
    }
}
