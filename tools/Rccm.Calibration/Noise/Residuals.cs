using Rccm.Calibration.Logs;
using Rccm.Calibration.Models;
using Rccm.Control;
using Rccm.Formats.Vehicles;

namespace Rccm.Calibration.Noise;

/// <summary>The three residuals of <see cref="NoiseSpectra"/> over one stretch, in north-east-down, less their means.</summary>
internal sealed record Residuals(Vec3[] Disturbance, Vec3[] Offset, Vec3[] Rate)
{
    /// <summary>In seconds: a tick of the controller.</summary>
    public const double Step = 2 * Stretch.Step;

    public static Residuals Of(Stretch stretch, Vehicle vehicle)
    {
        double[] thrust = stretch.Thrust(vehicle.Thrust, Math.Max(vehicle.Rotors.Lag, Stretch.Step / 10));
        double gain = Window.Gravity / thrust.Zip(stretch.Attitude, (size, attitude) => size * attitude.DownNed.Z).Average();
        var drag = new DragModel(vehicle.Drag.Rotor, vehicle.Drag.Axial, vehicle.Drag.Body);
        (Vec3[] v, Vec3[] p, Quat[] q) = (stretch.VelocityNed, stretch.PositionNed, stretch.Attitude);
        var rates = new Vec3[stretch.Length];
        for (int i = 1, late = (int)(vehicle.RateLoop.Delay / Stretch.Step); i < rates.Length; i++)
        {
            Vec3 asked = stretch.Commands[Math.Max(i - late, 0)].RatesFrd;
            rates[i] = FlightRecord.Blend(rates[i - 1], new(asked.X, asked.Y, 0), 1 - Math.Exp(-Stretch.Step / vehicle.RateLoop.Lag));
        }

        Vec3[] Each(Func<int, Vec3> at)
        {
            int count = (stretch.Length - Stretch.RunIn - 1) / 2;
            Vec3[] all = [.. Enumerable.Range(0, count).Select(k => at(Stretch.RunIn + (2 * k)))];
            Vec3 mean = all.Aggregate(Vec3.Zero, (sum, each) => sum + each) / count;
            return [.. all.Select(each => each - mean)];
        }

        return new(
            Each(i => ((v[i + 2] - v[i]) / Step) - drag.AccelerationNed(v[i + 1], q[i + 1].DownNed)
                + (gain * (thrust[i] + thrust[i + 1]) / 2 * q[i + 1].DownNed)),
            Each(i => ((p[i + 2] - p[i]) / Step) - v[i + 1]),
            Each(i => (q[i].DownNed.Cross(q[i + 2].DownNed) / Step) - q[i + 1].ToNed(rates[i + 1])));
    }
}
