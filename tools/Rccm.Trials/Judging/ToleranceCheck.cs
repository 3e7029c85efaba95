using Rccm.Control;
using Rccm.Formats.Vehicles;
using static System.FormattableString;

namespace Rccm.Trials.Judging;

/// <summary>
/// Compares the true vehicle and link with the file that the flight code was told of, key by key. The mass, the hover throttle
/// and the charge are free, because the flight code weighs the vehicle at lift-off.
/// </summary>
internal static class ToleranceCheck
{
    /// <summary>In seconds: the latency that the flight code measures over a perfect link.</summary>
    public const double LeastLatency = 0.008;

    /// <summary>For the rounding of a value that stands at its tolerance.</summary>
    private const double Rounding = 1e-9;

    /// <summary>The thrusts, over the hover's, at which the shapes of two thrust curves are compared.</summary>
    private static readonly double[] Loads = [0.5, 1.5];

    /// <summary>The first value that is outside its tolerance, in words. Null if there is none.</summary>
    public static string? Breach(Scenario scenario)
    {
        if (scenario.NineState)
        {
            return null;
        }

        (Vehicle told, Vehicle real) =
            (scenario.Autopilot.AsFlown(scenario.Vehicle), scenario.Autopilot.AsFlown(scenario.World.Vehicle));
        Tolerances allowed = told.Tolerances.Values;
        string? Share(string key, Func<Vehicle, double> of, double tolerance) =>
            Math.Abs(of(real) - of(told)) <= (tolerance * of(told)) + Rounding
                ? null
                : Invariant(
                    $"the true {key} is {of(real):0.#####}, and the file allows {of(told):0.#####} ± {100 * tolerance:0.#}%");

        double latency = LeastLatency + (2 * (scenario.Link.Delay + scenario.Link.Jitter));
        return Share("rate_loop.delay", vehicle => vehicle.RateLoop.Delay, allowed.Lag)
            ?? Share("rate_loop.lag", vehicle => vehicle.RateLoop.Lag, allowed.Lag)
            ?? Share("rate_loop.yaw_delay", vehicle => vehicle.RateLoop.YawDelay, allowed.Lag)
            ?? Share("rate_loop.yaw_lag", vehicle => vehicle.RateLoop.YawLag, allowed.Lag)
            ?? Share("rotors.lag", vehicle => vehicle.Rotors.Lag, allowed.RotorLag)
            ?? Share("drag.rotor", vehicle => vehicle.Drag.Rotor, allowed.Drag)
            ?? Share("drag.axial", vehicle => vehicle.Drag.Axial, allowed.Drag)
            ?? Share("drag.body", vehicle => vehicle.Drag.Body, allowed.Drag)
            ?? OfThrust(told, real)
            ?? (scenario.World.Replay is null ? OfNoise(told, real, scenario.World.NoiseScale) : OfReplay(told))
            ?? Above("latency over the link", latency, allowed.Latency);
    }

    private static string? Above(string what, double real, double most) =>
        real <= most + Rounding ? null : Invariant($"the true {what} is {real:0.#####}, and the file allows {most:0.#####}");

    /// <summary>Weighing corrects the thrust of a hover. What the curve and the pack's sag do away from it remains.</summary>
    private static string? OfThrust(Vehicle told, Vehicle real)
    {
        static double Sag(Battery? pack, double load) => pack is null ? 1 : Math.Pow(
            (pack.FullVoltage - (pack.Resistance * pack.HoverCurrent * Math.Pow(load, 1.5))) / pack.ReferenceVoltage, 2);

        double Error(double load)
        {
            double hover = real.Thrust.Hover, command = told.Thrust.Command(load * told.Thrust.Share(hover));
            double curve = real.Thrust.Share(command) / real.Thrust.Share(hover) / load;
            return Math.Abs((curve * Sag(real.Battery, load) / Sag(told.Battery, load)) - 1);
        }

        return Above("error of thrust from thrust.expo and the pack's sag", Loads.Max(Error), told.Tolerances.Values.ThrustSlope);
    }

    private static string? OfReplay(Vehicle told) =>
        told.Noise is null ? "a real flight's residuals were replayed, and the vehicle file has no [noise]" : null;

    private static string? OfNoise(Vehicle told, Vehicle real, double scale)
    {
        if (real.Noise is not { } spectra)
        {
            (Tolerances has, Tolerances allowed) = (real.Tolerances.Values, told.Tolerances.Values);
            return Above("tolerance.velocity_noise", scale * has.VelocityNoise, allowed.VelocityNoise)
                ?? Above("tolerance.position_noise", scale * has.PositionNoise, allowed.PositionNoise);
        }

        string? Louder(string key, Func<VehicleNoise, double[]> of) => of(spectra)
            .Select((rms, band) => Above($"noise.{key} in band {band + 1}", scale * rms, of(told.Noise!)[band]))
            .FirstOrDefault(breach => breach is not null);

        return told.Noise is null
            ? "the true vehicle has [noise], and the vehicle file has none"
            : Louder("disturbance", each => each.Disturbance)
                ?? Louder(VehicleNoise.AxialKey, each => each.DisturbanceOn(level: false))
                ?? Louder("disturbance across the thrust axis", each => each.DisturbanceOn(level: true))
                ?? Louder("offset", each => each.Offset) ?? Louder("rate", each => each.Rate);
    }
}
